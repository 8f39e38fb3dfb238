const YOCTO_RELEASES =
  'daisy dizzy dora dunfell gatesgarth jethro kirkstone krogoth langdale mickledore morty pyro rocko scarthgap sumo thud warrior wrynose zeus';

/** A version of three parts that is not within a longer dotted number, such as an IP address. */
const NUMBERED = String.raw`(?<!\d\.?)\d+\.\d+\.[\dx]+(?:b\d+|-(?:alpha|beta|rc)\.\d+)?(?:-build\d+)?(?!\.?\d)`;
const TIMESTAMP = String.raw`(?<!\d\.?)\d{4}\.\d\d\.\d\d-\d\d[a-z]?(?![\da-z])`;
const BRANCHES = ['master', ...YOCTO_RELEASES.split(' ')];
const SERIES = String.raw`\d+\.\d+(?:\.[\dx]+)?(?!\.?\d)`;

function createVersionPattern(branches: string[]): string {
  return `(?:${TIMESTAMP}|(?:mender-)?${NUMBERED}|(?<![a-z])(?:${branches.join('|')})(?![a-z]))`;
}

/** Finds the text that looks like a version, and so needs a tag. "main" does not count, as it is too common a word. */
export function findVersionStrings(text: string): string[] {
  return text.match(new RegExp(createVersionPattern(BRANCHES), 'g')) ?? [];
}

/** Creates the pattern for a search string, in which each `%` is a version or, for `lts`, a list of series. */
export function createSearchPattern(search: string, action: string): RegExp {
  const version =
    action === 'lts'
      ? String.raw`(?<!\d\.?)${SERIES}(?:(?:, ?| )${SERIES})*`
      : createVersionPattern([...BRANCHES, 'main']);
  return new RegExp(
    search
      .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
      .split('%')
      .join(version),
    'g',
  );
}
