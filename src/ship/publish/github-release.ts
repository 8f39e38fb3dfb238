import { stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename } from 'node:path';
import { listArtifactFiles } from '../../artifact/files.ts';
import { formatChecksumLine, sidecarPaths } from '../../artifact/sidecars.ts';
import type { Context } from '../../core/context.ts';
import { DeltashipError } from '../../core/errors.ts';
import type { Repository } from '../../git/repository.ts';
import type { ReleaseContents } from '../../github/additions.ts';
import type { LocalAsset } from '../../github/assets.ts';
import type { GitHubClient } from '../../github/client.ts';
import { checkRelease, publishRelease, toAssetName } from '../../github/publish.ts';
import { memoryContent, readChunks } from '../../io/content.ts';
import { unlessMissing, writeChunks } from '../../io/files.ts';
import { hashChunks } from '../../io/hash.ts';
import type { Scratch } from '../../io/scratch.ts';
import { withScratch } from '../../io/scratch.ts';
import { inspectArtifact } from '../../payload/inspect.ts';
import type { ReleaseRecord } from '../../payload/record.ts';
import { findNearestTag, listCommitsSince, listReleaseTags, type ReleaseTag } from '../../version/release-tags.ts';
import { compareVersions, isNewerRelease, parseReleaseTag, parseVersion, type Version } from '../../version/version.ts';
import { toUnreadableEntry } from '../base/errors.ts';
import { listReleasedArtifacts } from '../base/github.ts';
import { toFileName } from '../names.ts';
import { writeReleaseNotes } from './release-notes.ts';
import { matchReleasedBuilds, type ReleaseFile } from './released-builds.ts';

/** What to publish as a GitHub Release. */
export interface GitHubReleaseRequest {
  /** The artifacts of one release, for any number of platforms. The bundle and provenance beside one go with it. */
  files: string[];
  /** Default: the release tag of the artifacts' version. */
  tag?: string;
  tagPrefix?: string;
}

/** A GitHub Release that has the artifacts, as `publish --json` prints it. */
export interface GitHubReleaseResult {
  tag: string;
  url: string;
  /** Set if the release is someone else's draft, which they have yet to publish. */
  draft?: true;
}

/** The artifacts of one version, and where that version is in git. */
interface TaggedArtifacts {
  artifacts: ReleaseFile[];
  version: Version;
  tag: string;
  /** The repository, with the release's commit as its head. */
  released: Repository & { head: string };
  tags: ReleaseTag[];
}

/** Throws if the GitHub Release of the artifacts' version could not take them. It changes nothing. */
export async function checkGitHubRelease(
  client: GitHubClient,
  repository: Repository | undefined,
  request: GitHubReleaseRequest,
  context: Context,
): Promise<void> {
  const { artifacts, tag } = await readTaggedArtifacts(repository, request);
  await withContents(client, artifacts, context, (contents) => checkRelease(client, tag, contents));
}

/**
 * Publishes artifacts as the GitHub Release of their version, each with a checksum file, and with notes from git and
 * from their records. A release that exists keeps its notes and files, and gains those that it lacks. It fails outside a
 * git repository.
 */
export async function publishToGitHub(
  client: GitHubClient,
  repository: Repository | undefined,
  request: GitHubReleaseRequest,
  context: Context,
): Promise<GitHubReleaseResult> {
  const { tagPrefix = '' } = request;
  const { artifacts, version, tag, released, tags } = await readTaggedArtifacts(repository, request);
  const commit = released.head;
  const earlier = await findNearestTag(
    released,
    tags.filter((each) => compareVersions(each.version, version) < 0),
  );
  const previous = earlier && {
    version: earlier.version.text,
    records: await readEarlierRecords(client, earlier.version.text, tagPrefix, context),
  };
  const notes = writeReleaseNotes({
    artifacts,
    previous,
    commits: await listCommitsSince(released, earlier?.commit, commit),
  });

  const isLatest = (latest: string): boolean =>
    !isNewerRelease(parseReleaseTag(latest, tagPrefix)?.text ?? '', version.text);
  const supersedes = (name: string): boolean => artifacts.some(({ record }) => isFileOfRelease(name, record));
  const fields = { tag, commit, name: tag, notes, prerelease: version.kind === 'pre-release', isLatest, supersedes };
  return withContents(client, artifacts, context, async (contents) => ({
    tag,
    ...(await publishRelease(client, { ...fields, ...contents }, context)),
  }));
}

async function readTaggedArtifacts(
  repository: Repository | undefined,
  request: GitHubReleaseRequest,
): Promise<TaggedArtifacts> {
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
  return { artifacts, version, tag, released: { ...repository, head: own?.commit ?? repository.head }, tags };
}

/** Runs `work` on all the files that artifacts are published with. Some of those exist only while it runs. */
function withContents<T>(
  client: GitHubClient,
  artifacts: ReleaseFile[],
  { signal }: Context,
  work: (contents: ReleaseContents) => Promise<T>,
): Promise<T> {
  return withScratch(tmpdir(), signal, async (scratch) => {
    const assets: LocalAsset[] = [];
    for (const artifact of artifacts) assets.push(...(await listAssets(artifact, scratch)));
    return work({ assets, matchBuilds: (release) => matchReleasedBuilds(client, release, artifacts) });
  });
}

/** Says whether a name is that of an artifact, or of its sidecar, for the application and platform of a record. */
function isFileOfRelease(name: string, { name: application, version, platform }: ReleaseRecord): boolean {
  const spell = (part: string): string => toAssetName(toFileName(part));
  return name.startsWith(spell(`${application}-${version}-`)) && name.includes(spell(`-${platform}.mender`));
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

/** Lists the files that an artifact is published with: itself, its checksum, and any bundle and provenance. */
async function listAssets({ asset, path, size, sha256 }: ReleaseFile, scratch: Scratch): Promise<LocalAsset[]> {
  const names = sidecarPaths(asset);
  const checksumPath = scratch.newPath();
  const checksum = await writeChunks(checksumPath, memoryContent(formatChecksumLine(asset, sha256)).read());
  const assets: LocalAsset[] = [
    { name: asset, path, size, sha256 },
    { name: names.checksum, path: checksumPath, ...checksum },
  ];
  for (const kind of ['bundle', 'provenance'] as const) {
    const file = sidecarPaths(path)[kind];
    if (!(await unlessMissing(stat(file)))) continue;
    const traits = { mayDiffer: true, isOptional: kind === 'provenance' };
    assets.push({ name: names[kind], path: file, ...(await hashChunks(readChunks(file))), ...traits });
  }
  return assets;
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
