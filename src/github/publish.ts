import { stat } from 'node:fs/promises';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { formatBytes } from '../core/wording.ts';
import { addToRelease, planAdditions, type ReleaseContents } from './additions.ts';
import { type LocalAsset, removeDamagedAssets, storeAssets } from './assets.ts';
import type { GitHubClient } from './client.ts';
import { type DraftFields, deleteDraft, findAnyRelease, isOwnDraft, openRelease, readAddedNotes } from './draft.ts';
import { getErrorReply } from './errors.ts';
import { githubReleaseSchema, type ReleaseReply } from './schemas.ts';

/** A GitHub release that is to be published. */
export interface Publication extends ReleaseContents {
  tag: string;
  /** The commit at which the tag is made, if GitHub does not have the tag yet. */
  commit: string;
  name: string;
  notes: string;
  prerelease: boolean;
  /**
   * Says whether this release takes the place of the one now marked as the latest. It is not asked if there is none.
   */
  isLatest(currentLatestTag: string): boolean;
  /** Says whether a file in our draft is what an earlier build left there, to be removed. */
  supersedes?(name: string): boolean;
}

const MAX_ASSETS = 1000;
const ASSET_SIZE_LIMIT = 2 ** 31;
const MAX_NAME_LENGTH = 255;
const MAX_NOTES_LENGTH = 125_000;

/** Turns a file's name into one that GitHub will not rewrite. */
export function toAssetName(fileName: string): string {
  const plain = fileName.replace(/[^\w.-]/gu, '_').replace(/\.{2,}/g, '.');
  return plain.replace(/^\.|\.$/g, '_');
}

/**
 * Checks, before a long build, that there is a token and that it sees the repository. Whether a token may write shows
 * only once it tries.
 */
export async function checkCanPublish(client: GitHubClient): Promise<void> {
  requireToken(client);
  await client.checkRepository();
}

/** Throws if these files could not become part of a tag's release. It changes nothing. */
export async function checkRelease(client: GitHubClient, tag: string, contents: ReleaseContents): Promise<void> {
  await checkAssets(contents.assets);
  const release = await client.connection.retry(() => findAnyRelease(client.connection, tag));
  if (release && !isOwnDraft(release)) await planAdditions(client, release, contents);
}

/**
 * Makes sure that the tag has one release with these assets. One that is made here is a draft until all are there.
 * Someone else's draft is theirs to publish, and `draft` says so.
 */
export async function publishRelease(
  client: GitHubClient,
  publication: Publication,
  context: Context,
): Promise<{ url: string; draft?: true }> {
  const { tag, commit, name, assets } = publication;
  const { connection } = client;
  requireToken(client);
  await checkAssets(assets);
  // GitHub refuses a target whose workflow files differ from the default branch's, even where it has no use for it.
  const fields = { tag_name: tag, name, ...(!(await client.hasTag(tag)) && { target_commitish: commit }) };
  let release = await openRelease(connection, fields);
  if (isOwnDraft(release)) {
    const draft = release;
    await storeAssets(connection, draft, publication, context);
    release = await publishDraft(client, draft, fields, publication);
    if (release.id === draft.id) {
      context.log.info(`Published the release ${tag}: ${release.html_url}`);
      return { url: release.html_url };
    }
    await deleteDraft(connection, draft);
  }
  await addToRelease(client, release, publication, context);
  if (!release.draft) return { url: release.html_url };
  context.log.warn(
    `The release ${tag} is still a draft, as deltaship did not make it. Publish it: ${release.html_url}`,
  );
  return { url: release.html_url, draft: true };
}

/** Publishes our draft, and gives the tag's release. That is another one if someone else was faster. */
async function publishDraft(
  client: GitHubClient,
  draft: ReleaseReply,
  fields: DraftFields,
  publication: Publication,
): Promise<ReleaseReply> {
  const { tag, notes, prerelease, assets } = publication;
  const { connection } = client;
  const latest = prerelease ? undefined : await client.findLatestRelease();
  const isLatest = !prerelease && (!latest || publication.isLatest(latest.tag));
  const [damaged] = await connection.retry(() => removeDamagedAssets(connection, draft, assets));
  if (damaged) {
    const message = `The draft of ${tag} differs from what was built, in ${damaged}. It was not published.`;
    throw new DeltashipError('GITHUB_FAILED', message, 'Run the job again, with no other job publishing that file.');
  }
  try {
    return await connection.retry(async () => {
      // After a lost reply it may be published already, and so immutable.
      const now = await connection.call(githubReleaseSchema, (api, at) =>
        api.repos.getRelease({ ...at, release_id: draft.id }),
      );
      if (!now.draft) return now;
      const body = shortenNotes([readAddedNotes(now), notes].filter(Boolean).join('\n\n'));
      const changes = { ...fields, body, prerelease, draft: false, make_latest: `${isLatest}` as const };
      return connection.call(githubReleaseSchema, (api, at) =>
        api.repos.updateRelease({ ...at, release_id: draft.id, ...changes }),
      );
    });
  } catch (error) {
    if (getErrorReply(error)?.status !== 422) throw error;
    const other = await connection.retry(() => findAnyRelease(connection, tag));
    if (!other || other.draft) throw error;
    return other;
  }
}

function shortenNotes(notes: string): string {
  return notes.length > MAX_NOTES_LENGTH ? `${notes.slice(0, MAX_NOTES_LENGTH - 1).replace(/\p{Cs}$/u, '')}…` : notes;
}

function requireToken({ hasToken, repository }: GitHubClient): void {
  if (hasToken) return;
  const hint = 'Set GITHUB_TOKEN to a token with the permission "contents: write".';
  throw new DeltashipError('USAGE', `Publishing a release of ${repository} needs a GitHub token.`, hint);
}

async function checkAssets(assets: LocalAsset[]): Promise<void> {
  if (assets.length > MAX_ASSETS) {
    const message = `The release has ${assets.length} files, and GitHub takes at most ${MAX_ASSETS}.`;
    throw new DeltashipError('LIMIT_EXCEEDED', message, 'Build for fewer platforms or bases in one release.');
  }
  const names = new Set<string>();
  for (const { name, path, size } of assets) {
    if (size === 0 || size >= ASSET_SIZE_LIMIT) {
      const message = `${name} is ${formatBytes(size)}, and GitHub takes only files that are under 2 GiB and not empty.`;
      throw new DeltashipError('LIMIT_EXCEEDED', message, 'Make the images smaller, or publish no GitHub Release.');
    }
    if (!name || name !== toAssetName(name) || name.length > MAX_NAME_LENGTH) {
      const hint = `Use at most ${MAX_NAME_LENGTH} letters, digits, hyphens, underscores and single inner dots.`;
      throw new DeltashipError('USAGE', `GitHub would not keep the file name ${JSON.stringify(name)}.`, hint);
    }
    if (names.has(name.toLowerCase())) {
      throw new DeltashipError('USAGE', `Two files of the release are named ${name}.`, 'Give each a name of its own.');
    }
    names.add(name.toLowerCase());
    // Found while sending, a missing or changed file would pass for a fault of the network.
    if ((await stat(path)).size !== size) {
      throw new DeltashipError('FILE_SYSTEM', `${path} changed before it was uploaded.`, 'Run the job again.');
    }
  }
}
