import type { Attribute, Filter, MenderClient } from '../mender/client.ts';
import { splitToFit } from '../mender/limits.ts';
import type { Inventory } from '../mender/replies.ts';
import type { Target, TargetFilter } from './target.ts';

/** The attribute that holds a device's static group. */
export const GROUP: Attribute = { scope: 'system', attribute: 'group' };

/** Turns a target into the server's searches. Its devices are those that any one of them finds. */
export function listSearches({ group, devices, filters = [] }: Target): Filter[][] {
  const choices: Filter[][][] = [
    [group ? [{ ...GROUP, type: '$eq', value: group }] : []],
    ...filters.map(listAlternatives),
    devices ? splitToFit(devices).map((value) => [{ scope: 'identity', attribute: 'id', type: '$in', value }]) : [[]],
  ];
  return choices.reduce((searches, choice) => searches.flatMap((search) => choice.map((more) => [...search, ...more])));
}

/** Finds any one device of a target without listing them all, and gives its id. */
export async function findAnyDevice(client: MenderClient, target: Target): Promise<string | undefined> {
  for (const filters of listSearches(target)) {
    const device = await client.findFirstDevice(filters, GROUP);
    if (device) return device.id;
  }
  return undefined;
}

/** Reads one attribute of a device. */
export function readAttribute({ attributes }: Inventory, wanted: Attribute): unknown {
  return attributes.find(({ scope, name }) => scope === wanted.scope && name === wanted.attribute)?.value;
}

/** The server tells the text "4" from the number 4, and a list may hold only one type, so a number is asked for twice. */
function listAlternatives({ scope, attribute, type, value }: TargetFilter): Filter[][] {
  const asText: Filter = { scope, attribute, type, value };
  const numbers = value.filter((each) => /^-?\d/.test(each) && String(Number(each)) === each).map(Number);
  if (numbers.length === 0 || scope === 'tags' || scope === 'system') return [[asText]];
  const asNumbers = { ...asText, value: numbers } as unknown as Filter;
  return type === '$nin' ? [[asText, asNumbers]] : [[asText], [asNumbers]];
}
