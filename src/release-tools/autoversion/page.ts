import { findVersionStrings } from './patterns.ts';
import { type AutoversionRule, isAutoversionTag, parseAutoversionTag } from './tag.ts';

/** A Markdown page after its AUTOVERSION tags have been checked and applied. */
export interface RevisedPage {
  /** The page with the new versions filled in. */
  text: string;
  problems: { line: number; message: string }[];
  /** The actions that its tags name: components, `lts` or `ignore`. */
  actions: Set<string>;
}

/** Checks a Markdown page, and writes in the new version of each component in `versions`. */
export function revisePage(text: string, versions: ReadonlyMap<string, string>): RevisedPage {
  const lines = text.split('\n');
  const problems: RevisedPage['problems'] = [];
  const actions = new Set<string>();
  const bodyStart = countHeaderLines(lines);
  // A site generator needs the header to come first, so its tag follows it.
  const afterHeader = lines[bodyStart] ?? '';
  let rules = isAutoversionTag(afterHeader) ? parseAutoversionTag(afterHeader).rules : [];
  let fence: string | undefined;

  const revised = lines.map((line, index) => {
    const report = (message: string): void => void problems.push({ line: index + 1, message });
    if (index < bodyStart) return reviseLine(line, rules, versions, report);
    if (!fence && isAutoversionTag(line)) {
      const tag = parseAutoversionTag(line);
      tag.problems.forEach(report);
      rules = tag.rules;
      for (const { action } of rules) actions.add(action);
      return line;
    }
    if (!fence) fence = /^(`{3,}|~{3,})/.exec(line)?.[0];
    else if (line.startsWith(fence)) [fence, rules] = [undefined, []];
    if (!fence && line.trim() === '') rules = [];
    return reviseLine(line, rules, versions, report);
  });
  return { text: revised.join('\n'), problems, actions };
}

/** Counts the lines of the front matter, with both its `---` lines. */
function countHeaderLines(lines: string[]): number {
  if (lines[0]?.trim() !== '---') return 0;
  return lines.findIndex((line, index) => index > 0 && line.trim() === '---') + 1;
}

function reviseLine(
  line: string,
  rules: AutoversionRule[],
  versions: ReadonlyMap<string, string>,
  report: (message: string) => void,
): string {
  const fill = (text: string, { search, pattern }: AutoversionRule, version: string): string =>
    text.replace(pattern, () => search.split('%').join(version));
  const findUncovered = (text: string): string[] =>
    findVersionStrings(rules.reduce((rest, rule) => fill(rest, rule, ''), text));
  const uncovered = new Set(findUncovered(line));
  const withPlainSpaces = new Set(uncovered.size > 0 ? findUncovered(line.replaceAll('\u00a0', ' ')) : []);
  for (const version of uncovered) {
    const cause = withPlainSpaces.has(version) ? '' : ' The line has a no-break space where the tag has a plain one.';
    report(`"${version}" looks like a version, and no AUTOVERSION tag covers it.${cause}`);
  }

  let revised = line;
  for (const rule of rules) {
    const version = versions.get(rule.action);
    if (version === undefined || rule.action === 'ignore') continue;
    if (!rule.complains) revised = fill(revised, rule, version);
    else if (revised.search(rule.pattern) >= 0) {
      report(`Reword this for ${rule.action} ${version}, so that it no longer matches "${rule.search}".`);
    }
  }
  return revised;
}
