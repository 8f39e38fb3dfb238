import type { Context } from '../core/context.ts';
import { asDeltashipError, IncompleteJobError } from '../core/errors.ts';
import type { MenderClient } from '../mender/client.ts';
import type { RolloutPolicy } from '../rollout/policy.ts';
import type { Rollout, RolloutResult } from '../rollout/roll-out.ts';
import { rollOut } from '../rollout/roll-out.ts';
import { findNewerDevices } from '../rollout/survey.ts';
import type { Target } from '../rollout/target.ts';
import { isNewerRelease } from '../version/version.ts';
import type { Application } from './application.ts';
import { artifactName } from './names.ts';
import type { BuildPlan } from './plan-build.ts';
import type { ShipResult } from './result.ts';
import type { WrittenArtifact } from './write-artifacts.ts';
import { describeArtifact } from './write-artifacts.ts';

/** What a job needs to roll out the artifacts that it has uploaded. */
export interface DeployRequest {
  application: Application;
  version: string;
  /** A release leaves devices on a newer one alone. A development build does not. */
  isRelease: boolean;
  target: Target | undefined;
  policy: RolloutPolicy;
  plan: Pick<BuildPlan, 'order' | 'fleet'>;
  artifacts: WrittenArtifact[];
  /** Builds and uploads the full artifact. A development build has none until a device turns out to need it. */
  addFullArtifact(): Promise<WrittenArtifact[]>;
}

/** Rolls out a job's artifacts. It gives the deployments, and all artifacts, with any full one that had to be added. */
export async function deployArtifacts(
  client: MenderClient,
  { application, version, isRelease, target, policy, plan, artifacts, addFullArtifact }: DeployRequest,
  context: Context,
): Promise<RolloutResult & Pick<ShipResult, 'artifacts'>> {
  const { name, software, platformName } = application;
  const uploaded = [...artifacts];
  const isNewer = (running: string): boolean => isNewerRelease(running, version);
  const rollout: Rollout = {
    steps: artifacts.map(({ header, devices }) => ({ artifact: header.name, devices })),
    order: plan.order,
    upToDate: plan.fleet?.upToDate ?? 0,
    label: platformName,
    overtaken: target && isRelease ? () => findNewerDevices(client, target, { software, version, isNewer }) : undefined,
    full: {
      name: artifactName(name, { version, baseVersion: undefined }),
      async provide() {
        if (uploaded.every(({ base }) => base)) uploaded.push(...(await addFullArtifact()));
      },
    },
  };
  try {
    return { ...(await rollOut(client, rollout, policy, context)), artifacts: uploaded.map(describeArtifact) };
  } catch (error) {
    if (!(error instanceof IncompleteJobError)) throw error;
    const result = { ...error.result, artifacts: uploaded.map(describeArtifact) };
    throw new IncompleteJobError(asDeltashipError(error.cause), result);
  }
}
