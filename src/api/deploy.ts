import type { Context } from '../core/context.ts';
import { publicJob } from '../core/job.ts';
import { type DeployReleaseOptions, type DeployResult, deployRelease } from '../rollout/deploy-release.ts';
import { isNewerRelease, parseDevelopmentVersion } from '../version/version.ts';

/** The options of `deploy`. */
export interface DeployOptions extends DeployReleaseOptions {
  /** False leaves devices on a newer release alone, as `ship` does. Default: true. */
  downgrade?: boolean;
}

/** Rolls out a release that the server has. This is also the way back to an older one. */
export const deploy = publicJob(async (options: DeployOptions, context: Context): Promise<DeployResult> => {
  const isAhead = (running: string, offered: string): boolean =>
    !parseDevelopmentVersion(offered) && isNewerRelease(running, offered);
  return deployRelease(options, options.downgrade === false ? isAhead : undefined, context);
});
