import { readFile } from 'node:fs/promises';
import * as z from 'zod/mini';
import type { Environment } from '../core/context.ts';
import { hasKeylessIdentity } from '../sigstore/signer.ts';
import { parseReleaseTag } from '../version/version.ts';

const eventSchema = z.object({ repository: z.object({ private: z.boolean() }) });

/** Reads the defaults that follow from the workflow's run, such as that a pushed tag is a release. */
export async function readWorkflowDefaults(
  command: string,
  given: { tagPrefix?: string },
  env: Environment,
): Promise<object> {
  // Running the workflow is the consent.
  if (command === 'tag') return { yes: true };
  if (!['ship', 'plan', 'publish'].includes(command)) return {};
  const isTag = env.GITHUB_REF_TYPE === 'tag';
  const pushed = isTag ? env.GITHUB_REF_NAME || env.GITHUB_REF?.replace('refs/tags/', '') : undefined;
  // With a prefix, a tag that lacks it is another application's release.
  const isOurs = !given.tagPrefix || !pushed || parseReleaseTag(pushed, given.tagPrefix) !== undefined;
  const release = { release: isTag && isOurs, tag: isOurs ? pushed : undefined };
  return command === 'ship' ? { ...release, explain: true, sigstore: await isSigningTheDefault(env) } : release;
}

/**
 * Says whether to sign with Sigstore unasked. Signing publishes the repository's name, so it is the default only where
 * that is known to be public already.
 */
async function isSigningTheDefault(env: Environment): Promise<boolean> {
  const isGitHubsOwn = (env.GITHUB_SERVER_URL ?? 'https://github.com') === 'https://github.com';
  if (!isGitHubsOwn || !hasKeylessIdentity(env) || !env.GITHUB_EVENT_PATH) return false;
  const event = await readFile(env.GITHUB_EVENT_PATH, 'utf8')
    .then(JSON.parse)
    .catch(() => undefined);
  return eventSchema.safeParse(event).data?.repository.private === false;
}

/** Creates the variables that make the workflow's actor git's author. A runner's git has none, and a tag needs one. */
export function createGitIdentity({ GITHUB_ACTOR: actor = 'github-actions' }: Environment): Environment {
  const email = `${actor}@users.noreply.github.com`;
  return { GIT_AUTHOR_NAME: actor, GIT_AUTHOR_EMAIL: email, GIT_COMMITTER_NAME: actor, GIT_COMMITTER_EMAIL: email };
}
