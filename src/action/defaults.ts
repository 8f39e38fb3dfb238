import type { Options } from '../cli/inputs.ts';
import type { Environment } from '../core/context.ts';
import type { ShipOptions } from '../index.ts';
import { hasKeylessIdentity } from '../sigstore/signer.ts';
import { createNumberedBuildId } from '../version/build-id.ts';
import { parseReleaseTag } from '../version/version.ts';
import type { WorkflowEvent } from './event.ts';

/** The options that bear on which tag is built. */
type TagChoice = Pick<ShipOptions, 'tag' | 'tagPrefix' | 'release'>;

const COMMANDS_WITH_TAG = ['ship', 'plan', 'publish'];

/** Gives the defaults that follow from the workflow's run, such as that a release tag makes a release. */
export function inferRunDefaults(
  command: string,
  chosen: TagChoice,
  { event, env, buildId }: { event: WorkflowEvent; env: Environment; buildId: string | undefined },
): Options {
  // Running the workflow is the consent.
  if (command === 'tag') return { yes: true };
  if (!COMMANDS_WITH_TAG.includes(command)) return {};
  const isOurs = (tag: string | undefined): boolean => parseReleaseTag(tag ?? '', chosen.tagPrefix) !== undefined;
  const release = chosen.release ?? isOurs(chosen.tag ?? event.tag);
  const version = release ? { release, tag: isOurs(event.tag) ? event.tag : undefined } : { release, buildId };
  return command === 'ship' ? { ...version, explain: true, sigstore: isSigningTheDefault(event, env) } : version;
}

/**
 * Says why a command has nothing to do, if the run is for a tag that is no release of this application. The input
 * `release: true` overrules that, unless the tag lacks the prefix and so is another application's.
 */
export function findReasonToSkip(
  command: string,
  { tag: givenTag, tagPrefix, release }: TagChoice,
  event: WorkflowEvent,
): string | undefined {
  // On a branch, a caller may give the branch's name as the tag.
  const tag = event.tag || release ? (givenTag ?? event.tag) : undefined;
  if (command === 'plan' || !COMMANDS_WITH_TAG.includes(command) || !tag) return undefined;
  if (parseReleaseTag(tag, tagPrefix) || (release && !tagPrefix)) return undefined;
  const form = tagPrefix ? `${JSON.stringify(tagPrefix)} and a version` : 'a version, such as v1.2.3';
  return `Nothing is done for the tag ${JSON.stringify(tag)}. A release tag is ${form}; see tag-prefix.`;
}

/** Creates a build ID that orders the runs of one workflow on one branch, so that an older one undoes no newer one. */
export function createRunBuildId(env: Environment): string {
  const series = [env.GITHUB_REPOSITORY_ID, env.GITHUB_REPOSITORY, env.GITHUB_WORKFLOW_REF, env.GITHUB_REF];
  return createNumberedBuildId(JSON.stringify(series), Number(env.GITHUB_RUN_NUMBER) || 0);
}

/**
 * Says whether to sign with Sigstore unasked. Signing publishes the repository's name, so it is the default only where
 * that is known to be public already.
 */
function isSigningTheDefault({ isPublicRepository }: WorkflowEvent, env: Environment): boolean {
  const isGitHubsOwn = (env.GITHUB_SERVER_URL ?? 'https://github.com') === 'https://github.com';
  return isGitHubsOwn && hasKeylessIdentity(env) && isPublicRepository;
}
