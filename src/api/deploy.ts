import type { Context } from '../core/context.ts';
import { type DeployReleaseOptions, type DeployResult, deployRelease } from '../rollout/deploy-release.ts';
import { isNewerRelease, parseDevelopmentVersion } from '../version/version.ts';

export interface DeployOptions extends DeployReleaseOptions {
  /** False leaves devices on a newer release alone, as `ship` does. Default: true. */
  downgrade?: boolean;
}

export function deploy(options: DeployOptions, context: Context): Promise<DeployResult> {
  const isAhead = (running: string, offered: string): boolean =>
    !parseDevelopmentVersion(offered) && isNewerRelease(running, offered);
  return deployRelease(options, options.downgrade === false ? isAhead : undefined, context);
}
