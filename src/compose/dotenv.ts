import { DeltashipError, hasCode } from '../core/errors.ts';
import type { FileLocation } from '../core/logger.ts';
import { collect } from '../io/content.ts';
import type { FileTree } from '../io/file-tree.ts';
import { findLineNumber } from '../io/text.ts';
import { interpolate, type Variables } from './interpolate.ts';
import { LIMITS, limitExceeded } from './limits.ts';
import { readTreeText, resolveTreePath } from './tree-paths.ts';

/** A file of `NAME=value` lines, such as `.env`. */
export interface EnvFile {
  path: string;
  /** Names the file in messages. */
  label: string;
  text: string;
}

/** One entry of an env file. */
export interface Assignment {
  name: string;
  /** Absent for a bare name, which passes on the variable of that name. */
  value: string | undefined;
  line: number;
  /** Whether variables in the value are filled in. They are not in single quotes. */
  expands: boolean;
  start: number;
  end: number;
}

/** A name and its separator. Compose takes a no-break space for a blank. */
const ENTRY_START = /(?:export[ \t]+)?([\p{L}\p{N}_.[\]-]+)[ \t\u00a0]*([=:]|\n|$)[ \t\u00a0]*/uy;
const ESCAPES: Record<string, string> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v', $: '$$' };

/** Reads an env file of a tree, if it is there. Compose does not mind another encoding in its comments. */
export async function readEnvFile(tree: FileTree, path: string): Promise<EnvFile[]> {
  const label = tree.describe(path);
  const text = await readTreeText(tree, path).catch(async (error: unknown) => {
    if (!hasCode(error, 'ENCODING_INVALID')) throw error;
    const bytes = await collect(tree.read((await resolveTreePath(tree, path)).real), LIMITS.textBytes, label);
    const lossy = new TextDecoder().decode(bytes).replace(/\r\n?/g, '\n');
    const entries = lossy.replace(/(^|\s)#.*/g, '');
    const isDamaged = (part: string | undefined): boolean => /[\0\ufffd]/.test(part ?? '');
    if (isDamaged(entries) || listAssignments({ path, label, text: lossy }).some(({ value }) => isDamaged(value)))
      throw error;
    return lossy;
  });
  return text === undefined ? [] : [{ path, label, text }];
}

/** Finds the last line of some env files that sets a variable. */
export function locateVariable(files: EnvFile[], name: string): FileLocation | undefined {
  const places = files.flatMap((file) =>
    listAssignments(file).flatMap((each) => (each.name === name ? { file: file.path, line: each.line } : [])),
  );
  return places.at(-1);
}

/**
 * Adds the variables that `files` set to those of `outer`. `outer` wins over any file, and a later line over an earlier
 * one.
 */
export function applyEnvFiles(outer: Variables, files: EnvFile[]): Variables {
  const variables = new Map(outer);
  for (const file of files) {
    let size = 0;
    for (const { name, value, expands } of listAssignments(file)) {
      if (outer.has(name) || value === undefined) continue;
      const text = expands ? interpolate(value, variables).text : value;
      size += text.length;
      if (size > LIMITS.textBytes) throw limitExceeded(`${file.label} gives over ${LIMITS.textBytes} characters`);
      variables.set(name, text);
    }
  }
  return variables;
}

/** Gives the file's text without the lines that set `name`. */
export function removeVariable(file: EnvFile, name: string): string {
  return listAssignments(file)
    .filter((assignment) => assignment.name === name && assignment.value !== undefined)
    .reduceRight((text, { start, end }) => text.slice(0, start) + text.slice(end).replace(/^\n/, ''), file.text);
}

/** Parses the entries of an env file, as Compose does. */
export function listAssignments({ text, label }: EnvFile): Assignment[] {
  const found: Assignment[] = [];
  let position = 0;
  let line = 1;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = position;
    const match = pattern.exec(text);
    if (match) position = pattern.lastIndex;
    return match;
  };
  // The line itself is never quoted, as it may hold a secret.
  const refuse = (problem: string): DeltashipError => {
    const message = `${label}, line ${findLineNumber(text, position)}: ${problem}.`;
    return new DeltashipError('COMPOSE_INVALID', message, 'Write each line as NAME=value.');
  };
  while (position < text.length) {
    if (take(/[^\S\ufeff]+|#[^\n]*/y)) continue;
    if (text[position] === '\ufeff') throw refuse('it has a byte-order mark, as when two files are joined');
    const start = position;
    line += text.slice(found.at(-1)?.start ?? 0, start).split('\n').length - 1;
    const [, name, separator] = take(ENTRY_START) ?? [];
    if (!name) throw refuse('this is not the name of a variable');
    if (separator !== '=' && separator !== ':') {
      found.push({ name, value: undefined, expands: false, line, start, end: position });
      continue;
    }
    const quote = text[position];
    let value: string;
    if (quote === '"' || quote === "'") {
      let end = position + 1;
      while (end < text.length && text[end] !== quote) end += text[end] === '\\' ? 2 : 1;
      if (end >= text.length) throw refuse('a quote is never closed');
      value = unescapeQuoted(text.slice(position + 1, end), quote);
      position = end + 1;
    } else {
      value = (take(/[^\n]*/y)?.[0].split(' #')[0] ?? '').trimEnd();
    }
    found.push({ name, value, expands: quote !== "'", line, start, end: position });
  }
  return found;
}

function unescapeQuoted(text: string, quote: string): string {
  return text.replace(/\\(0[0-3][0-7]{2}|.)/gs, (whole, code: string) => {
    if (code === quote) return quote;
    if (quote === "'") return whole;
    if (code.length > 1) return String.fromCharCode(Number.parseInt(code, 8));
    return code === '\\' ? code : (ESCAPES[code] ?? whole);
  });
}
