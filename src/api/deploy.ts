import { DeltashipError } from '../core/errors.ts';
import { extendResult, publicJob } from '../core/job.ts';
import { plural } from '../core/wording.ts';
import type { ServerOptions } from '../mender/connect.ts';
import { connectMender } from '../mender/connect.ts';
import type { ServerArtifact } from '../mender/release.ts';
import { dropDeltaSuffix } from '../payload/delta-kinds.ts';
import { chooseArtifact, listSteps } from '../rollout/assign.ts';
import { resolveDeviceNames } from '../rollout/device-names.ts';
import type { FleetSummary } from '../rollout/fleet-summary.ts';
import { reportFleet } from '../rollout/fleet-summary.ts';
import { decide } from '../rollout/gate.ts';
import type { RolloutOptions } from '../rollout/policy.ts';
import { parseRolloutPolicy } from '../rollout/policy.ts';
import type { Rollout, RolloutResult } from '../rollout/roll-out.ts';
import { rollOut, toGoal } from '../rollout/roll-out.ts';
import { requireRelease } from '../rollout/server-release.ts';
import { describeStart } from '../rollout/situation.ts';
import { SnapshotReader } from '../rollout/snapshot-reader.ts';
import { findApplication, identifyRelease } from '../rollout/software.ts';
import type { Standing } from '../rollout/standing.ts';
import { isBehind } from '../rollout/standing.ts';
import { describeState } from '../rollout/state.ts';
import type { TargetOptions } from '../rollout/target.ts';
import { parseTarget, TARGET_HINT } from '../rollout/target.ts';

/** The options of `deploy`. */
export interface DeployOptions extends ServerOptions, TargetOptions, RolloutOptions {
  /** The release's name on the server, such as `shop-1.1.0`. */
  releaseName: string;
  /** False leaves devices on a newer release alone, as `ship` does. Default: true. */
  downgrade?: boolean;
  dryRun?: boolean;
}

/** What `deploy --json` prints. */
export interface DeployResult extends RolloutResult {
  release: string;
  /** The application that the release belongs to. Absent if deltaship did not build it. */
  application?: string;
  fleet: FleetSummary;
  /** How many devices each artifact is for. */
  steps: { artifact: string; devices: number }[];
}

/** Rolls out a release that the server has, an older one too. Each device gets the smallest of its artifacts that fits. */
export const deploy = publicJob(async (options: DeployOptions, context): Promise<DeployResult> => {
  const { releaseName: name } = options;
  const written = parseTarget(options);
  if (!written) throw new DeltashipError('USAGE', 'A deployment needs a target.', TARGET_HINT);
  const policy = parseRolloutPolicy(options, written, context.env);
  const client = await connectMender(options, context, 'A deployment');
  const target = await resolveDeviceNames(client, written, context.log);
  const stored = await requireRelease(client, name);
  const { software, version } = identifyRelease(stored);
  const release = { version, artifacts: stored.flatMap((artifact) => software.describe(artifact) ?? []) };
  const mayDowngrade = options.downgrade !== false;
  const rollout: Rollout = { target, software, version, policy, mayDowngrade, label: '', releaseFor: () => release };

  const reader = new SnapshotReader(client, { ...rollout, log: context.log });
  const situation = describeStart(await reader.read(), toGoal(rollout), policy);
  const fleet = reportFleet(situation.standings, version, context.log);
  const behind = situation.standings.filter(isBehind);
  if (stored[0].name === name) checkNotOnlyDelta(stored[0], behind);
  const steps = listSteps(behind);
  const application = findApplication(stored[0])?.name;
  const result: DeployResult = { release: name, ...(application && { application }), fleet, steps, deployments: [] };
  if (options.dryRun) {
    const next = describeState(decide(situation));
    if (options.waves && !options.oneWave) context.log.info(next.reason);
    return { ...result, ...(options.oneWave && next) };
  }
  return extendResult(result, rollOut(client, rollout, context, { reader, start: situation.snapshot }));
});

/** A delta has a release of its own on the server, which is easily taken for the release that it leads to. */
function checkNotOnlyDelta(artifact: ServerArtifact, behind: Standing[]): void {
  const application = findApplication(artifact);
  const unserved = behind.filter((standing) => standing.kind !== 'waiting' && !chooseArtifact(standing, []));
  const release = application && `${application.name}-${application.version}`;
  const base = unserved[0]?.artifacts[0]?.base?.version;
  if (!release || !base || dropDeltaSuffix(artifact.name) !== `${release}-from-${base}`) return;
  const message = `${artifact.name} is only the delta from ${base}, which does not fit ${plural(unserved.length, 'device')}.`;
  throw new DeltashipError(
    'BASE_UNAVAILABLE',
    message,
    `Deploy ${release}, which gives each device the artifact that fits it.`,
  );
}
