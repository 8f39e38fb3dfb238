import { isSet, listItems, mappingEntries, type Value } from './value.ts';

/** The attributes for which a lone text is merged as a list of one. */
const LISTS_OF_ONE = new Set(['env_file', 'label_file']);
/** The attributes that are a mapping or a list of `KEY=value`. Compose joins them into a list, and the last of a key counts. */
export const KEYED = new Set(['environment', 'labels', 'annotations', 'sysctls']);
/** The attributes whose lists replace earlier ones. `test` is that of `healthcheck`. */
const COMMANDS = new Set(['command', 'entrypoint', 'test']);

/** The mappings whose keys the user chooses, and which may so have the name of an attribute. */
const NAMED = new Set(['services', 'volumes', 'networks', 'configs', 'secrets', 'depends_on']);

/** Lays one value over another as Compose does, for the attributes that deltaship reads. Lists may hold repeats. */
export function mergeValues(earlier: Value | undefined, later: Value, key = ''): Value {
  if (!earlier || !isSet(earlier) || later.tag) return later;
  if (later.kind === 'null') return removeTag(earlier);
  if (key === 'build' && [earlier.kind, later.kind].sort().join() === 'mapping,text')
    return mergeValues(expandBuild(earlier), expandBuild(later));
  if (earlier.kind === 'mapping' && later.kind === 'mapping' && !KEYED.has(key)) {
    const entries = new Map(mappingEntries(earlier).map(([name, value]) => [name, removeTag(value)]));
    for (const [name, value] of later.entries) {
      entries.set(name, mergeValues(entries.get(name), value, NAMED.has(key) ? '' : name));
    }
    return { ...later, entries };
  }
  if (COMMANDS.has(key)) return later;
  const isListOfOne = (later.kind === 'text' ? LISTS_OF_ONE : KEYED).has(key);
  if (earlier.kind === 'list' || later.kind === 'list' || isListOfOne) {
    return { ...later, kind: 'list', items: [...listItems(earlier), ...listItems(later)] };
  }
  return later;
}

/** `build: PATH` is short for a mapping with that `context`. */
function expandBuild(value: Value): Value {
  return value.kind === 'text' ? { ...value, kind: 'mapping', entries: new Map([['context', value]]) } : value;
}

// A tag acts on what came before its own file, and is not handed down.
function removeTag(value: Value): Value {
  return value.tag ? { ...value, tag: undefined } : value;
}
