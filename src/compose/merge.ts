import { isSet, listItems, mappingEntries, type Value } from './value.ts';

/** The attributes for which a lone text is merged as a list of one. */
const LISTS_OF_ONE = new Set(['env_file', 'label_file']);
/** The attributes whose lists replace earlier ones. `test` is that of `healthcheck`. */
const COMMANDS = new Set(['command', 'entrypoint', 'test']);

/** Lays one value over another as Compose does, for the attributes that deltaship reads. Lists may hold repeats. */
export function mergeValues(earlier: Value | undefined, later: Value, key = ''): Value {
  if (!earlier || !isSet(earlier) || later.tag) return later;
  if (later.kind === 'null') return removeTag(earlier);
  if (earlier.kind === 'mapping' && later.kind === 'mapping') {
    const entries = new Map(mappingEntries(earlier).map(([name, value]) => [name, removeTag(value)]));
    for (const [name, value] of later.entries) {
      // In `environment`, a key with no value passes a variable on.
      const isPassed = key === 'environment' && value.kind === 'null';
      entries.set(name, isPassed ? value : mergeValues(entries.get(name), value, key === 'services' ? '' : name));
    }
    return { ...later, entries };
  }
  if (COMMANDS.has(key)) return later;
  if (earlier.kind === 'list' || later.kind === 'list' || (LISTS_OF_ONE.has(key) && later.kind === 'text')) {
    return { ...later, kind: 'list', items: [...listItems(earlier), ...listItems(later)] };
  }
  return later;
}

// A tag acts on what came before its own file, and is not handed down.
function removeTag(value: Value): Value {
  return value.tag ? { ...value, tag: undefined } : value;
}
