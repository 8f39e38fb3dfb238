import { simpleGit } from 'simple-git';
import type { Context, Environment } from '../core/context.ts';
import { DeltashipError, errorMessage } from '../core/errors.ts';
import { createWorkspaceTrust } from './workspace-trust.ts';

/** The options for one run of git. */
export interface GitOptions {
  /** The text for its standard input. */
  input?: string;
  /** Takes status 1 for success, as some commands use it to say that they found nothing. */
  mayFindNothing?: boolean;
}

// simple-git refuses these unless they are allowed by name. Most would point git away from the folder that we name.
const GUARDED_VARIABLE = /^(GIT_.*|EDITOR|PAGER|PREFIX|SSH_ASKPASS|VISUAL)$/i;
// These say where settings are, how far up a repository is looked for, who commits, and how to reach a remote.
const KEPT_VARIABLE =
  /^GIT_(CONFIG_(GLOBAL|SYSTEM|NOSYSTEM|COUNT|KEY_\d+|VALUE_\d+)|CEILING_DIRECTORIES|DISCOVERY_ACROSS_FILESYSTEM|(AUTHOR|COMMITTER)_\w+|SSH(_COMMAND)?|ASKPASS|SSL_\w+)$/;

/**
 * Runs git in `folder` and gives its output. simple-git waits 50 ms after a command that prints nothing,
 * so callers choose forms that always print.
 */
export async function runGit(
  folder: string,
  args: string[],
  context: Context,
  { input, mayFindNothing }: GitOptions = {},
): Promise<Buffer> {
  const env = createGitEnvironment({ ...context.env, ...(await createWorkspaceTrust(folder, context.env)) });
  let result: { exitCode: number; stdOut: Buffer[]; stdErr: Buffer[] } | undefined;
  let problem = '';
  try {
    await simpleGit({
      baseDir: folder,
      abort: context.signal,
      // These come from the user's own environment.
      unsafe: { allowUnsafeSshCommand: true, allowUnsafeAskPass: true },
      allowEnvironment: Object.keys(env),
      allowConfig: Object.entries(env).flatMap(([name, key]) => (name.startsWith('GIT_CONFIG_KEY_') && key) || []),
      // By default a command counts as done 50 ms after it exits, which cuts its output short on a busy machine.
      completion: { onClose: true, onExit: false },
      input: () => input,
      // Keeps the bytes and the status, which `raw` does not give.
      errors: (_error, finished) => {
        result = finished;
        return undefined;
      },
    })
      .env(env)
      .raw(args);
  } catch (error) {
    problem = errorMessage(error);
  }
  context.signal?.throwIfAborted();
  if (result?.exitCode === 0 || (result?.exitCode === 1 && mayFindNothing)) return Buffer.concat(result.stdOut);
  if (result) problem = Buffer.concat(result.stdErr).toString() || `it ended with status ${result.exitCode}`;
  throw createGitError(folder, args, problem);
}

function createGitEnvironment(env: Environment): Environment {
  const kept = Object.entries(env).filter(
    ([name, value]) => value !== undefined && (KEPT_VARIABLE.test(name) || !GUARDED_VARIABLE.test(name)),
  );
  // Failures are told apart by their English text.
  return { ...Object.fromEntries(kept), LC_ALL: 'C', GIT_TERMINAL_PROMPT: '0' };
}

function createGitError(folder: string, args: string[], output: string): DeltashipError {
  const command = args.find((arg) => !arg.startsWith('-'));
  // A remote's address may hold a token.
  const problem = output.replace(/(:\/\/)[^/\s]+@/g, '$1***@');
  if (problem.includes('spawn git ENOENT')) {
    const message = `git is needed to read the repository of ${folder}, and is not on the PATH.`;
    return new DeltashipError('PROGRAM_MISSING', message, 'Install git.');
  }
  const foreign = /(?:dubious ownership in repository at |unsafe repository \()'(.*)'/.exec(problem)?.[1];
  if (foreign) {
    const message = `git refuses to read ${foreign}, which belongs to another user.`;
    const hint = `Run as its owner or, if you trust it, run: git config --global --add safe.directory "${foreign}"`;
    return new DeltashipError('GIT_FAILED', message, hint);
  }
  const message = `git ${command} failed in ${folder}: ${problem.trim().replace(/\s*\n\s*/g, '; ')}`;
  return new DeltashipError('GIT_FAILED', message, 'Check that "git status" works there, or clone it again.');
}
