import { DeltashipError } from '../core/errors.ts';
import { plural } from '../core/wording.ts';
import type { Attribute, Filter, MenderClient } from '../mender/client.ts';
import { splitToFit } from '../mender/limits.ts';
import type { Inventory } from '../mender/replies.ts';
import type { Target } from './target.ts';

/** Finds the accepted devices of a target, with only the given attributes or else with all. */
export async function searchTarget(
  client: MenderClient,
  { group, devices, filters = [] }: Target,
  attributes?: Attribute[],
): Promise<Inventory[]> {
  const all: Filter[] = group
    ? [{ scope: 'system', attribute: 'group', type: '$eq', value: group }, ...filters]
    : filters;
  if (!devices) return client.searchDevices(all, attributes);
  let found: Inventory[] = [];
  for (const ids of splitToFit(devices)) {
    found = found.concat(
      await client.searchDevices([...all, { scope: 'identity', attribute: 'id', type: '$in', value: ids }], attributes),
    );
  }
  return found;
}

/** Builds the error for a target that has no accepted device. */
export function emptyTargetError(target: Target): DeltashipError {
  const isGroupAlone = target.group && !target.filters && !target.devices;
  const message = isGroupAlone
    ? `The group ${JSON.stringify(target.group)} does not exist, or has no accepted device.`
    : 'No accepted device meets the target.';
  return new DeltashipError('TARGET_EMPTY', message, 'Try it with "deltaship devices". A group must be a static one.');
}

/** Fails if a target cannot mean what the user meant. `found` is what `searchTarget` gave for it. */
export async function checkTarget(
  _client: MenderClient,
  { group, devices = [], filters }: Target,
  found: readonly { id: string }[],
): Promise<void> {
  // The server would take an unknown id, and keep the deployment open for ever.
  const known = new Set(found.map(({ id }) => id));
  const unknown = devices.filter((id) => !known.has(id));
  if (unknown.length === 0 || group || filters) return;
  const message = `${plural(unknown.length, 'device')} named with --device, such as ${unknown[0]}, not among the accepted ones.`;
  throw new DeltashipError('TARGET_EMPTY', message, 'Take the ids from "deltaship devices".');
}
