import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { hashChunks } from '../io/hash.ts';
import { groupAssets, type LocalAsset, removeDamagedAssets, storeAssets } from './assets.ts';
import { type GitHubAsset, type GitHubClient, type GitHubRelease, toGitHubRelease } from './client.ts';
import type { ReleaseReply } from './schemas.ts';

// Adds files to a release that is published, or that someone else is drafting. Its notes and its other files stay.

/** The files that a release is to have. */
export interface ReleaseContents {
  assets: LocalAsset[];
  /**
   * Names those of the files whose build a release holds already, be it in other bytes or under another name. It throws
   * if the release holds another build. Without it, only the bytes count.
   */
  matchBuilds?(release: GitHubRelease): Promise<string[]>;
}

/** What a release lacks. */
interface Additions {
  missing: LocalAsset[];
  /** The files that it cannot take, and can do without. */
  spared: string[];
}

/** Creates the error for a release whose file is not of this build. */
export function createReleaseConflict({ tag, url }: GitHubRelease, name: string): DeltashipError {
  const message = `The release ${tag} is already published or drafted, with other content in ${name}: ${url}.`;
  const hint = 'Release this build under a new tag. If nobody has that file yet, you can delete it there instead.';
  return new DeltashipError('ARTIFACT_CONFLICT', message, hint);
}

/** Works out which files a release lacks, and changes nothing. It throws if they cannot be added. */
export async function planAdditions(
  client: GitHubClient,
  reply: ReleaseReply,
  { assets, matchBuilds }: ReleaseContents,
): Promise<Additions> {
  const release = toGitHubRelease(reply);
  const matched = (await matchBuilds?.(release)) ?? [];
  const findCopy = ({ name }: LocalAsset): GitHubAsset | undefined => release.assets.find((each) => each.name === name);
  const { missing, spared }: Additions = { missing: [], spared: [] };
  for (const { file, sidecars } of groupAssets(assets)) {
    const copy = findCopy(file);
    if (!copy) {
      if (reply.immutable && matched.includes(file.name)) spared.push(file.name);
      else missing.push(file, ...sidecars);
      continue;
    }
    const absent = sidecars.filter((sidecar) => !findCopy(sidecar));
    const isMatched = file.mayDiffer || matched.includes(file.name);
    if (isMatched && absent.length === 0) continue;
    const fits = await hasSameBytes(client, file, copy);
    const canDoWithout = isMatched && absent.every(({ isOptional }) => isOptional);
    if (canDoWithout && (reply.immutable || !fits)) spared.push(...absent.map(({ name }) => name));
    else if (fits) missing.push(...absent);
    else throw isMatched ? createSidecarError(release, file, absent) : createReleaseConflict(release, file.name);
  }
  if (!reply.immutable || missing.length === 0) return { missing, spared };
  const message = `The release ${release.tag} is already published and immutable, without ${missing[0]?.name}: ${release.url}.`;
  const hint = 'Release this build under a new tag, and leave its release a draft until all files are there.';
  throw new DeltashipError('GITHUB_FAILED', message, hint);
}

/** Adds to a release the files that it lacks. */
export async function addToRelease(
  client: GitHubClient,
  release: ReleaseReply,
  contents: ReleaseContents,
  context: Context,
): Promise<void> {
  const { connection } = client;
  const { tag_name: tag, html_url: url } = release;
  const { missing, spared } = await planAdditions(client, release, contents);
  const reason = release.immutable ? 'is immutable' : 'has this build in other bytes';
  if (spared.length > 0) context.log.warn(`The release ${tag} ${reason}, so it stays without ${spared.join(', ')}.`);
  if (missing.length === 0) return context.log.info(`GitHub already has the release ${tag}: ${url}`);
  await storeAssets(connection, release, { assets: missing }, context);
  const [damaged] = await connection.retry(() => removeDamagedAssets(connection, release, missing));
  if (!damaged) return context.log.info(`Added the files to the release ${tag}: ${url}`);
  const message = `${damaged} did not arrive in the release ${tag} as it was built.`;
  throw new DeltashipError('GITHUB_FAILED', message, 'Run the job again, with no other job publishing that file.');
}

/** Compares a file with GitHub's copy. A copy that has no digest is downloaded. */
async function hasSameBytes(client: GitHubClient, file: LocalAsset, copy: GitHubAsset): Promise<boolean> {
  return copy.size === file.size && (copy.sha256 ?? (await hashChunks(client.download(copy))).sha256) === file.sha256;
}

function createSidecarError({ tag, url }: GitHubRelease, { name }: LocalAsset, absent: LocalAsset[]): DeltashipError {
  const message = `The release ${tag} has this build of ${name} in other bytes, which ${absent[0]?.name} would not fit: ${url}.`;
  return new DeltashipError('GITHUB_FAILED', message, `Delete ${name} there and run the job again, or use a new tag.`);
}
