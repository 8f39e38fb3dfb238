import { lstat, readdir } from 'node:fs/promises';
import { isAbsolute, join, relative, sep } from 'node:path';
import picomatch from 'picomatch';
import type { BuildSection } from '../compose/build-section.ts';
import { unlessMissing } from '../io/files.ts';
import { readText } from '../io/text.ts';
import { cleanPattern, listCopiedPatterns } from './dockerfile.ts';

/** The files on this machine that an image is built from. */
export interface BuildSources {
  /** Says whether the Dockerfile would copy a file at this path, were there one. */
  takes(path: string): boolean;
  /** Gives the time at which each was last written, by its path. The Dockerfile is among them. */
  listTimes(): Promise<Map<string, number>>;
}

/** Docker's patterns have `*`, `**`, `?` and sets, and nothing else. */
const GLOB_OPTIONS = { dot: true, nobrace: true, noextglob: true, nonegate: true };

/** Works out a build's sources from its Dockerfile and its `.dockerignore`. A remote context has none here. */
export async function findBuildSources(section: BuildSection): Promise<BuildSources> {
  const { context, dockerfile, inlineDockerfile, target, isRemote } = section;
  if (isRemote) return { takes: () => false, listTimes: async () => new Map() };
  const patterns = listCopiedPatterns(inlineDockerfile ?? (await readText(dockerfile as string)), target);
  const isCopied = matchWithParents(patterns);
  const rules = await readIgnoreRules(await findIgnoreFile(section));
  const isIgnored = (path: string): boolean => rules.findLast(({ matches }) => matches(path))?.isException === false;
  const hasExceptions = rules.some(({ isException }) => isException);
  const fixedParts = patterns.map((pattern) => pattern.replace(/^\.$|[^/]*[*?[\\].*/, ''));
  const mayHoldSources = (folder: string): boolean =>
    (hasExceptions || !isIgnored(folder)) &&
    fixedParts.some((fixed) => `${folder}/`.startsWith(fixed) || fixed.startsWith(`${folder}/`));

  async function walk(folder: string): Promise<string[]> {
    const entries = (await unlessMissing(readdir(join(context, folder), { withFileTypes: true }))) ?? [];
    const found = entries.map(async (entry) => {
      const path = folder ? `${folder}/${entry.name}` : entry.name;
      // git writes to its own folder all the time, and no edit is meant by that.
      if (entry.isDirectory()) return entry.name !== '.git' && mayHoldSources(path) ? walk(path) : [];
      return isCopied(path) && !isIgnored(path) ? [join(context, path)] : [];
    });
    return (await Promise.all(found)).flat();
  }

  return {
    takes(path) {
      const inside = relative(context, path).split(sep).join('/');
      return !inside.startsWith('../') && !isAbsolute(inside) && isCopied(inside) && !isIgnored(inside);
    },
    listTimes: async () => readTimes([...(dockerfile ? [dockerfile] : []), ...(await walk(''))]),
  };
}

/** Gives the path of the ignore file that a local build obeys, or would obey if it were there. */
export async function findIgnoreFile({ context, dockerfile }: BuildSection): Promise<string> {
  const own = `${dockerfile}.dockerignore`;
  return dockerfile && (await unlessMissing(lstat(own))) ? own : join(context, '.dockerignore');
}

/** Gives the time at which each of these files was last written. One that is gone is left out. */
export async function readTimes(paths: string[]): Promise<Map<string, number>> {
  const stats = await Promise.all(paths.map((path) => unlessMissing(lstat(path))));
  return new Map(stats.flatMap((each, index) => (each ? [[paths[index] as string, each.mtimeMs]] : [])));
}

async function readIgnoreRules(path: string): Promise<{ isException: boolean; matches(path: string): boolean }[]> {
  const lines = ((await unlessMissing(readText(path))) ?? '')
    .split('\n')
    .filter((line) => !/^(#|\s*!?\s*$)/.test(line));
  return lines
    .map((line) => line.trim())
    .map((line) => ({
      isException: line.startsWith('!'),
      matches: matchWithParents([cleanPattern(line.replace(/^!\s*/, ''))].filter((pattern) => pattern !== '.')),
    }));
}

/** A pattern that matches a folder stands for all that is in it. */
function matchWithParents(patterns: string[]): (path: string) => boolean {
  // picomatch would read brackets and bars as those of a regular expression.
  const globs = patterns.map((pattern) => pattern.replace(/[()|]/g, '\\$&'));
  return picomatch(
    globs.flatMap((glob) => (glob === '.' ? '**' : [glob, `${glob}/**`])),
    GLOB_OPTIONS,
  );
}
