// A label is the pre-release part of a semver version, or its build metadata.

/** A run of digits or of letters in a label. The marks between runs make no difference. */
export type LabelPart = bigint | string;

/** Splits a label into its words and numbers: `rc10` and `RC.10` both give `rc` and 10. */
export function splitLabel(label: string): LabelPart[] {
  return (label.toLowerCase().match(/\d+|[a-z]+/g) ?? []).map((run) => (/\d/.test(run) ? BigInt(run) : run));
}

/** Gives the parts of build metadata that count builds: those up to the last number that comes before any hash. */
export function splitBuildCounter(metadata: string): LabelPart[] {
  const words = metadata.toLowerCase().split(/[.-]/);
  const end = words.findIndex(startsHash);
  const parts = splitLabel(words.slice(0, end < 0 ? undefined : end).join('.'));
  return parts.slice(0, parts.findLastIndex((part) => typeof part === 'bigint') + 1);
}

/** Compares the parts of two labels. As in semver, a number comes before a word, and a label before any that it starts. */
export function compareLabels(a: LabelPart[], b: LabelPart[]): number {
  const [left, right] = findDifference(a, b);
  if (left === undefined || right === undefined) return a.length - b.length;
  if (typeof left !== typeof right) return typeof left === 'bigint' ? -1 : 1;
  return left < right ? -1 : 1;
}

/**
 * Says whether one build's metadata counts on from another's, as `rev2` does from `rev1` and from none. `rev2` does not
 * from `build1`, and nothing does from a hash.
 */
export function isLaterBuild(metadata: string, earlier: string): boolean {
  const [a, b] = [splitBuildCounter(metadata), splitBuildCounter(earlier)];
  const [left, right] = findDifference(a, b);
  if (right === undefined) return left !== undefined && splitLabel(earlier).length === b.length;
  return typeof left === 'bigint' && typeof right === 'bigint' && left > right;
}

function findDifference(a: LabelPart[], b: LabelPart[]): [LabelPart | undefined, LabelPart | undefined] {
  const index = a.findIndex((part, position) => part !== b[position]);
  return [a[index], b[index]];
}

/** Digits alone may be a hash too, but are far more often a date or a build number. So is a short word such as `b12`. */
function startsHash(word: string): boolean {
  if (/^(git|sha(1|256)?|commit|hash)([0-9a-f]{7}|$)/.test(word) && !/^git20\d{6}$/.test(word)) return true;
  return /^g?[0-9a-f]{4,}$/.test(word) && (word.length >= 7 ? /[a-g]/ : /\d[a-f]/).test(word);
}
