import { stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename } from 'node:path';
import { listArtifactFiles } from '../artifact/files.ts';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { openRepository, type Repository } from '../git/repository.ts';
import { connectGitHub, type GitHubClient, type GitHubOptions } from '../github/client.ts';
import { checkCanPublish, publishRelease, toAssetName } from '../github/publish.ts';
import { memoryContent, readChunks } from '../io/content.ts';
import { unlessMissing, writeChunks } from '../io/files.ts';
import { hashChunks } from '../io/hash.ts';
import { withScratch } from '../io/scratch.ts';
import type { ReleaseRecord } from '../payload/record.ts';
import { releasedArtifacts } from '../ship/base/github.ts';
import { releaseNotes } from '../ship/publish/release-notes.ts';
import { findNearestTag, listCommitsSince, listReleaseTags } from '../version/release-tags.ts';
import { compareVersions, isNewerRelease, parseReleaseTag, parseVersion, type Version } from '../version/version.ts';
import { inspect } from './inspect.ts';
import { checksumLine, sidecarsOf } from './sign.ts';

export interface PublishToGitHubOptions extends GitHubOptions {
  /** The artifacts of one release, for any number of platforms. A bundle beside one goes with it. */
  files: string[];
  /** Default: the release tag of the artifacts' version. */
  tag?: string;
  tagPrefix?: string;
}

export interface GitHubReleaseResult {
  tag: string;
  url: string;
}

export async function publish(options: PublishToGitHubOptions, context: Context): Promise<GitHubReleaseResult> {
  const client = connectGitHub(options, context);
  await checkCanPublish(client);
  return publishToGitHub(client, await openRepository('.', context), options, context);
}

export async function publishToGitHub(
  client: GitHubClient,
  repository: Repository | undefined,
  options: PublishToGitHubOptions,
  context: Context,
): Promise<GitHubReleaseResult> {
  const { tagPrefix = '' } = options;
  const artifacts = await readRelease(await listArtifactFiles(options.files));
  const version = parseVersion(artifacts[0]?.record.version ?? '');
  if (!version || !repository?.head)
    throw new DeltashipError(
      'USAGE',
      'A GitHub Release needs a release build, and its git checkout.',
      'Build with --release, in the repository.',
    );
  const tags = await listReleaseTags(repository, tagPrefix);
  const own = tags.find((each) => (options.tag ? each.name === options.tag : each.version.text === version.text));
  const tag = options.tag ?? own?.name ?? `${tagPrefix}${version.kind === 'timestamp' ? '' : 'v'}${version.text}`;
  const commit = own?.commit ?? repository.head;
  const earlier = await findNearestTag(
    { ...repository, head: commit },
    tags.filter((each) => compareVersions(each.version, version) < 0),
  );
  const previous = earlier && {
    version: earlier.version.text,
    records: (await releasedArtifacts(client, earlier.version.text, tagPrefix)).map(({ record }) => record),
  };
  const notes = releaseNotes({
    artifacts,
    previous,
    commits: await listCommitsSince(repository, earlier?.commit, commit),
  });

  // Which deltas a job builds depends on the fleet, so a job that is run again may have others than those it published.
  const isPublished = (await client.release(tag)) !== undefined;
  return withScratch(tmpdir(), context.signal, async (scratch) => {
    const assets = [];
    for (const { asset, path, size, sha256, signed } of artifacts.filter(
      ({ record }) => !isPublished || !record.base,
    )) {
      const names = sidecarsOf(asset);
      const listing = scratch.newPath();
      const listed = await writeChunks(listing, memoryContent(checksumLine(asset, sha256)).read());
      // An ECDSA signature is different each time.
      assets.push(
        { name: asset, path, size, sha256, mayDiffer: signed },
        { name: names.checksum, path: listing, ...listed, mayDiffer: signed },
      );
      const { bundle } = sidecarsOf(path);
      if (await unlessMissing(stat(bundle)))
        assets.push({ name: names.bundle, path: bundle, ...(await hashChunks(readChunks(bundle))), mayDiffer: true });
    }
    const isLatest = (latest: string): boolean =>
      !isNewerRelease((parseReleaseTag(latest, tagPrefix) as Version | undefined)?.text ?? '', version.text);
    const { url } = await publishRelease(
      client,
      { tag, commit, name: tag, notes, prerelease: version.kind === 'pre-release', isLatest, assets },
      context,
    );
    return { tag, url };
  });
}

interface ReleaseFile {
  asset: string;
  path: string;
  size: number;
  sha256: string;
  signed: boolean;
  record: ReleaseRecord;
}

async function readRelease(paths: string[]): Promise<ReleaseFile[]> {
  const files: ReleaseFile[] = [];
  const platformOf = new Map<string, string>();
  for (const path of paths) {
    const { record, bytes, sha256, signed, deviceTypes } = await inspect(path);
    if (!record || record.version !== (files[0]?.record ?? record).version) {
      throw new DeltashipError(
        'USAGE',
        `${path} is not an artifact of ours for the same version as the others.`,
        'Publish one release at a time.',
      );
    }
    for (const type of deviceTypes) {
      const other = platformOf.get(`${record.name} ${type}`) ?? record.platform;
      if (other !== record.platform)
        throw new DeltashipError(
          'ARTIFACT_CONFLICT',
          `The device type ${type} has both ${other} and ${record.platform}.`,
          'Give each platform its own device types.',
        );
      platformOf.set(`${record.name} ${type}`, other);
    }
    files.push({ asset: toAssetName(basename(path)), path, size: bytes, sha256, signed, record });
  }
  return files;
}
