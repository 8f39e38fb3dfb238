import { type ArtifactHead, readArtifactHead } from '../../artifact/reader.ts';
import { hasCode } from '../../core/errors.ts';
import { createReleaseConflict } from '../../github/additions.ts';
import type { GitHubAsset, GitHubClient, GitHubRelease } from '../../github/client.ts';
import { readChunks } from '../../io/content.ts';
import { findRecordInMetaData, type ReleaseRecord } from '../../payload/record.ts';
import { hasSameSigner, installsTheSame, isSameBuild } from './same-build.ts';

/** An artifact that is to be part of a GitHub Release, under the name `asset`. */
export interface ReleaseFile {
  asset: string;
  path: string;
  size: number;
  sha256: string;
  record: ReleaseRecord;
}

/**
 * Names those of `files` whose build a GitHub Release holds already, and throws if it holds another build for the same
 * devices. Which deltas a job builds depends on the fleet, so any artifact of the same build stands for a delta.
 */
export async function matchReleasedBuilds(
  client: GitHubClient,
  release: GitHubRelease,
  files: ReleaseFile[],
): Promise<string[]> {
  const own = await Promise.all(
    files.map(async (file) => ({ ...file, head: await readArtifactHead(readChunks(file.path), file.path) })),
  );
  const matched = new Set<string>();
  for (const stored of release.assets) {
    if (!stored.name.endsWith('.mender') && !own.some(({ asset }) => asset === stored.name)) continue;
    const theirs = own.find(({ sha256 }) => sha256 === stored.sha256)?.head ?? (await readHead(client, stored));
    const record = findRecordInMetaData(theirs?.metaData);
    if (!theirs || !record) continue;
    for (const { asset, head, record: ours } of own) {
      const isNamesake = asset === stored.name;
      const isRelated = (['name', 'version', 'platform'] as const).every((key) => ours[key] === record[key]);
      if (!isRelated || !head.deviceTypes.some((type) => theirs.deviceTypes.includes(type))) continue;
      const isSame =
        isNamesake && !ours.base
          ? isSameBuild(head, theirs)
          : installsTheSame(ours, record) && hasSameSigner(head, theirs);
      if (!isSame) throw createReleaseConflict(release, stored.name);
      if (isNamesake || ours.base) matched.add(asset);
    }
  }
  return [...matched];
}

/** Reads the start of an asset, unless it is no artifact that can be read. */
function readHead(client: GitHubClient, asset: GitHubAsset): Promise<ArtifactHead | undefined> {
  return readArtifactHead(client.download(asset), asset.name).catch((error) =>
    hasCode(error, 'ARTIFACT_INVALID', 'COMPRESSION_INVALID', 'LIMIT_EXCEEDED') ? undefined : Promise.reject(error),
  );
}
