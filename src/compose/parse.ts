import { isAlias, isMap, isScalar, isSeq, Lexer, type ParsedNode, parseAllDocuments, type YAMLMap } from 'yaml';
import { DeltashipError, errorMessage, hasCode } from '../core/errors.ts';
import { addNoBreakSpaceHint } from '../io/text.ts';
import { interpolate } from './interpolate.ts';
import { LIMITS, limitExceeded } from './limits.ts';
import { tightenYaml } from './loose-yaml.ts';
import {
  describeOffset,
  errorAt,
  listItems,
  mappingEntries,
  type Origin,
  type SourceFile,
  type Value,
} from './value.ts';

const CHECK_IT = 'Correct the YAML; `docker compose config` checks it.';

/**
 * Parses the YAML of a Compose file within `LIMITS`, and finds the node that each alias stands for. If only Compose
 * would read the text as it is, the file gets a text that every reader takes.
 */
export function parseComposeFile(path: string, label: string, text: string): SourceFile {
  try {
    return parseStrictly(path, label, text);
  } catch (error) {
    const tightened = hasCode(error, 'COMPOSE_INVALID') ? tightenYaml(text) : text;
    if (tightened === text) throw error;
    try {
      return parseStrictly(path, label, tightened);
    } catch (later) {
      // A quote that is never closed takes in the lines after it, and the first error names the place better.
      const line = Number(/, line (\d+):/.exec(errorMessage(later))?.[1]) - 1;
      throw text.split('\n')[line] === tightened.split('\n')[line] ? later : error;
    }
  }
}

function parseStrictly(path: string, label: string, text: string): SourceFile {
  const file: SourceFile = { path, label, text, roots: [], aliases: new Map() };
  const tooDeep = (): DeltashipError => limitExceeded(`${label} nests more than ${LIMITS.nesting} deep`);
  const refuse = (offset: number, problem: string): DeltashipError =>
    new DeltashipError(
      'COMPOSE_INVALID',
      `${describeOffset(file, offset)}: ${problem}.`,
      addNoBreakSpaceHint(CHECK_IT, text),
    );
  const anchors = new Map<string, ParsedNode>();

  function link(node: ParsedNode, depth: number): void {
    if (depth > LIMITS.nesting) throw tooDeep();
    if (isAlias(node)) {
      const target = anchors.get(node.source);
      if (!target) throw refuse(node.range[0], `no anchor &${node.source} comes before its alias`);
      if (target.range[1] > node.range[0]) throw refuse(node.range[0], `&${node.source} contains itself`);
      file.aliases.set(node, target);
    } else if (node.anchor) anchors.set(node.anchor, node);
    for (const child of listChildren(node)) link(child, depth + 1);
  }

  let tokens = 0;
  let brackets = 0;
  for (const token of new Lexer().lex(text)) {
    if (++tokens > LIMITS.tokens) throw limitExceeded(`${label} has more than ${LIMITS.tokens} YAML tokens`);
    if (token === ']' || token === '}') brackets--;
    if ((token === '[' || token === '{') && ++brackets > LIMITS.nesting + 1) throw tooDeep();
  }

  try {
    // Every scalar stays text. The library's own check for repeated keys takes quadratic time.
    for (const document of parseAllDocuments(text, { schema: 'failsafe', uniqueKeys: false, prettyErrors: false })) {
      const [error] = document.errors;
      if (error?.code === 'RESOURCE_EXHAUSTION') throw tooDeep();
      // What follows a colon is quoted from the file, and may be a secret.
      if (error) throw refuse(error.pos[0], error.message.replace(/: .*/s, ''));
      if (!document.contents) continue;
      link(document.contents, 0);
      file.roots.push(document.contents);
    }
  } catch (error) {
    throw error instanceof RangeError ? tooDeep() : error;
  }
  return file;
}

function listChildren(node: ParsedNode): ParsedNode[] {
  if (isMap(node)) return node.items.flatMap(({ key, value }) => (value ? [key, value] : [key]));
  return isSeq(node) ? node.items : [];
}

/**
 * Converts a file's YAML documents to values, leaving out empty ones. What it reads is taken off `budget`, and it fails
 * when that runs out.
 */
export function convertDocuments(origin: Origin, budget: { values: number; characters: number }): Value[] {
  const { label, aliases } = origin.file;

  function convert(node: ParsedNode, depth: number): Value {
    if (--budget.values < 0) throw limitExceeded(`${label} takes the project past ${LIMITS.values} YAML values`);
    if (depth > LIMITS.nesting) throw limitExceeded(`The aliases of ${label} nest more than ${LIMITS.nesting} deep`);
    if (isAlias(node)) return { ...convert(aliases.get(node) as ParsedNode, depth), node };
    const tag = node.tag === '!reset' || node.tag === '!override' ? node.tag : undefined;
    if (isMap(node)) return { kind: 'mapping', origin, node, tag, entries: convertEntries(node, depth + 1) };
    if (isSeq(node)) {
      return { kind: 'list', origin, node, tag, items: node.items.map((item) => convert(item, depth + 1)) };
    }
    const filled = node.source.includes('$') ? interpolate(node.source, origin.scope.variables).text : '';
    budget.characters -= Math.max(node.source.length, filled.length);
    if (budget.characters < 0) throw limitExceeded(`${label} takes the project past ${LIMITS.characters} characters`);
    const isNull = node.type === 'PLAIN' && /^(~|null|Null|NULL|)$/.test(node.source);
    return isNull ? { kind: 'null', origin, node, tag } : { kind: 'text', origin, node, tag, text: node.source };
  }

  function convertEntries(map: YAMLMap.Parsed, depth: number): Map<string, Value> {
    const entries = new Map<string, Value>();
    for (const pair of map.items) {
      const key = convert(pair.key, depth);
      if (key.kind !== 'text') throw errorAt(key, 'COMPOSE_INVALID', 'a key must be text', CHECK_IT);
      if (entries.has(key.text)) throw errorAt(key, 'COMPOSE_INVALID', `the key "${key.text}" is repeated`, CHECK_IT);
      const value: Value = pair.value ? convert(pair.value, depth) : { kind: 'null', origin, node: pair.key };
      value.holder = { pair, map };
      entries.set(key.text, value);
    }
    const merged = entries.get('<<');
    const key = merged?.holder?.pair.key;
    if (!isScalar(key) || key.type !== 'PLAIN') return entries;
    entries.delete('<<');
    for (const source of listItems(merged)) {
      if (source.kind !== 'mapping') throw errorAt(source, 'COMPOSE_INVALID', '<< takes only mappings', CHECK_IT);
      for (const [name, value] of source.entries) if (!entries.has(name)) entries.set(name, value);
      // Compose drops a `!reset` line before it applies merge keys, so the merged value shows through.
      for (const [name, value] of mappingEntries(source)) {
        if (entries.get(name)?.tag === '!reset') entries.set(name, { ...value, tag: '!override' });
      }
    }
    return entries;
  }

  return origin.file.roots.map((root) => convert(root, 0)).filter((document) => document.kind !== 'null');
}
