import { relative, resolve, sep } from 'node:path';
import type { ConfigOptions } from '../config/config.ts';
import type { Context } from '../core/context.ts';
import { DeltashipError, hasCode, IncompleteJobError } from '../core/errors.ts';
import { publicJob } from '../core/job.ts';
import { plural } from '../core/wording.ts';
import { collect, readChunks } from '../io/content.ts';
import { decodeText } from '../io/text.ts';
import { findMarkdownFiles } from '../release-tools/autoversion/markdown-files.ts';
import { type RevisedPage, revisePage } from '../release-tools/autoversion/page.ts';
import { createSearchPattern } from '../release-tools/autoversion/patterns.ts';
import { parseVersionAssignments, readConfiguredVersions } from '../release-tools/autoversion/versions.ts';
import { encodeLike, replaceFiles } from '../release-tools/pins/rewrite.ts';

const MAX_PAGE_BYTES = 20_000_000;

/** The options of `autoversion`. It needs one of `check` and `update`. */
export interface AutoversionOptions extends ConfigOptions {
  /** The files and folders to read, relative to `folder`. Default: `folder` itself. */
  paths?: string[];
  /** The files and folders to leave out, relative to `folder`. */
  exclude?: string[];
  /** Only check that a tag covers every version. */
  check?: boolean;
  /** Check, and also write the new versions. */
  update?: boolean;
  /** The versions to write, each as `COMPONENT=VERSION`. Default: those that the configuration gives. */
  set?: string[];
}

/** What `autoversion` read, rewrote and found wrong. */
export interface AutoversionResult {
  /** The number of files that were read. */
  checked: number;
  /** The components that the AUTOVERSION tags name. */
  components: string[];
  /** The files that were rewritten. */
  updated: string[];
  /** What is wrong in the files. It is empty unless the job fails. */
  problems: { file: string; line: number; message: string }[];
}

/** Checks or updates the versions that Markdown files name, by their AUTOVERSION tags. */
export const autoversion = publicJob(
  async (options: AutoversionOptions, context: Context): Promise<AutoversionResult> => {
    const { log, signal } = context;
    const folder = resolve(options.folder ?? '.');
    const versions = await chooseVersions(options);
    const paths = await findMarkdownFiles(folder, options.paths?.length ? options.paths : ['.'], options.exclude ?? []);
    if (paths.length === 0) log.warn('No Markdown file was found.');

    const problems: AutoversionResult['problems'] = [];
    const actions = new Set<string>();
    const changes: [string, Uint8Array][] = [];
    for (const path of paths) {
      signal?.throwIfAborted();
      const page = await reviseFile(path, versions);
      for (const action of page.actions) actions.add(action);
      for (const { line, message } of page.problems) {
        problems.push({ file: toRelativePath(folder, path), line, message });
        log.error(message, { file: toRelativePath(findAnnotationRoot(path, context) ?? folder, path), line });
      }
      if (page.bytes) changes.push([path, page.bytes]);
    }
    const components = [...actions].filter((action) => action !== 'ignore').sort();
    const result = { checked: paths.length, components, updated: [], problems };
    if (problems.length > 0) {
      const message = `The documents have ${plural(problems.length, 'problem')}${options.update ? ', so none was changed' : ''}.`;
      const hint =
        'Put a tag such as <!--AUTOVERSION: "version %"/ignore--> above each version. See docs/versions-in-files.md.';
      throw new IncompleteJobError(new DeltashipError('AUTOVERSION_FAILED', message, hint), result);
    }
    for (const [component, version] of versions) {
      if (actions.has(component)) {
        if (version.match(createSearchPattern('%', component))?.[0] === version) continue;
        log.warn(`% does not match "${version}", so the next update of ${component} will need a person.`);
      } else if (options.set?.length) {
        const hint = `The tags name: ${components.join(', ') || 'no component'}.`;
        throw new DeltashipError('COMPONENT_UNKNOWN', `No AUTOVERSION tag names "${component}".`, hint);
      }
    }
    await replaceFiles(changes, signal);
    return { ...result, updated: changes.map(([path]) => toRelativePath(folder, path)) };
  },
);

/** Gives the versions to write, by component. A check writes none. */
async function chooseVersions(options: AutoversionOptions): Promise<Map<string, string>> {
  const { check, update, set = [] } = options;
  if (!check === !update) throw new DeltashipError('USAGE', 'One of --check and --update is needed.', 'Give one only.');
  if (update) return set.length > 0 ? parseVersionAssignments(set) : readConfiguredVersions(options);
  if (set.length > 0) throw new DeltashipError('USAGE', '--set does not go with --check.', 'Use --update.');
  return new Map();
}

/** Reads and revises one file, without writing it. The result has `bytes` if the file changes. */
async function reviseFile(
  path: string,
  versions: Map<string, string>,
): Promise<Omit<RevisedPage, 'text'> & { bytes?: Uint8Array }> {
  try {
    const bytes = await collect(readChunks(path), MAX_PAGE_BYTES, 'The file');
    const text = decodeText(bytes, 'The file');
    const page = revisePage(text, versions);
    return page.text === text ? page : { ...page, bytes: encodeLike(bytes, page.text, path) };
  } catch (error) {
    if (!hasCode(error, 'ENCODING_INVALID', 'LIMIT_EXCEEDED')) throw error;
    return { actions: new Set(), problems: [{ line: 1, message: `${error.message} ${error.hint}` }] };
  }
}

/**
 * Gives GitHub's workspace if it holds `path`. GitHub finds an annotation's file from there, whatever folder the step
 * runs in.
 */
function findAnnotationRoot(path: string, { env }: Context): string | undefined {
  return env.GITHUB_WORKSPACE && path.startsWith(resolve(env.GITHUB_WORKSPACE) + sep)
    ? env.GITHUB_WORKSPACE
    : undefined;
}

function toRelativePath(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, '/');
}
