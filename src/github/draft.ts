import * as z from 'zod/mini';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { formatBytes } from '../core/wording.ts';
import { fileContent, withProgress } from '../io/content.ts';
import type { GitHubConnection } from './connection.ts';
import { type AssetReply, assetSchema, githubReleaseSchema, parseAssetSha256, type ReleaseReply } from './schemas.ts';

/** A file on disk that is to become an asset of a release. */
export interface LocalAsset {
  name: string;
  path: string;
  size: number;
  sha256: string;
  /** Set where building again gives other bytes, as for a Sigstore bundle or an ECDSA signature. */
  mayDiffer?: boolean;
}

/** The mark in a draft's text until it is published. It tells our draft from one that a person is writing. */
const DRAFT_MARK = '<!-- deltaship draft -->';
const DRAFT_NOTES = `${DRAFT_MARK}\nThe files of this release are being uploaded. If the job has failed, run it again.`;

/** Gives our draft for the tag, old or new, or else the tag's release if it has been published meanwhile. */
export function openDraft(
  connection: GitHubConnection,
  tag: string,
  commit: string,
  name: string,
): Promise<ReleaseReply> {
  return connection.retry(async () => {
    // Only the list shows drafts.
    const all = await connection.call(z.array(githubReleaseSchema), async (api, at) => ({
      data: await api.paginate(api.repos.listReleases, { ...at, per_page: 100 }),
    }));
    const tagged = all.filter((release) => release.tag_name === tag);
    const found = tagged.find(({ draft }) => !draft) ?? tagged.findLast(({ body }) => body?.includes(DRAFT_MARK));
    if (found) return found;
    if (tagged[0]) {
      const message = `${tag} has a draft release that deltaship did not make: ${tagged[0].html_url}.`;
      throw new DeltashipError(
        'GITHUB_FAILED',
        message,
        'Delete that draft or change its tag, then run the job again.',
      );
    }
    return connection.call(githubReleaseSchema, (api, at) =>
      api.repos.createRelease({ ...at, tag_name: tag, target_commitish: commit, name, body: DRAFT_NOTES, draft: true }),
    );
  });
}

/** Makes the draft hold these assets and no others. */
export async function fillDraft(
  connection: GitHubConnection,
  draft: ReleaseReply,
  assets: LocalAsset[],
  context: Context,
): Promise<void> {
  const removeAll = async (stored: AssetReply[]): Promise<void> => {
    for (const { id } of stored) {
      await connection.call(z.unknown(), (api, at) => api.repos.deleteReleaseAsset({ ...at, asset_id: id }));
    }
  };
  // With no digest, a file of the same size may still be from another build, so it is sent again.
  const isCurrent = (stored: AssetReply): boolean =>
    parseAssetSha256(stored) !== undefined && assets.some((asset) => isCopyOf(asset, stored));
  const kept = await connection.retry(async () => {
    const stored = await listAssets(connection, draft);
    await removeAll(stored.filter((each) => !isCurrent(each)));
    return stored.filter(isCurrent);
  });
  for (const asset of assets) {
    if (kept.some(({ name }) => name === asset.name)) continue;
    await connection.retry(async (attempt) => {
      const left =
        attempt.number > 1 ? (await listAssets(connection, draft)).filter(({ name }) => name === asset.name) : [];
      if (left.some(isCurrent)) return;
      await removeAll(left);
      await upload(connection, draft, asset, context);
    });
    context.log.info(`Uploaded ${asset.name} (${formatBytes(asset.size)}) to GitHub.`);
  }
}

/** Throws unless the draft holds these assets and no others. */
export async function checkDraft(
  connection: GitHubConnection,
  draft: ReleaseReply,
  assets: LocalAsset[],
): Promise<void> {
  const stored = await listAssets(connection, draft);
  const wrong =
    assets.find((asset) => !stored.some((each) => isCopyOf(asset, each))) ??
    stored.find(({ name }) => !assets.some((asset) => asset.name === name));
  if (!wrong) return;
  const message = `The draft of ${draft.tag_name} differs from what was built, in ${wrong.name}. It was not published.`;
  throw new DeltashipError('GITHUB_FAILED', message, 'Run the job again, with no other job publishing this tag.');
}

function isCopyOf({ name, size, sha256 }: LocalAsset, stored: AssetReply): boolean {
  const isWhole = stored.state === 'uploaded' && stored.size === size;
  return isWhole && stored.name === name && (parseAssetSha256(stored) ?? sha256) === sha256;
}

function listAssets(connection: GitHubConnection, { id }: ReleaseReply): Promise<AssetReply[]> {
  return connection.call(z.array(assetSchema), async (api, at) => ({
    data: await api.paginate(api.repos.listReleaseAssets, { ...at, release_id: id, per_page: 100 }),
  }));
}

async function upload(
  connection: GitHubConnection,
  draft: ReleaseReply,
  asset: LocalAsset,
  { log }: Context,
): Promise<void> {
  const { name, path, size } = asset;
  const url = new URL(draft.upload_url.replace(/\{.*/, ''), connection.url);
  url.searchParams.set('name', name);
  const body = withProgress(fileContent(path, size), `Uploading ${name}`, log);
  const headers = { accept: 'application/vnd.github+json', 'content-type': 'application/octet-stream' };
  await connection.json(assetSchema, { method: 'POST', url, headers, body });
}
