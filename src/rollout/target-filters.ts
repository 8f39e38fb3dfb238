import { DeltashipError } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import { findNearestName } from '../core/spelling.ts';
import type { Attribute, MenderClient } from '../mender/client.ts';
import type { Inventory } from '../mender/replies.ts';
import { HAS_DEFAULT_SCOPE, type Target, type TargetFilter } from './target.ts';
import { findAnyDevice, readAttribute } from './target-query.ts';

const SCOPES = ['tags', 'inventory', 'identity', 'system'] as const;

/**
 * Fails if a filter names an attribute that no device has, or lets in a device that it was meant to keep out. The
 * server takes any attribute: with `=` an unknown one matches no device, and with `!=` all. A filter that is fine costs
 * a few requests for one device each.
 */
export async function checkFilters(
  client: MenderClient,
  target: Target,
  isEmpty: boolean,
  log: Logger | undefined,
): Promise<void> {
  for (const filter of target.filters ?? []) {
    await checkAttributeExists(client, filter, isEmpty);
    await checkOtherScopes(client, target, filter, log);
  }
}

async function checkAttributeExists(client: MenderClient, filter: TargetFilter, isEmpty: boolean): Promise<void> {
  const { scope, attribute } = filter;
  if (scope === 'identity' && attribute === 'id') return;
  // Static groups are the server's own idea, even while no device is in one.
  if (scope === 'system' && attribute === 'group') return;
  const hasIt = (device: Inventory): boolean => readAttribute(device, filter) !== undefined;
  const first = await client.findFirstDevice([], { scope, attribute });
  if (!first || hasIt(first)) return;
  // The server's own list of attributes is drawn from a sample, so only the devices can show what there is.
  const devices = await client.searchDevices([]);
  if (devices.some(hasIt)) return;
  const meant = findMeantAttribute(filter, devices);
  const effect = filter.type === '$nin' ? 'would leave no device out' : 'matches no device';
  throw new DeltashipError(
    isEmpty ? 'TARGET_EMPTY' : 'USAGE',
    `No accepted device has the attribute ${scope}:${attribute}, so --filter ${quoteFilter(filter)} ${effect}.` +
      (meant ? ` Did you mean ${meant.scope}:${meant.attribute}?` : ''),
    meant
      ? `Write --filter ${quoteFilter({ ...filter, ...meant, [HAS_DEFAULT_SCOPE]: meant.scope === 'inventory' })}.`
      : 'See "deltaship devices --json" for the inventory. A tag is written as tags:NAME, and some device must have it.',
  );
}

function findMeantAttribute({ scope, attribute }: Attribute, devices: Inventory[]): Attribute | undefined {
  const names = new Map<string, Set<string>>(SCOPES.map((each) => [each, new Set()]));
  for (const device of devices) for (const each of device.attributes) names.get(each.scope)?.add(each.name);
  // A misspelt scope, as in "tag:site", was read as a part of the name.
  const [, prefix, rest = attribute] = /^([^:]*):(.+)$/.exec(attribute) ?? [];
  const likeliest = ((prefix && findNearestName(prefix, SCOPES)) || scope) as Attribute['scope'];
  const scopes = [likeliest, ...SCOPES];
  const known = scopes.flatMap((each) => [...(names.get(each) ?? [])]);
  const name = findNearestName(rest, known) ?? findNearestName(attribute, known);
  const found = name && scopes.find((each) => names.get(each)?.has(name));
  return name && found ? { scope: found, attribute: name } : undefined;
}

/** One name may be in the inventory of some devices, and be a tag of others. A filter looks in one scope only. */
async function checkOtherScopes(
  client: MenderClient,
  target: Target,
  filter: TargetFilter,
  log: Logger | undefined,
): Promise<void> {
  if (filter.scope === 'system') return;
  const others = (target.filters ?? []).filter((each) => each !== filter);
  for (const scope of SCOPES.filter((each) => each !== filter.scope && each !== 'system')) {
    const twin = { ...filter, scope, [HAS_DEFAULT_SCOPE]: false };
    const filters: TargetFilter[] = [...others, { ...filter, type: '$nin' }, { ...twin, type: '$in' }];
    const id = await findAnyDevice(client, { ...target, filters });
    if (!id) continue;
    const effect = filter.type === '$nin' ? 'does not leave out' : 'leaves out';
    const message = `--filter ${quoteFilter(filter)} ${effect} the device ${id}, which has that value in ${scope}:${filter.attribute}.`;
    if (filter.type === '$nin' && filter[HAS_DEFAULT_SCOPE]) {
      const scoped = quoteFilter({ ...filter, [HAS_DEFAULT_SCOPE]: false });
      const hint = `Add --filter ${quoteFilter(twin)} to leave it out, or write ${scoped} to keep it in.`;
      throw new DeltashipError('USAGE', message, hint);
    }
    log?.warn(`${message} The filter looks only at ${filter.scope}:${filter.attribute}.`);
  }
}

function quoteFilter({ scope, attribute, type, value, [HAS_DEFAULT_SCOPE]: isDefault }: TargetFilter): string {
  return JSON.stringify(`${isDefault ? '' : `${scope}:`}${attribute}${type === '$nin' ? '!=' : '='}${value.join('|')}`);
}
