import { realpath } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import type { Context } from '../core/context.ts';
import { DeltashipError, hasCode } from '../core/errors.ts';
import { isCheckout, listFoldersUp } from './folders.ts';
import { type GitOptions, runGit } from './run.ts';

/** A git repository on this machine, as it was when it was opened. */
export interface Repository {
  /** The top folder of the checkout, with symbolic links resolved. */
  root: string;
  /** The name of the root folder; for a linked worktree, that of the main checkout. */
  name: string;
  /** The commit that is checked out, unless there is none yet. */
  head: string | undefined;
  shallow: boolean;
  /** Runs git in the root, or in `folder`. Text from a user belongs in `input`, never in `args`. */
  git(args: string[], options?: GitOptions & { folder?: string }): Promise<Buffer>;
}

/** A blob, tree, commit or tag, with its content. */
export interface GitObject {
  id: string;
  type: string;
  bytes: Buffer;
}

/** The hint for a failure that comes from a shallow clone. */
export const DEEPEN_HINT = 'Set "fetch-depth: 0" on actions/checkout, or run "git fetch --unshallow --tags".';

/** Opens the repository that holds `folder`, or gives `undefined` if there is none. */
export async function openRepository(folder: string, context: Context): Promise<Repository | undefined> {
  const start = await realpath(folder);
  const questions = ['--show-toplevel', '--git-dir', '--git-common-dir', '--is-shallow-repository'];
  let answers: Buffer;
  try {
    const args = ['rev-parse', ...questions, '--verify', '--quiet', 'HEAD'];
    answers = await runGit(start, args, context, { mayFindNothing: true });
  } catch (error) {
    if (hasCode(error, 'GIT_FAILED') && error.message.includes('not a git repository (or any')) return undefined;
    if (hasCode(error, 'PROGRAM_MISSING') && !listFoldersUp(start).some(isCheckout)) return undefined;
    throw error;
  }
  const [top = '', gitFolder = '', commonFolder = '', shallow, head] = splitLines(answers);
  const root = resolve(top);
  const common = resolve(start, commonFolder);
  return {
    root,
    name: resolve(start, gitFolder) === common ? basename(root) : mainCheckoutName(common),
    head,
    shallow: shallow === 'true',
    git: (args, options) => runGit(options?.folder ?? root, args, context, options),
  };
}

/** Opens the repository that holds `folder`, and fails if there is none or it has no commit. */
export async function requireRepository(folder: string, context: Context): Promise<Repository & { head: string }> {
  const repository = await openRepository(folder, context);
  if (repository?.head) return { ...repository, head: repository.head };
  throw new DeltashipError(
    'GIT_FAILED',
    `${resolve(folder)} is not in a git repository that has a commit.`,
    'Run it in a clone.',
  );
}

// The shared git folder is shop/.git or, where the repository is bare, shop.git or shop/.bare.
function mainCheckoutName(common: string): string {
  return basename(common).startsWith('.') ? basename(dirname(common)) : basename(common, '.git');
}

/** Splits git's output into lines, and drops the empty ones. */
export function splitLines(output: Buffer): string[] {
  return output.toString().split('\n').filter(Boolean);
}

/** Gives the first line of git's output, or an empty string. */
export function firstLine(output: Buffer): string {
  return splitLines(output)[0] ?? '';
}

/** Reads objects by any name that git knows, in one process. Names go to its input, so none can act as an option. */
export async function readObjects(repository: Repository, names: string[]): Promise<(GitObject | undefined)[]> {
  if (names.length === 0) return [];
  // No ref has a control character, and a line break would make two names of one.
  const input = names.map((name) => `${/\p{Cc}/u.test(name) ? '' : name}\n`).join('');
  const output = await repository.git(['cat-file', '--batch'], { input });
  let offset = 0;
  return names.map(() => {
    const end = output.indexOf('\n', offset);
    const [, id, type, size] = /^([0-9a-f]+) ([a-z]+) (\d+)$/.exec(output.toString('utf8', offset, end)) ?? [];
    offset = end + 1;
    if (!id || !type) return undefined;
    offset += Number(size) + 1;
    return { id, type, bytes: output.subarray(end + 1, offset - 1) };
  });
}

/** Gives the id of the commit that `ref` names, if this clone has it. */
export async function resolveCommit(repository: Repository, ref: string): Promise<string | undefined> {
  const [commit] = await readObjects(repository, [`${ref}^{commit}`]);
  return commit?.id;
}
