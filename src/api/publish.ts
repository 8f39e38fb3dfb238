import type { Context } from '../core/context.ts';
import { publicJob } from '../core/job.ts';
import { openRepository } from '../git/repository.ts';
import { connectGitHub, type GitHubOptions } from '../github/client.ts';
import { checkCanPublish } from '../github/publish.ts';
import type { GitHubReleaseRequest, GitHubReleaseResult } from '../ship/publish/github-release.ts';
import { publishToGitHub } from '../ship/publish/github-release.ts';

/** The options of `publish`. */
export interface PublishToGitHubOptions extends GitHubOptions, GitHubReleaseRequest {}

/** Publishes the artifacts of one version as a GitHub Release. It must run in the checkout. */
export const publish = publicJob(
  async (options: PublishToGitHubOptions, context: Context): Promise<GitHubReleaseResult> => {
    const client = connectGitHub(options, context);
    await checkCanPublish(client);
    return publishToGitHub(client, await openRepository('.', context), options, context);
  },
);
