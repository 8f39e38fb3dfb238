import type { Alias, Pair, ParsedNode, YAMLMap } from 'yaml';
import { DeltashipError, type ErrorCode } from '../core/errors.ts';
import { addNoBreakSpaceHint, findLineNumber } from '../io/text.ts';
import type { EnvFile } from './dotenv.ts';
import type { Variables } from './interpolate.ts';

/** A Compose file, with its text and its parsed YAML. */
export interface SourceFile {
  path: string;
  /** Names the file in messages. */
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
  /** The variables as Compose would see them on this machine. */
  variables: Variables;
}

/** The file that a value was read from, and what its paths and variables are resolved against. */
export interface Origin {
  file: SourceFile;
  /** Where relative paths start. */
  folder: string;
  scope: Scope;
}

/** A key and its value in parsed YAML. */
export type SourcePair = Pair<ParsedNode, ParsedNode | null>;

/** What every value knows about where it was written. */
interface Written {
  origin: Origin;
  /** Where the value is used, which may be an alias. For a merged value, the last place. */
  node: ParsedNode;
  /** The line that gives the value its key. */
  holder?: { pair: SourcePair; map: YAMLMap.Parsed };
  tag?: '!reset' | '!override';
}

/** A scalar other than null, as text whose variables are not yet filled in. */
export type Text = Written & { kind: 'text'; text: string };
/** A YAML mapping, with its merge keys resolved. */
export type Mapping = Written & { kind: 'mapping'; entries: Map<string, Value> };

/** A YAML value that knows where it was written, with aliases and merge keys resolved. */
export type Value = Text | Mapping | (Written & { kind: 'list'; items: Value[] }) | (Written & { kind: 'null' });

/** Says whether a value is neither null nor tagged `!reset`. */
export function isSet(value: Value): boolean {
  return value.kind !== 'null' && value.tag !== '!reset';
}

/** Gives the value of a mapping's key, if it is set. */
export function field(value: Value | undefined, key: string): Value | undefined {
  const found = value?.kind === 'mapping' ? value.entries.get(key) : undefined;
  return found && isSet(found) ? found : undefined;
}

/** Gives the value of a mapping's key, if it is set and is text. */
export function textField(value: Value | undefined, key: string): Text | undefined {
  const found = field(value, key);
  return found?.kind === 'text' ? found : undefined;
}

/** Gives a mapping's entries, leaving out those tagged `!reset`. Any other value has none. */
export function mappingEntries(value: Value | undefined): [string, Value][] {
  return value?.kind === 'mapping' ? [...value.entries].filter(([, entry]) => entry.tag !== '!reset') : [];
}

/** Gives the items of a list that are set. A lone value counts as a list of one, as Compose allows in many places. */
export function listItems(value: Value | undefined): Value[] {
  if (!value) return [];
  return (value.kind === 'list' ? value.items : [value]).filter(isSet);
}

/** Gives the text of each item: the item itself in the short syntax, or its `key` in the long one. */
export function listTexts(value: Value | undefined, key = ''): Text[] {
  return listItems(value).flatMap((item) => (item.kind === 'text' ? item : (textField(item, key) ?? [])));
}

/** Collects every text within a value, at any depth. */
export function collectTexts(value: Value): Text[] {
  if (value.kind === 'text') return [value];
  return (value.kind === 'mapping' ? mappingEntries(value).map(([, entry]) => entry) : listItems(value)).flatMap(
    collectTexts,
  );
}

/** Names the file and line of an offset, for messages. */
export function describeOffset(file: Pick<SourceFile, 'label' | 'text'>, offset: number): string {
  return `${file.label}, line ${findLineNumber(file.text, offset)}`;
}

/** Names the file and line where a value is written, for messages. */
export function describeLocation({ origin, node }: Value): string {
  return describeOffset(origin.file, node.range[0]);
}

/** Builds an error whose message starts with where `value` is written. */
export function errorAt(value: Value, code: ErrorCode, problem: string, hint: string): DeltashipError {
  return new DeltashipError(
    code,
    `${describeLocation(value)}: ${problem}.`,
    addNoBreakSpaceHint(hint, value.origin.file.text),
  );
}

/** Gives the value if it is a mapping, and otherwise refuses it. */
export function requireMapping(value: Value, label: string): Mapping {
  if (value.kind === 'mapping') return value;
  throw errorAt(value, 'COMPOSE_INVALID', `${label} must be a mapping`, 'Write it as indented `key: value` lines.');
}

/** Says whether Compose reads the text as the boolean false. */
export function isFalse(text: string | undefined): boolean {
  return /^(false|no|n|off)$/i.test(text ?? '');
}
