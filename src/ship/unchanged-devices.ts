import type { Context } from '../core/context.ts';
import { IncompleteJobError } from '../core/errors.ts';
import type { MenderClient } from '../mender/client.ts';
import { computeImagesDigest } from '../payload/record.ts';
import { groupCohorts } from '../rollout/assign.ts';
import type { RolloutPolicy } from '../rollout/policy.ts';
import { findArtifact, hasRelease, isUnfinished } from '../rollout/queue.ts';
import type { RolloutResult } from '../rollout/roll-out.ts';
import type { Installed } from '../rollout/snapshot.ts';
import type { Standing } from '../rollout/standing.ts';
import { findDeploymentError, watchDeployments } from '../rollout/watch.ts';
import type { Application } from './application.ts';
import { menderServerSource } from './base/mender-server.ts';
import type { CheckedRelease } from './resolve-release.ts';

/** The devices that have a development build's images and files under another version, or have been sent them. */
export interface UnchangedDevices {
  ids: Set<string>;
  /** The open deployments that bring some of them there. */
  awaited: RolloutResult['deployments'];
}

/** Finds the devices for which a build would change nothing. It goes by the server's records, as those are what was sent. */
export async function findUnchangedDevices(
  standings: Standing[],
  release: CheckedRelease,
  application: Application,
  client: MenderClient,
): Promise<UnchangedDevices | undefined> {
  const server = menderServerSource(client, application);
  async function isSame(base: Installed): Promise<boolean> {
    const { version, images } = base;
    if (!version || (images && images !== release.imagesDigest && !application.module.needsTagPerRelease)) return false;
    const records = (await server.list(version)).flatMap(({ record }) => record ?? []);
    const record = records.find((each) => hasRelease(base, { version, images: computeImagesDigest(each) }));
    return record !== undefined && release.hasContentOf(record);
  }
  let same: Standing[] = [];
  for (const { base, devices } of groupCohorts(standings.filter(({ kind }) => kind === 'unsent')))
    if (await isSame(base)) same = same.concat(devices);
  if (same.length === 0) return undefined;

  const awaited = new Map<string, UnchangedDevices['awaited'][number]>();
  for (const { entries, device } of same) {
    const last = entries.findLast((entry) => isUnfinished(entry.status) && findArtifact(entry, device))?.deployment;
    if (last) awaited.set(last.id, { id: last.id, artifact: last.artifactName, devices: last.devices.length });
  }
  return { ids: new Set(same.map(({ device }) => device.id)), awaited: [...awaited.values()] };
}

/** Adds the earlier deployments that a job counts on to its own, and waits for them if it waits at all. */
export async function followEarlierSends(
  client: MenderClient,
  { awaited }: UnchangedDevices,
  own: RolloutResult,
  policy: RolloutPolicy,
  context: Context,
): Promise<Pick<RolloutResult, 'deployments' | 'outcome'>> {
  const deployments = [...own.deployments, ...awaited];
  if (policy.mode !== 'wait' || awaited.length === 0) return { deployments };
  const ids = awaited.map(({ id }) => id);
  const earlier = await watchDeployments(client, ids, policy, context);
  const result = {
    deployments,
    outcome: { deployments: [...(own.outcome?.deployments ?? []), ...earlier.deployments] },
  };
  const error = findDeploymentError(earlier);
  if (error) throw new IncompleteJobError(error, result);
  return result;
}
