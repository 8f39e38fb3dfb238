import type { Context } from '../core/context.ts';
import { publicJob } from '../core/job.ts';
import { sum } from '../core/sum.ts';
import type { Codec } from '../delta/codec.ts';
import type { FleetSummary } from '../rollout/fleet-summary.ts';
import { ArtifactBuilder } from '../ship/artifact-builder.ts';
import { buildArtifacts } from '../ship/build-artifacts.ts';
import { resolveJob } from '../ship/job.ts';
import type { ShipOptions } from '../ship/options.ts';
import { planBuild } from '../ship/plan-build.ts';
import { resolveRelease } from '../ship/resolve-release.ts';
import { withWorkspace } from '../ship/workspace.ts';

/** What `plan --json` prints. */
export interface PlanResult {
  name: string;
  version: string;
  previousVersion: string | null;
  platform: string;
  artifacts: {
    kind: 'delta' | 'full';
    name: string;
    base: string | null;
    codec?: Codec;
    bytes: number;
    devices: number;
  }[];
  /** Null with no target. */
  fleet: FleetSummary | null;
  /** What the devices download in all, and how much less that is than with full artifacts alone. */
  fleetBytes: number;
  savedBytes: number;
  /** For `strategy.matrix`: the action's inputs for one job an artifact. */
  matrix: { include: Record<string, string | boolean>[] };
}

/** Says which artifact each device would get from `ship`. It builds them to learn their sizes, but keeps nothing. */
export const plan = publicJob(async (options: ShipOptions, context: Context): Promise<PlanResult> => {
  const job = await resolveJob(options, context, { isTrial: true });
  const { application, checkout, records, cacheDir, ca } = job;
  return withWorkspace({ cacheDir, ca, isReadOnly: true }, context, async (workspace) => {
    const release = await resolveRelease(application, checkout, job.releaseSettings, records, workspace);
    const planned = await planBuild(job, release, job.planning, workspace);
    const builder = new ArtifactBuilder(application, release, job.build, workspace);
    // The full artifact is always built, as the saving is measured against it.
    const built = await buildArtifacts(builder, { full: { devices: [] }, ...planned }, workspace.log);
    await release.checkImages();
    const fullBytes = built.find(({ base }) => !base)?.content.size ?? 0;
    const artifacts = built
      .filter(({ base, devices }) => base || devices.length > 0 || planned.full || built.length === 1)
      .map(({ header, base, codec, content, devices }) => ({
        kind: base ? ('delta' as const) : ('full' as const),
        name: header.name,
        base: base?.version ?? null,
        ...(codec && { codec }),
        bytes: content.size,
        devices: devices.length,
      }));
    const fleetBytes = sum(artifacts.map(({ bytes, devices }) => bytes * devices));
    const include = artifacts.map(({ name, kind, base }) => ({
      name,
      platform: application.platformName,
      'device-type': application.deviceTypes.join('\n'),
      'previous-version': base ?? '',
      delta: kind === 'delta',
      full: kind === 'full',
    }));
    return {
      name: application.name,
      version: release.version,
      previousVersion: planned.previousVersion,
      platform: application.platformName,
      artifacts,
      fleet: planned.fleet ?? null,
      fleetBytes,
      savedBytes: fullBytes * sum(artifacts.map(({ devices }) => devices)) - fleetBytes,
      matrix: { include },
    };
  });
});
