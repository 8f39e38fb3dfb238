import { stat } from 'node:fs/promises';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { formatBytes } from '../core/wording.ts';
import type { GitHubClient, GitHubRelease } from './client.ts';
import { checkDraft, fillDraft, type LocalAsset, openDraft } from './draft.ts';
import { githubReleaseSchema, type ReleaseReply } from './schemas.ts';

/** A GitHub release that is to be published. */
export interface Publication {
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
  assets: LocalAsset[];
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

/** Makes sure that the tag has one published release with these assets. Until all are there, it is a draft. */
export async function publishRelease(
  client: GitHubClient,
  publication: Publication,
  context: Context,
): Promise<{ url: string }> {
  const { tag, commit, name, assets } = publication;
  requireToken(client);
  await checkAssets(assets);
  const existing = await client.findRelease(tag);
  if (existing) {
    checkPublished(existing, assets);
    context.log.info(`GitHub already has the release ${tag}: ${existing.url}`);
    return { url: existing.url };
  }
  const draft = await openDraft(client.connection, tag, commit, name);
  if (!draft.draft) {
    const message = `${tag} was published by someone else just now.`;
    throw new DeltashipError('GITHUB_FAILED', message, 'Run the job again, to compare that release with this build.');
  }
  await fillDraft(client.connection, draft, assets, context);
  const { html_url: url } = await publishDraft(client, draft, publication);
  context.log.info(`Published the release ${tag}: ${url}`);
  return { url };
}

async function publishDraft(
  client: GitHubClient,
  draft: ReleaseReply,
  publication: Publication,
): Promise<ReleaseReply> {
  const { tag, commit, name, notes, prerelease, assets } = publication;
  const { connection } = client;
  const latest = prerelease ? undefined : await client.findLatestRelease();
  const isLatest = !prerelease && (!latest || publication.isLatest(latest.tag));
  const body =
    notes.length > MAX_NOTES_LENGTH ? `${notes.slice(0, MAX_NOTES_LENGTH - 1).replace(/\p{Cs}$/u, '')}…` : notes;
  const fields = { tag_name: tag, target_commitish: commit, name, body, prerelease, draft: false };
  return connection.retry(async () => {
    await checkDraft(connection, draft, assets);
    // After a lost reply it may be published already, and so immutable.
    const now = await connection.call(githubReleaseSchema, (api, at) =>
      api.repos.getRelease({ ...at, release_id: draft.id }),
    );
    if (!now.draft) return now;
    return connection.call(githubReleaseSchema, (api, at) =>
      api.repos.updateRelease({ ...at, release_id: draft.id, ...fields, make_latest: `${isLatest}` }),
    );
  });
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

function checkPublished({ tag, url, assets: published }: GitHubRelease, assets: LocalAsset[]): void {
  for (const { name, size, sha256, mayDiffer } of assets) {
    const stored = published.find((each) => each.name === name);
    if (stored && (mayDiffer || (stored.size === size && (stored.sha256 ?? sha256) === sha256))) continue;
    const difference = stored ? `with other content in ${name}` : `without ${name}`;
    const hint = 'A published release is never changed. Release this build under a new tag.';
    throw new DeltashipError('GITHUB_FAILED', `The release ${tag} is already published, ${difference}: ${url}.`, hint);
  }
}
