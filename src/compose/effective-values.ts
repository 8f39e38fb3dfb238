import type { Interpolation } from './interpolate.ts';
import { KEYED } from './merge.ts';
import { listMountItems, listMounts } from './mounts.ts';
import { field, listItems, listTexts, type Mapping, mappingEntries, type Text, type Value } from './value.ts';

/** Lists the values of a service that reach its container, less those that a later one overrides. */
export function listEffectiveValues(service: Mapping, read: (value: Text) => Interpolation): Value[] {
  return mappingEntries(service).flatMap(([key, value]) => {
    // Neither stays as written.
    if (key === 'image' || key === 'build') return [];
    if (key === 'volumes') return listMountItems(service, read);
    return KEYED.has(key) ? [...indexByKey(value).values()] : value;
  });
}

/** Gives the last entry of each key, for an attribute that files may have written as lists and as mappings. */
export function indexByKey(attribute: Value | undefined): Map<string, Value> {
  const entries = new Map<string, Value>();
  const items = listItems(attribute);
  for (const item of items) {
    // `!reset` finds a key only in a mapping that nothing was joined to.
    const canReset = item === items[1] && items[0]?.kind === 'mapping';
    if (item.kind === 'text') entries.set(item.text.replace(/=.*/s, ''), item);
    for (const [key, value] of item.kind === 'mapping' ? item.entries : []) {
      if (value.tag !== '!reset') entries.set(key, value);
      else if (canReset) entries.delete(key);
    }
  }
  return entries;
}

/** Lists the names of the volumes and networks that a service uses. */
export function listUsedResources(
  service: Mapping,
  read: (value: Text) => Interpolation,
): Record<'volumes' | 'networks', string[]> {
  const volumes = listMounts(service, read).flatMap(({ source, isBind }) => (isBind ? [] : source));
  const joined = field(service, 'networks');
  const networks = [
    ...listTexts(joined).map((value) => read(value).text),
    ...listItems(joined).flatMap((item) => mappingEntries(item).map(([name]) => name)),
  ];
  return { volumes, networks: networks.length > 0 || field(service, 'network_mode') ? networks : ['default'] };
}
