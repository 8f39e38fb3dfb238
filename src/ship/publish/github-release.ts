import { stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename } from 'node:path';
import { listArtifactFiles } from '../../artifact/files.ts';
import { readArtifactHead } from '../../artifact/reader.ts';
import { formatChecksumLine, sidecarPaths } from '../../artifact/sidecars.ts';
import type { Context } from '../../core/context.ts';
import { DeltashipError } from '../../core/errors.ts';
import type { Repository } from '../../git/repository.ts';
import type { GitHubClient, GitHubRelease } from '../../github/client.ts';
import type { LocalAsset } from '../../github/draft.ts';
import { publishRelease, toAssetName } from '../../github/publish.ts';
import { memoryContent, readChunks } from '../../io/content.ts';
import { unlessMissing, writeChunks } from '../../io/files.ts';
import { hashChunks } from '../../io/hash.ts';
import type { Scratch } from '../../io/scratch.ts';
import { withScratch } from '../../io/scratch.ts';
import { inspectArtifact } from '../../payload/inspect.ts';
import type { ReleaseRecord } from '../../payload/record.ts';
import { findNearestTag, listCommitsSince, listReleaseTags } from '../../version/release-tags.ts';
import { compareVersions, isNewerRelease, parseReleaseTag, parseVersion } from '../../version/version.ts';
import { toUnreadableEntry } from '../base/errors.ts';
import { listReleasedArtifacts } from '../base/github.ts';
import { writeReleaseNotes } from './release-notes.ts';
import { isSameBuild } from './same-build.ts';

/** What to publish as a GitHub Release. */
export interface GitHubReleaseRequest {
  /** The artifacts of one release, for any number of platforms. The bundle and provenance beside one go with it. */
  files: string[];
  /** Default: the release tag of the artifacts' version. */
  tag?: string;
  tagPrefix?: string;
}

/** A published GitHub Release, as `publish --json` prints it. */
export interface GitHubReleaseResult {
  tag: string;
  url: string;
}

/**
 * Publishes artifacts as the GitHub Release of their version, each with a checksum file, and with notes from git and
 * from their records. If that release exists, it only checks that the full artifacts are the same. It fails outside a
 * git repository.
 */
export async function publishToGitHub(
  client: GitHubClient,
  repository: Repository | undefined,
  request: GitHubReleaseRequest,
  context: Context,
): Promise<GitHubReleaseResult> {
  const { tagPrefix = '' } = request;
  const artifacts = await readReleaseFiles(await listArtifactFiles(request.files));
  const version = parseVersion(artifacts[0]?.record.version ?? '');
  if (!version || !repository?.head)
    throw new DeltashipError(
      'USAGE',
      'A GitHub Release needs a release build, and its git checkout.',
      'Build with --release, in the repository.',
    );
  const tags = await listReleaseTags(repository, tagPrefix);
  const own = tags.find((each) => (request.tag ? each.name === request.tag : each.version.text === version.text));
  const tag = request.tag ?? own?.name ?? `${tagPrefix}${version.kind === 'timestamp' ? '' : 'v'}${version.text}`;
  const commit = own?.commit ?? repository.head;
  const earlier = await findNearestTag(
    { ...repository, head: commit },
    tags.filter((each) => compareVersions(each.version, version) < 0),
  );
  const previous = earlier && {
    version: earlier.version.text,
    records: await readEarlierRecords(client, earlier.version.text, tagPrefix, context),
  };
  const notes = writeReleaseNotes({
    artifacts,
    previous,
    commits: await listCommitsSince(repository, earlier?.commit, commit),
  });

  // Which deltas a job builds depends on the fleet, so a job that is run again may have others than those it published.
  const published = await client.findRelease(tag);
  return withScratch(tmpdir(), context.signal, async (scratch) => {
    const publishable = artifacts.filter(({ record }) => !published || !record.base);
    const assets: LocalAsset[] = [];
    for (const artifact of publishable) {
      const mayDiffer = published !== undefined && (await hasSameBuild(client, published, artifact));
      assets.push(...(await listAssets(artifact, { mayDiffer }, scratch)));
    }
    const isLatest = (latest: string): boolean =>
      !isNewerRelease(parseReleaseTag(latest, tagPrefix)?.text ?? '', version.text);
    const { url } = await publishRelease(
      client,
      { tag, commit, name: tag, notes, prerelease: version.kind === 'pre-release', isLatest, assets },
      context,
    );
    return { tag, url };
  });
}

