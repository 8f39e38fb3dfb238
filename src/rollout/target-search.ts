import { DeltashipError } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import { findNearestName } from '../core/spelling.ts';
import type { Attribute, MenderClient } from '../mender/client.ts';
import type { Inventory } from '../mender/replies.ts';
import type { Target } from './target.ts';
import { checkFilters } from './target-filters.ts';
import { findAnyDevice, GROUP, listSearches, readAttribute } from './target-query.ts';

const MAX_LISTED = 5;

/** Finds the accepted devices of a target, in the order of their ids, with only the given attributes or else with all. */
export async function searchTarget(
  client: MenderClient,
  target: Target,
  attributes?: Attribute[],
): Promise<Inventory[]> {
  const found = new Map<string, Inventory>();
  for (const filters of listSearches(target)) {
    for (const device of await client.searchDevices(filters, attributes)) found.set(device.id, device);
  }
  return [...found.values()].sort((a, b) => (a.id < b.id ? -1 : 1));
}

/** Builds the error for a target that has no accepted device. */
export function emptyTargetError(target: Target): DeltashipError {
  const isGroupAlone = target.group && !target.filters && !target.devices;
  const message = isGroupAlone
    ? `The group ${JSON.stringify(target.group)} does not exist, or has no accepted device.`
    : 'No accepted device meets the target.';
  return new DeltashipError('TARGET_EMPTY', message, 'Try it with "deltaship devices". A group must be a static one.');
}

/**
 * Fails if a target cannot mean what the user meant, and warns in `log` of what is only doubtful. `found` is what
 * `searchTarget` gave for it. That may rightly be nothing, as devices leave a filter by version when they are updated.
 */
export async function checkTarget(
  client: MenderClient,
  target: Target,
  found: readonly { id: string }[],
  log?: Logger,
): Promise<void> {
  if (target.group && found.length === 0) await checkGroup(client, target.group);
  const known = new Set(found.map(({ id }) => id));
  const missing = (target.devices ?? []).filter((id) => !known.has(id));
  if (missing.length > 0) await checkMissingDevices(client, target, missing);
  await checkFilters(client, target, found.length === 0, log);
  if (missing.length > 0) log?.warn(`Named with --device, but left out by --filter: ${formatList(missing)}.`);
}

async function checkGroup(client: MenderClient, group: string): Promise<void> {
  if (await findAnyDevice(client, { group })) return;
  const devices = await client.searchDevices([], [GROUP]);
  const groups = [...new Set(devices.flatMap((device) => readAttribute(device, GROUP)?.toString() ?? []))].sort();
  const meant = findNearestName(group, groups);
  const { message } = emptyTargetError({ group });
  const known = groups.length > 0 ? `Those with accepted devices are: ${formatList(groups)}.` : 'Add devices to it.';
  throw new DeltashipError(
    'TARGET_EMPTY',
    meant ? `${message} Did you mean ${JSON.stringify(meant)}?` : message,
    `A group must be a static one. ${known}`,
  );
}

/** Fails unless only a filter keeps these devices out. The server would take an unknown id, and wait for it for ever. */
async function checkMissingDevices(client: MenderClient, { group, filters }: Target, ids: string[]): Promise<void> {
  const statuses = await client.deviceStatuses(ids);
  const members = group ? await searchTarget(client, { group, devices: ids }, [GROUP]) : [];
  const inGroup = new Set(members.map(({ id }) => id));
  const problems = ids.flatMap((id) => {
    const status = statuses.get(id);
    if (!status) return `${id} is unknown to the server`;
    if (status !== 'accepted') return `${id} is not accepted (${status})`;
    return group && !inGroup.has(id) ? `${id} is not in the group ${JSON.stringify(group)}` : [];
  });
  if (problems.length === 0) return;
  throw new DeltashipError(
    group || filters ? 'USAGE' : 'TARGET_EMPTY',
    `Of the devices named with --device, ${formatList(problems)}.`,
    `Take the ids from "deltaship devices". A hostname works only if it is shown there.${group ? ' A device must meet every part of the target.' : ''}`,
  );
}

function formatList(items: string[]): string {
  const more = items.length > MAX_LISTED ? [`${items.length - MAX_LISTED} more`] : [];
  return new Intl.ListFormat('en').format([...items.slice(0, MAX_LISTED), ...more]);
}
