import type { Logger } from '../core/logger.ts';
import { plural } from '../core/wording.ts';
import { chooseCodec } from '../payload/base.ts';
import type { Application } from './application.ts';
import type { OutputSettings } from './names.ts';
import { artifactName, artifactPath, toArtifactVersions } from './names.ts';
import type { BuildPlan } from './plan-build.ts';
import type { PlannedArtifact } from './result.ts';

/** What a dry run needs to know to name the artifacts that it does not build. */
interface DryRunSettings {
  output: OutputSettings;
  sameName: boolean;
  uploads: boolean;
}

/** Logs and lists the artifacts that a plan would give. */
export function describePlan(
  application: Application,
  version: string,
  plan: BuildPlan,
  { output, sameName, uploads }: DryRunSettings,
  log: Logger,
): PlannedArtifact[] {
  const artifacts = [...plan.deltas, ...(plan.full ? [{ ...plan.full, base: undefined }] : [])];
  return artifacts.map(({ base, devices }, position) => {
    const versions = toArtifactVersions(version, base);
    const name = artifactName(application.name, versions, sameName);
    const path = artifactPath(output, application, versions, position);
    const further = [uploads && 'upload it', devices.length > 0 && `deploy it to ${plural(devices.length, 'device')}`];
    log.info(`Would ${[`write ${name} to ${path}`, ...further.filter(Boolean)].join(', ')}.`);
    return {
      kind: base ? 'delta' : 'full',
      name,
      base: base?.version ?? null,
      ...(base && { codec: chooseCodec(base) }),
      path,
      devices: devices.length,
    };
  });
}
