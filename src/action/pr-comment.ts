import type { Context } from '../core/context.ts';
import { asDeltashipError, IncompleteJobError } from '../core/errors.ts';
import type { LineLogger } from '../core/line-logger.ts';
import { connectGitHub } from '../github/client.ts';
import { readCaCertificate } from '../http/ca-certificate.ts';
import type { ShipOptions, ShipResult } from '../index.ts';
import { formatComment } from './comment/body.ts';
import type { CommentChange } from './comment/thread.ts';
import { type PullRequest, readEvent } from './event.ts';
import { redactData } from './redact.ts';

type CommentContext = Context & { log: LineLogger };

const CHANGE_PHRASES: Record<CommentChange, string> = {
  created: 'was made',
  updated: 'was updated',
  unchanged: 'is up to date',
  outdated: 'is from a later run, and stays as it is',
};

/**
 * Runs `job` so that it compares its build with the last release, and puts that into a comment on the pull request. A
 * job that fails after it has measured comments too. The summary has the same, so no failure to comment is fatal.
 */
export async function withPullRequestComment(
  options: ShipOptions,
  context: CommentContext,
  job: (options: ShipOptions) => Promise<unknown>,
): Promise<unknown> {
  const { log, env } = context;
  const { pullRequest } = await readEvent(env);
  if (!pullRequest || options.dryRun) {
    log.info(`No comment is made, as this ${pullRequest ? 'is a dry run' : 'run is not for a pull request'}.`);
    return job(options);
  }
  const comment = (result: ShipResult): Promise<void> =>
    saveComment(result, pullRequest, options, context).catch((thrown) => {
      const { message, hint } = asDeltashipError(thrown);
      log.warn(`No comment was made, so the sizes are only in the job summary. ${message} ${hint}`);
    });
  // A pull request often has no Mender token, and then the last release's record may be only on GitHub.
  const githubRepository = options.githubRepository ?? env.GITHUB_REPOSITORY;
  try {
    const result = await job({ ...options, githubRepository, compare: true });
    await comment(result as ShipResult);
    return result;
  } catch (error) {
    if (error instanceof IncompleteJobError && error.result.comparison) await comment(error.result);
    else log.info('No comment is made, as the job failed before it knew the size.');
    throw error;
  }
}

async function saveComment(
  result: ShipResult,
  pullRequest: PullRequest,
  { githubToken, githubApiUrl, caCert }: ShipOptions,
  context: CommentContext,
): Promise<void> {
  const { log, env } = context;
  // The pull request is in the workflow's repository, whichever one holds the releases.
  const client = connectGitHub({ githubToken, githubApiUrl }, context, { ca: await readCaCertificate(caCert) });
  if (!client.hasToken)
    return log.warn('No comment was made, as github-token is empty. The job summary has the sizes.');
  const { CommentThread } = await import('./comment/thread.ts');
  const comment = formatComment(redactData(result, log.redact), pullRequest, env);
  const change = await new CommentThread(client, pullRequest.number).save(comment);
  log.info(`The comment on pull request ${pullRequest.number} ${CHANGE_PHRASES[change]}.`);
}