/** Reads the records of an earlier release for the notes, which can do without those that cannot be had. */
async function readEarlierRecords(
  client: GitHubClient,
  version: string,
  tagPrefix: string,
  { log }: Context,
): Promise<ReleaseRecord[]> {
  const entries = await listReleasedArtifacts(client, version, tagPrefix).catch((error) => [toUnreadableEntry(error)]);
  for (const entry of entries)
    if (!entry.record) log.warn(`The notes may not say what changed since ${version}. ${entry.failure.message}`);
  return entries.flatMap(({ record }) => record ?? []);
}

/** Says whether a published release has this build of an artifact, be it in other bytes. */
async function hasSameBuild(client: GitHubClient, release: GitHubRelease, file: ReleaseFile): Promise<boolean> {
  const asset = release.assets.find(({ name }) => name === file.asset);
  if (!asset || asset.sha256 === file.sha256) return asset !== undefined;
  const stored = await readArtifactHead(client.download(asset), `${asset.name} of the GitHub Release ${release.tag}`);
  return isSameBuild(await readArtifactHead(readChunks(file.path), file.path), stored);
}

/** Lists the files that an artifact is published with: itself, its checksum, and any bundle and provenance. */
async function listAssets(
  { asset, path, size, sha256 }: ReleaseFile,
  { mayDiffer }: { mayDiffer: boolean },
  scratch: Scratch,
): Promise<LocalAsset[]> {
  const names = sidecarPaths(asset);
  const checksumPath = scratch.newPath();
  const checksum = await writeChunks(checksumPath, memoryContent(formatChecksumLine(asset, sha256)).read());
  const assets: LocalAsset[] = [
    { name: asset, path, size, sha256, mayDiffer },
    { name: names.checksum, path: checksumPath, ...checksum, mayDiffer },
  ];
  // An artifact that is published already keeps the provenance that it has, which may be none.
  for (const kind of mayDiffer ? (['bundle'] as const) : (['bundle', 'provenance'] as const)) {
    const file = sidecarPaths(path)[kind];
    if (await unlessMissing(stat(file)))
      assets.push({ name: names[kind], path: file, ...(await hashChunks(readChunks(file))), mayDiffer: true });
  }
  return assets;
}

interface ReleaseFile {
  asset: string;
  path: string;
  size: number;
  sha256: string;
  record: ReleaseRecord;
}

async function readReleaseFiles(paths: string[]): Promise<ReleaseFile[]> {
  const files: ReleaseFile[] = [];
  const platformByType = new Map<string, string>();
  for (const path of paths) {
    const { record, bytes, sha256, deviceTypes } = await inspectArtifact(path);
    if (!record || record.version !== (files[0]?.record ?? record).version) {
      throw new DeltashipError(
        'USAGE',
        `${path} is not an artifact of ours for the same version as the others.`,
        'Publish one release at a time.',
      );
    }
    for (const type of deviceTypes) {
      const other = platformByType.get(`${record.name} ${type}`) ?? record.platform;
      if (other !== record.platform)
        throw new DeltashipError(
          'ARTIFACT_CONFLICT',
          `The device type ${type} has both ${other} and ${record.platform}.`,
          'Give each platform its own device types.',
        );
      platformByType.set(`${record.name} ${type}`, other);
    }
    files.push({ asset: toAssetName(basename(path)), path, size: bytes, sha256, record });
  }
  return files;
}
