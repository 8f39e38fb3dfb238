import { isAlias, isMap, isScalar, isSeq, type ParsedNode, visit } from 'yaml';
import type { Mapping, SourceFile, SourcePair, Value } from './value.ts';

/** A change to a range of a file. Printing the YAML anew would lose its layout, and turn `0440` into `440`. */
export interface Edit {
  file: SourceFile;
  start: number;
  end: number;
  text: string;
  /** The edit gives way to any other at the same place. */
  weak?: boolean;
}

/** Gives the new text of each file that `edits` touch. Of edits that overlap, the first is made. */
export function applyEdits(edits: Edit[]): Map<SourceFile, string> {
  const ordered = edits.toSorted((a, b) => a.start - b.start || Number(a.weak ?? 0) - Number(b.weak ?? 0));
  const texts = new Map<SourceFile, string>();
  for (const file of new Set(edits.map((edit) => edit.file))) {
    let text = '';
    let position = 0;
    let previous = -1;
    for (const edit of ordered) {
      if (edit.file !== file || edit.start < position || edit.start === previous) continue;
      text += file.text.slice(position, edit.start) + edit.text;
      position = edit.end;
      previous = edit.start;
    }
    texts.set(file, text + file.text.slice(position));
  }
  return texts;
}

/**
 * Writes text as a YAML scalar. It is quoted unless every YAML reader takes it for the same text, in flow style too.
 */
function formatScalar(text: string): string {
  const isPlain = /^[\w./][\w./:@=+-]*$/.test(text) && /[a-z]/i.test(text) && /[:/]|^never$/.test(text);
  return isPlain && !text.endsWith(':') ? text : JSON.stringify(text);
}

/** Gives the edits that replace the text of one value. Aliases of it keep the old text. */
export function replaceValue({ origin: { file }, node }: Pick<Value, 'origin' | 'node'>, text: string): Edit[] {
  let [start, end] = node.range;
  // A block scalar ends with its line break, which the next line needs.
  end = start + file.text.slice(start, end).trimEnd().length;
  for (const property of [node.anchor && `&${node.anchor}`, node.tag]) {
    const at = property ? file.text.lastIndexOf(property, node.range[0]) : -1;
    if (at >= 0) start = Math.min(start, at);
  }
  const before = file.text[start - 1] === ':' ? ' ' : '';
  const after = file.text[end] === '#' ? ' ' : '';
  const edits: Edit[] = [{ file, start, end, text: before + formatScalar(text) + after }];
  for (const [alias, target] of node.anchor ? file.aliases : []) {
    if (target !== node || !isScalar(node) || !alias.range) continue;
    edits.push({ file, start: alias.range[0], end: alias.range[1], text: JSON.stringify(node.source), weak: true });
  }
  return edits;
}

/** Gives the edits that set a key in the mapping's own lines, whatever it inherits. */
export function setKey({ origin, node }: Mapping, key: string, text: string): Edit[] {
  const { file } = origin;
  const line = `${key}: ${formatScalar(text)}`;
  const insert = (at: number, added: string): Edit[] => [{ file, start: at, end: at, text: added }];
  if (isAlias(node))
    return [{ file, start: node.range[0], end: node.range[1], text: `{<<: *${node.source}, ${line}}` }];
  if (!isMap(node)) return [];
  const findPair = (name: string): SourcePair | undefined =>
    node.items.find((pair) => isScalar(pair.key) && pair.key.source === name);
  const own = findPair(key)?.value;
  if (own) return replaceValue({ origin, node: own }, text);
  const last = node.items.at(-1);
  if (!last) return insert(node.range[0] + 1, line);
  if (node.flow) return insert(findContentEnd(last.value ?? last.key), `, ${line}`);
  const top = findLineStart(file.text, node.range[0]);
  const indent = /^ */.exec(file.text.slice(top))?.[0];
  // Early releases of Compose 2 let a merge key win over the lines above it.
  const merged = findPair('<<')?.value;
  const at = merged ? findNextLine(file.text, findContentEnd(merged)) : top;
  return insert(at, `${file.text[at - 1] === '\n' ? '' : '\n'}${indent}${line}\n`);
}

/**
 * Gives the edits that remove a key. Where its lines cannot simply go, it becomes an `x-` key, which Compose passes
 * over.
 */
export function removeKey({ origin: { file }, holder }: Value, key: string): Edit[] {
  if (!holder) return [];
  const { pair, map } = holder;
  const [start, end] = pair.key.range;
  const anchored = new Set<unknown>(file.aliases.values());
  let isNeeded = map.flow || map.items.length === 1;
  visit(pair.value, (_, node) => {
    isNeeded ||= anchored.has(node);
  });
  if (!isNeeded) {
    const stop = findNextLine(file.text, findContentEnd(pair.value ?? pair.key));
    return [{ file, start: findLineStart(file.text, start), end: stop, text: '' }];
  }
  let name = `x-${key}`;
  while (map.items.some((other) => isScalar(other.key) && other.key.source === name)) name += '-unused';
  return [{ file, start, end, text: file.text[start] === '"' ? `"${name}"` : name }];
}

/** Finds where a node's content ends. The range of a block collection may run on over the comments that follow it. */
function findContentEnd(node: ParsedNode): number {
  const pair = isMap(node) && !node.flow ? node.items.at(-1) : undefined;
  const last = isSeq(node) && !node.flow ? node.items.at(-1) : (pair?.value ?? pair?.key);
  return last ? findContentEnd(last) : node.range[1];
}

function findLineStart(text: string, offset: number): number {
  return text.lastIndexOf('\n', offset - 1) + 1;
}

function findNextLine(text: string, offset: number): number {
  return text.indexOf('\n', offset - 1) + 1 || text.length;
}
