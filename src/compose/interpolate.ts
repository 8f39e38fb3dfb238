import { LIMITS, limitExceeded } from './limits.ts';

/** The values of variables, by name. */
export type Variables = ReadonlyMap<string, string>;

/** The result of filling in the variables of a template. */
export interface Interpolation {
  /** The filled-in text, with a blank for each variable that has no value. */
  text: string;
  /** Every variable that was looked up. */
  used: string[];
  /** The variables whose values are in the text. */
  inserted: string[];
  /** The variables that had neither a value nor a default. */
  unset: string[];
  /** The unset variables for which Compose stops, as in `${NAME:?}`. */
  required: string[];
  malformed: boolean;
}

/** Fills in variables as Compose does. It reports problems, as only the caller knows whether they matter. */
export function interpolate(template: string, variables: Pick<Variables, 'get'>): Interpolation {
  const result: Interpolation = { text: '', used: [], inserted: [], unset: [], required: [], malformed: false };

  function substitute(name: string, operator: string, operand: string, depth: number): string {
    result.used.push(name);
    const value = variables.get(name);
    const present = operator.startsWith(':') ? Boolean(value) : value !== undefined;
    if (operator.endsWith('+')) return present ? expand(operand, depth + 1) : '';
    if (present) {
      result.inserted.push(name);
      return value ?? '';
    }
    if (operator.endsWith('-')) return expand(operand, depth + 1);
    result.unset.push(name);
    if (operator) result.required.push(name);
    return '';
  }

  function expand(text: string, depth: number): string {
    if (depth > LIMITS.nesting) throw limitExceeded(`Variables nest more than ${LIMITS.nesting} deep`);
    const token = /\$(?:\$|([A-Za-z_]\w*)|\{(?:([A-Za-z_]\w*)(:?[-+?]|(?=\})))?)/g;
    let output = '';
    let position = 0;
    for (let match = token.exec(text); match; match = token.exec(text)) {
      const [whole, bare, braced, operator = ''] = match;
      output += text.slice(position, match.index);
      if (whole === '$$') output += '$';
      else if (bare) output += substitute(bare, '', '', depth);
      else {
        const end = findClosingBrace(text, token.lastIndex);
        if (!braced || end < 0) {
          result.malformed = true;
          return output;
        }
        output += substitute(braced, operator, text.slice(token.lastIndex, end), depth);
        token.lastIndex = end + 1;
      }
      position = token.lastIndex;
      if (output.length > LIMITS.textBytes) throw limitExceeded(`A value is over ${LIMITS.textBytes} characters long`);
    }
    return output + text.slice(position);
  }

  result.text = expand(template, 0);
  return result;
}

/**
 * Finds the brace that closes one opened before `start`, or gives -1. Where braces do not pair up, Compose takes the
 * last.
 */
export function findClosingBrace(text: string, start: number): number {
  let last = -1;
  for (let at = start, open = 1; at < text.length && open > 0; at++) {
    if (text[at] === '{') open++;
    if (text[at] !== '}') continue;
    open--;
    last = at;
  }
  return last;
}

/** Escapes dollar signs, so that interpolating the result gives exactly `text`. */
export function escapeDollars(text: string): string {
  return text.replaceAll('$', () => '$$');
}
