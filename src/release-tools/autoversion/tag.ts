import { createSearchPattern } from './patterns.ts';

/** One `"search"/action` pair of an AUTOVERSION tag. */
export interface AutoversionRule {
  /** The text to find, with `%` for the version. */
  search: string;
  /** A component, `lts` or `ignore`. */
  action: string;
  /** Whether an update reports a match for a person to reword, in place of rewriting it. */
  complains: boolean;
  pattern: RegExp;
}

const OPENING = /^\s*<!--\s*AUTOVERSION\s*:/;
const PAIR = /"((?:\\"|[^"])*)"\/([\w.-]+)(?:\/([\w-]*))?\s*/gy;
const MIN_SEARCH_LENGTH = 3;

/** Says whether a line starts an AUTOVERSION tag, well formed or not. */
export function isAutoversionTag(line: string): boolean {
  return OPENING.test(line);
}

/** Parses an AUTOVERSION tag into the rules that can be used, and says what is wrong with the rest. */
export function parseAutoversionTag(line: string): { rules: AutoversionRule[]; problems: string[] } {
  const rest = line.replace(OPENING, '').trim();
  if (!rest.endsWith('-->')) return { rules: [], problems: ['An AUTOVERSION tag must end its line with "-->".'] };
  const body = rest.slice(0, -'-->'.length);
  const rules: AutoversionRule[] = [];
  const problems: string[] = [];
  let end = 0;
  for (const [pair, quoted = '', action = '', flag] of body.matchAll(PAIR)) {
    end += pair.length;
    const search = quoted.replaceAll('\\"', '"');
    if (flag && flag !== 'complain') problems.push(`Only "/complain" may follow "/${action}", not "/${flag}".`);
    else if (!flag && !search.includes('%')) problems.push(`The search string "${search}" needs a % for the version.`);
    else if (search.trim().length < MIN_SEARCH_LENGTH) {
      problems.push(`The search string "${search}" is too short. Add some of the text around the version.`);
    } else rules.push({ search, action, complains: Boolean(flag), pattern: createSearchPattern(search, action) });
  }
  if (end === 0 || end < body.length) {
    problems.push(`An AUTOVERSION tag holds pairs such as "version %"/ignore, not ${body.slice(end) || 'nothing'}.`);
  }
  return { rules, problems };
}
