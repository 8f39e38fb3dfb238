import { DeltashipError } from '../core/errors.ts';
import { listSome } from '../core/wording.ts';
import type { MenderClient } from '../mender/client.ts';
import { parseTime, type ServerDeployment } from '../mender/replies.ts';
import { isIdPrefix, isUuid } from './ids.ts';

/** Lists the deployments that have not finished, newest first. */
export async function listOpenDeployments(client: MenderClient): Promise<ServerDeployment[]> {
  // In the order that a deployment passes through the statuses, so that one that starts meanwhile is not missed.
  const pending = await client.findDeployments({ status: 'pending' });
  const started = await client.findDeployments({ status: 'inprogress' });
  const open = new Map([...pending, ...started].map((each) => [each.id, each]));
  return [...open.values()].sort((a, b) => (parseTime(b.created) ?? 0) - (parseTime(a.created) ?? 0));
}

/**
 * Gives the ids that some words stand for. The start of an id must fit one deployment. A name stands for all the
 * deployments that have it, and a release's name for those of its deltas too. With `prefersOpen`, it stands only for the
 * open ones, if there are any.
 */
export async function resolveDeploymentNames(
  client: MenderClient,
  words: string[],
  { prefersOpen }: { prefersOpen: boolean },
): Promise<string[]> {
  const all = words.every(isUuid) ? [] : (await client.findDeployments({})).reverse();
  async function resolve(word: string): Promise<string[]> {
    if (isUuid(word) || all.some(({ id }) => id === word)) return [word];
    const named = all.filter((deployment) => hasName(deployment, word));
    if (named.length === 0) return [findByPrefix(word, all)];
    const open = named.filter(({ status }) => status !== 'finished');
    return prefersOpen && open.length > 0 ? open.map(({ id }) => id) : dropRepeated(client, named);
  }
  return [...new Set((await Promise.all(words.map(resolve))).flat())];
}

/** Leaves out each finished deployment whose devices were all sent the release again, as they would be counted twice. */
async function dropRepeated(client: MenderClient, oldestFirst: ServerDeployment[]): Promise<string[]> {
  const sentLater = new Set<string>();
  const kept: string[] = [];
  for (const { id, status } of oldestFirst.toReversed()) {
    const devices = await client.deploymentTargets(id);
    const isRepeated = devices.length > 0 && devices.every((device) => sentLater.has(device));
    if (status !== 'finished' || !isRepeated) kept.unshift(id);
    for (const device of devices) sentLater.add(device);
  }
  return kept;
}

function hasName({ name, artifact_name: artifact }: ServerDeployment, word: string): boolean {
  return name === word || artifact === word || artifact.startsWith(`${word}-from-`);
}

function findByPrefix(word: string, deployments: ServerDeployment[]): string {
  const ids = deployments.map(({ id }) => id).filter((id) => isIdPrefix(word, id));
  if (ids.length > 1) {
    const message = `${word} starts the ids of ${ids.length} deployments: ${listSome(ids)}.`;
    throw new DeltashipError('USAGE', message, 'Give more of it.');
  }
  if (ids[0]) return ids[0];
  throw new DeltashipError('MENDER_FAILED', `The server has no deployment ${word}.`, 'See "deltaship deployments".');
}
