import * as z from 'zod/mini';
import type { Context } from '../core/context.ts';
import { formatBytes } from '../core/wording.ts';
import { fileContent, withProgress } from '../io/content.ts';
import type { GitHubConnection } from './connection.ts';
import { type AssetReply, assetSchema, parseAssetSha256, type ReleaseReply } from './schemas.ts';

/** A file on disk that is to become an asset of a release. */
export interface LocalAsset {
  name: string;
  path: string;
  size: number;
  sha256: string;
  /** Set where building again gives other bytes, as for a Sigstore bundle. */
  mayDiffer?: boolean;
  /** Set for a sidecar that earlier releases lack, so that one which cannot take it need not fail. */
  isOptional?: boolean;
}

/** A file, and the sidecars that describe its bytes. Their names extend its own, as `a.mender.sha256` does. */
export interface AssetGroup {
  file: LocalAsset;
  sidecars: LocalAsset[];
}

/** Sorts assets into files and their sidecars. */
export function groupAssets(assets: LocalAsset[]): AssetGroup[] {
  const isSidecar = (asset: LocalAsset, file: LocalAsset): boolean => asset.name.startsWith(`${file.name}.`);
  return assets
    .filter((asset) => !assets.some((file) => isSidecar(asset, file)))
    .map((file) => ({ file, sidecars: assets.filter((asset) => isSidecar(asset, file)) }));
}

/**
 * Makes a release hold these assets, in place of any of the same names and of those that `supersedes` accepts. A file
 * goes after its sidecars, so that nobody finds it without them.
 */
export async function storeAssets(
  connection: GitHubConnection,
  release: ReleaseReply,
  { assets, supersedes }: { assets: LocalAsset[]; supersedes?: (name: string) => boolean },
  context: Context,
): Promise<void> {
  // With no digest, a file of the same size may still be from another build, so it is sent again.
  const isCurrent = (stored: AssetReply): boolean =>
    parseAssetSha256(stored) !== undefined && assets.some((asset) => isCopyOf(asset, stored));
  const isOurs = ({ name }: AssetReply): boolean => supersedes?.(name) || assets.some((asset) => asset.name === name);
  const kept = await connection.retry(async () => {
    const stored = (await listAssets(connection, release)).filter(isOurs);
    await removeAssets(
      connection,
      stored.filter((each) => !isCurrent(each)),
    );
    return stored.filter(isCurrent);
  });
  for (const asset of groupAssets(assets).flatMap(({ file, sidecars }) => [...sidecars, file])) {
    if (kept.some(({ name }) => name === asset.name)) continue;
    await connection.retry(async (attempt) => {
      const left =
        attempt.number > 1 ? (await listAssets(connection, release)).filter(({ name }) => name === asset.name) : [];
      if (left.some(isCurrent)) return;
      await removeAssets(connection, left);
      await upload(connection, release, asset, context);
    });
    context.log.info(`Uploaded ${asset.name} (${formatBytes(asset.size)}) to GitHub.`);
  }
}

/** Lists the names of those of `assets` that a release does not hold as they were built, and removes its copies. */
export async function removeDamagedAssets(
  connection: GitHubConnection,
  release: ReleaseReply,
  assets: LocalAsset[],
): Promise<string[]> {
  const stored = await listAssets(connection, release);
  const damaged = assets.filter((asset) => !stored.some((each) => isCopyOf(asset, each))).map(({ name }) => name);
  await removeAssets(
    connection,
    stored.filter(({ name }) => damaged.includes(name)),
  );
  return damaged;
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

async function removeAssets(connection: GitHubConnection, stored: AssetReply[]): Promise<void> {
  for (const { id } of stored) {
    await connection.call(z.unknown(), (api, at) => api.repos.deleteReleaseAsset({ ...at, asset_id: id }));
  }
}

async function upload(
  connection: GitHubConnection,
  release: ReleaseReply,
  asset: LocalAsset,
  { log }: Context,
): Promise<void> {
  const { name, path, size } = asset;
  const url = new URL(release.upload_url.replace(/\{.*/, ''), connection.url);
  url.searchParams.set('name', name);
  const body = withProgress(fileContent(path, size), `Uploading ${name}`, log);
  const headers = { accept: 'application/vnd.github+json', 'content-type': 'application/octet-stream' };
  await connection.json(assetSchema, { method: 'POST', url, headers, body });
}
