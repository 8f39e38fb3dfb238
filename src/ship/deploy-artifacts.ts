import type { Context } from '../core/context.ts';
import { asDeltashipError, IncompleteJobError } from '../core/errors.ts';
import type { MenderClient } from '../mender/client.ts';
import type { Cohort } from '../rollout/assign.ts';
import type { RolloutPolicy } from '../rollout/policy.ts';
import type { Rollout, RolloutResult } from '../rollout/roll-out.ts';
import { rollOut } from '../rollout/roll-out.ts';
import type { ReleaseArtifact } from '../rollout/snapshot.ts';
import { applicationSoftware } from '../rollout/software.ts';
import { describeState } from '../rollout/state.ts';
import type { Target } from '../rollout/target.ts';
import type { Application } from './application.ts';
import type { BuildPlan } from './plan-build.ts';
import type { ShipResult } from './result.ts';
import type { SizeLimit } from './size-limit.ts';
import type { WrittenArtifact } from './write-artifacts.ts';
import { describeArtifact } from './write-artifacts.ts';

/** What a job needs to roll out the artifacts that it has uploaded. */
export interface DeployRequest {
  application: Application;
  version: string;
  target: Target;
  policy: RolloutPolicy;
  plan: Pick<BuildPlan, 'extend' | 'unchanged'>;
  artifacts: WrittenArtifact[];
  limit: SizeLimit | undefined;
  /** Builds, writes, signs and uploads the artifacts of a plan, but for those among `earlier`. */
  addArtifacts(plan: Pick<BuildPlan, 'deltas' | 'full'>, earlier: WrittenArtifact[]): Promise<WrittenArtifact[]>;
}

/**
 * Rolls out a job's artifacts, and gives the deployments. Devices may have moved on since the plan, or refuse a delta, so
 * more artifacts may be built on the way. The result lists all of them.
 */
export async function deployArtifacts(
  client: MenderClient,
  { application, version, target, policy, plan, artifacts, limit, addArtifacts }: DeployRequest,
  context: Context,
): Promise<RolloutResult & Pick<ShipResult, 'artifacts' | 'sizeCheck'>> {
  const software = applicationSoftware(application.name, application.software);
  const uploaded = [...artifacts];
  const describe = (written: WrittenArtifact[]): ReleaseArtifact[] =>
    written.flatMap(({ header, content }) => software.describe({ ...header, bytes: content.size }) ?? []);
  async function provide(cohorts: Cohort[]): Promise<ReleaseArtifact[]> {
    const more = (await plan.extend?.(cohorts)) ?? { deltas: [] };
    const hasFull = uploaded.some(({ base }) => !base);
    const added = await addArtifacts({ deltas: more.deltas, full: hasFull ? undefined : more.full }, uploaded);
    uploaded.push(...added);
    const full = uploaded.find(({ base }) => !base);
    // The devices that were planned for the full artifact have been warned of.
    const planned = new Set(artifacts.find(({ base }) => !base)?.devices);
    if (full) limit?.warnOfFull(full, more.full?.devices.filter((id) => !planned.has(id)).length ?? 0);
    return describe(added);
  }
  const describeBuilt = (): Pick<ShipResult, 'artifacts' | 'sizeCheck'> => ({
    artifacts: uploaded.map(describeArtifact),
    ...(limit && { sizeCheck: limit.describe() }),
  });
  const release = { version, artifacts: describe(artifacts) };
  // With --full false, a release that no device lacked has no artifact, and nothing to roll out.
  if (artifacts.length === 0)
    return { deployments: [], artifacts: [], ...(policy.mode === 'resume' && describeState({ action: 'finish' })) };

  const rollout: Rollout = {
    target,
    software,
    version,
    policy,
    provide,
    label: application.platformName,
    mayDowngrade: false,
    releaseFor: (id) => (plan.unchanged?.ids.has(id) ? undefined : release),
  };
  try {
    return { ...(await rollOut(client, rollout, context)), ...describeBuilt() };
  } catch (error) {
    if (!(error instanceof IncompleteJobError)) throw error;
    const result = { ...error.result, ...describeBuilt() };
    throw new IncompleteJobError(asDeltashipError(error.cause), result);
  }
}
