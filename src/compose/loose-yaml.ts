import { CST, Lexer } from 'yaml';

// Compose's YAML reader takes some text that the YAML specification, and so our reader, does not.

const MAX_REPAIRS = 1000;
const QUOTED = /"(?:[^"\\]|\\[^])*"|'(?:[^']|'')*'/y;
const PLAIN = /(?:[^\s,[\]{}:]|:(?![\s,[\]{}])|\s+(?=[^\s#,[\]{}:]))+/y;
const MARKS = [CST.DOCUMENT, CST.FLOW_END, CST.SCALAR];

/** A stretch of a file, and the text to put in its place. */
interface Repair {
  start: number;
  end: number;
  text: string;
}

/** Rewrites YAML that only Compose reads into YAML that means the same to every reader. Each line keeps its number. */
export function tightenYaml(original: string): string {
  let text = original;
  for (let count = 0, from = 0; count < MAX_REPAIRS; count++) {
    const repair = findRepair(text, from);
    if (!repair) break;
    text = text.slice(0, repair.start) + repair.text + text.slice(repair.end);
    from = repair.start + repair.text.length;
  }
  return text;
}

/** Finds the first repair from an offset on. The lexer tells where a node starts, as all before it is sound. */
function findRepair(text: string, from: number): Repair | undefined {
  let [offset, checked, previous] = [0, from, ''];
  for (const token of new Lexer().lex(text)) {
    const isPlainOrBlock = previous === CST.SCALAR;
    previous = token;
    if (!isPlainOrBlock && MARKS.includes(token)) continue;
    const start = offset;
    offset += token.length;
    if (start < checked || isPlainOrBlock) continue;
    if (/^[|>][-+\d]*$/.test(token) && text[offset] === '#') return { start, end: offset, text: `${token} ` };
    if (/^\*[\w-]+:$/.test(token)) return { start, end: offset, text: `${token.slice(0, -1)} :` };
    if (!/^["'[{]/.test(token)) continue;
    const repair = tightenFlowNode(text, start);
    if (!repair || repair.text !== text.slice(start, repair.end)) return repair;
    checked = repair.end;
  }
  return undefined;
}

/**
 * Tightens a quoted text or a collection in brackets: indents its later lines, puts a blank before each comment, and
 * quotes a lone dash. Gives nothing if it never ends.
 */
function tightenFlowNode(text: string, start: number): Repair | undefined {
  let [at, depth, written] = [start, 0, ''];
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    const found = pattern.exec(text)?.[0];
    at += found?.length ?? 0;
    return found;
  };
  do {
    const mark = text[at];
    const part = mark === '"' || mark === "'" ? take(QUOTED) : (take(/\s+|#.*|[,:[\]{}]|[&!]\S*/y) ?? take(PLAIN));
    if (part === undefined) return undefined;
    depth += Number(part === '[' || part === '{') - Number(part === ']' || part === '}');
    const needsBlank = mark === '#' && /\S/.test(written.at(-1) ?? '');
    written += part === '-' && /[,\]}]/.test(text[at] ?? '') ? '"-"' : `${needsBlank ? ' ' : ''}${part}`;
  } while (depth > 0);

  const line = text.slice(text.lastIndexOf('\n', start) + 1, start);
  const indent = (/^(?: *- +)* */.exec(line)?.[0].length ?? 0) + 1;
  const indented = written.replace(/\n( *)(?=[ \t]*\S)/g, (_, blanks: string) => `\n${blanks.padEnd(indent)}`);
  return { start, end: at, text: indented + (text[at] === '#' ? ' ' : '') };
}
