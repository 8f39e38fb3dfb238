import type { KeyObject } from 'node:crypto';
import { tmpdir } from 'node:os';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { extendResult } from '../core/job.ts';
import { silentLogger } from '../core/logger.ts';
import { plural } from '../core/wording.ts';
import { withScratch } from '../io/scratch.ts';
import type { MenderClient } from '../mender/client.ts';
import { listSteps } from '../rollout/assign.ts';
import { type FleetSummary, reportFleet } from '../rollout/fleet-summary.ts';
import type { RolloutPolicy } from '../rollout/policy.ts';
import { type Rollout, type RolloutResult, rollOut, toGoal } from '../rollout/roll-out.ts';
import { SnapshotReader } from '../rollout/snapshot-reader.ts';
import { isBehind, listStandings } from '../rollout/standing.ts';
import type { Target } from '../rollout/target.ts';
import { checkAndUpload } from '../ship/publish/checked-upload.ts';
import { INSTALLING_MODULE, type OwnModule, writeModuleArtifact } from './module-artifact.ts';
import { moduleSoftware } from './module-software.ts';

/** Where and how our module is to be installed. */
export interface ModuleDeployment {
  target: Target;
  policy: RolloutPolicy;
  /** The only types to install it on. With none, it is all that the target has. */
  deviceTypes: string[];
  key: KeyObject | undefined;
  isDryRun: boolean;
}

/** How the rollout of our module went. */
export interface ModuleRollout extends RolloutResult {
  /** How the devices stood before. Those with a newer module count as up to date. */
  fleet: FleetSummary;
  /** How many devices the module's artifact is for. */
  steps: { artifact: string; devices: number }[];
}

/** Installs our module on the devices of a target that lack it or have an older one. */
export async function deployModule(
  client: MenderClient,
  own: OwnModule,
  request: ModuleDeployment,
  context: Context,
): Promise<ModuleRollout> {
  const { target, policy } = request;
  const { log } = context;
  const scope = { target, software: moduleSoftware(own), version: own.build };
  const reader = new SnapshotReader(client, { ...scope, log });
  const snapshot = await reader.read();
  const reported = [...new Set(snapshot.devices.flatMap(({ deviceType }) => deviceType ?? []))];
  const deviceTypes = (request.deviceTypes.length > 0 ? request.deviceTypes : reported).toSorted();
  if (deviceTypes.length === 0) {
    const hint = 'Give it with --device-type, or wait until they have sent their inventory.';
    throw new DeltashipError('TARGET_EMPTY', 'No device of the target has reported its type.', hint);
  }
  const artifact = { name: own.artifactName, deviceTypes, module: INSTALLING_MODULE, bytes: own.script.length };
  const release = { version: own.build, artifacts: [{ ...artifact, installs: { version: own.build } }] };
  // A device that has the module needs no way to install it.
  const hasIt = new Set(snapshot.devices.filter(({ reported }) => reported.version === own.build).map(({ id }) => id));
  const held = { ...release, artifacts: release.artifacts.map((each) => ({ ...each, module: undefined })) };
  const releaseFor: Rollout['releaseFor'] = (id) => (hasIt.has(id) ? held : release);
  const rollout: Rollout = { ...scope, policy, label: '', mayDowngrade: true, releaseFor };

  const standings = listStandings(snapshot, toGoal(rollout));
  const fleet = reportFleet(standings, `version ${own.number} of the module`, silentLogger);
  const behind = standings.filter(isBehind);
  for (const { reason, devices } of fleet.leftOut)
    log.warn(`${plural(devices, 'device')} left out, as each ${reason}.`);
  log.info(
    `Version ${own.number} of the module is needed on ${behind.length} of ${plural(standings.length, 'device')}.`,
  );
  const result: ModuleRollout = { fleet, steps: listSteps(behind), deployments: [] };
  if (request.isDryRun) return result;
  if (behind.length > 0) await uploadModule(client, own, deviceTypes, request.key, context);
  return extendResult(result, rollOut(client, rollout, context, { reader, start: snapshot }));
}

/** The server takes one artifact of a name for each device type, so a second has only the types that the first lacks. */
async function uploadModule(
  client: MenderClient,
  own: OwnModule,
  deviceTypes: string[],
  key: KeyObject | undefined,
  context: Context,
): Promise<void> {
  const stored = ((await client.release(own.artifactName))?.artifacts ?? []).map((each) => each.deviceTypes);
  const uncovered = deviceTypes.filter((type) => !stored.flat().includes(type));
  // Those that it has are compared all the same, as they may lack the signature that the devices want.
  const groups = [...stored, uncovered].filter((types) => types.some((type) => deviceTypes.includes(type)));
  await withScratch(tmpdir(), context.signal, async (scratch) => {
    const artifacts = groups.map((types) =>
      writeModuleArtifact(own, { path: scratch.newPath(), deviceTypes: types, key }, context),
    );
    await checkAndUpload(client, await Promise.all(artifacts), {}, context);
  });
}
