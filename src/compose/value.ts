import type { Alias, Pair, ParsedNode, YAMLMap } from 'yaml';
import { DeltashipError, type ErrorCode } from '../core/errors.ts';
import { addNoBreakSpaceHint, lineNumberAt } from '../io/text.ts';
import type { EnvFile } from './dotenv.ts';
import type { Variables } from './interpolate.ts';

export interface SourceFile {
  path: string;
  /** For messages. */
  label: string;
  text: string;
  /** The root of each YAML document. */
  roots: ParsedNode[];
  /** What each alias stands for. */
  aliases: Map<Alias, ParsedNode>;
}

/** The variables of a project. Each `include` starts a scope inside that of the file that names it. */
export interface Scope {
  parent: Scope | undefined;
  envFiles: EnvFile[];
  /** As Compose would see them on this machine. */
  variables: Variables;
}

export interface Origin {
  file: SourceFile;
  /** Where relative paths start. */
  folder: string;
  scope: Scope;
}

export type SourcePair = Pair<ParsedNode, ParsedNode | null>;

interface Written {
  origin: Origin;
  /** Where the value is used, which may be an alias. For a merged value, the last place. */
  node: ParsedNode;
  /** The line that gives the value its key. */
  holder?: { pair: SourcePair; map: YAMLMap.Parsed };
  tag?: '!reset' | '!override';
}

export type Text = Written & { kind: 'text'; text: string };
export type Mapping = Written & { kind: 'mapping'; entries: Map<string, Value> };

/** YAML with aliases and merge keys resolved, in which each value knows where it was written. */
export type Value = Text | Mapping | (Written & { kind: 'list'; items: Value[] }) | (Written & { kind: 'null' });

function isSet(value: Value): boolean {
  return value.kind !== 'null' && value.tag !== '!reset';
}

export function field(value: Value | undefined, key: string): Value | undefined {
  const found = value?.kind === 'mapping' ? value.entries.get(key) : undefined;
  return found && isSet(found) ? found : undefined;
}

export function textField(value: Value | undefined, key: string): Text | undefined {
  const found = field(value, key);
  return found?.kind === 'text' ? found : undefined;
}

export function mappingEntries(value: Value | undefined): [string, Value][] {
  return value?.kind === 'mapping' ? [...value.entries].filter(([, entry]) => entry.tag !== '!reset') : [];
}

/** The items of a list. A lone value counts as a list of one, as Compose allows in many places. */
export function itemsOf(value: Value | undefined): Value[] {
  if (!value) return [];
  return (value.kind === 'list' ? value.items : [value]).filter(isSet);
}

/** For each item, the item itself in the short syntax, or its `key` in the long one. */
export function textsOf(value: Value | undefined, key = ''): Text[] {
  return itemsOf(value).flatMap((item) => (item.kind === 'text' ? item : (textField(item, key) ?? [])));
}

/** Every text at any depth. */
export function textsIn(value: Value): Text[] {
  if (value.kind === 'text') return [value];
  return (value.kind === 'mapping' ? mappingEntries(value).map(([, entry]) => entry) : itemsOf(value)).flatMap(textsIn);
}

export function placeIn(file: Pick<SourceFile, 'label' | 'text'>, offset: number): string {
  return `${file.label}, line ${lineNumberAt(file.text, offset)}`;
}

export function describeLocation({ origin, node }: Value): string {
  return placeIn(origin.file, node.range[0]);
}

export function errorAt(value: Value, code: ErrorCode, problem: string, hint: string): DeltashipError {
  return new DeltashipError(
    code,
    `${describeLocation(value)}: ${problem}.`,
    addNoBreakSpaceHint(hint, value.origin.file.text),
  );
}

const LISTS_OF_ONE = new Set(['env_file', 'label_file']);

/** Lays one value over another as Compose does, for the attributes that are read here. Lists may hold repeats. */
export function merge(base: Value | undefined, over: Value, key = ''): Value {
  if (!base || !isSet(base) || over.tag) return over;
  if (over.kind === 'null') return untagged(base);
  if (base.kind === 'mapping' && over.kind === 'mapping') {
    const entries = new Map(mappingEntries(base).map(([name, value]) => [name, untagged(value)]));
    for (const [name, value] of over.entries) entries.set(name, merge(entries.get(name), value, name));
    return { ...over, entries };
  }
  if (base.kind === 'list' || over.kind === 'list' || (LISTS_OF_ONE.has(key) && over.kind === 'text')) {
    return { ...over, kind: 'list', items: [...itemsOf(base), ...itemsOf(over)] };
  }
  return over;
}

// A tag acts on what came before its own file, and is not handed down.
function untagged(value: Value): Value {
  return value.tag ? { ...value, tag: undefined } : value;
}
