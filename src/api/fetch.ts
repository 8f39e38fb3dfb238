import { mkdir, rename } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { removeSidecars, sidecarPaths } from '../artifact/sidecars.ts';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { publicJob } from '../core/job.ts';
import { connectGitHub, type GitHubOptions } from '../github/client.ts';
import { toAssetName } from '../github/publish.ts';
import { formatPlatform, parsePlatform } from '../image/platform.ts';
import { writeChunks } from '../io/files.ts';
import { withScratch } from '../io/scratch.ts';
import type { ReleaseRecord } from '../payload/record.ts';
import { parseTrust, type TrustOptions } from '../ship/publish/trust.ts';
import type { Verification } from '../ship/publish/verify-artifact.ts';
import { verifyArtifact } from '../ship/publish/verify-artifact.ts';
import { parseReleaseTag, parseVersion, type Version } from '../version/version.ts';

/** The options of `fetchRelease`. */
export interface FetchOptions extends GitHubOptions, TrustOptions {
  /** Default: the latest release. */
  tag?: string;
  /** What the tag has before its version. Default: whatever precedes the longest version that it ends in. */
  tagPrefix?: string;
  /** Only the artifacts whose files are named for this platform. */
  platform?: string;
  outputDir?: string;
}

/** What `fetch --json` prints. */
export interface FetchResult {
  tag: string;
  artifacts: Verification[];
}

/** Downloads a GitHub Release's artifacts. No file appears until all have been verified. */
export const fetchRelease = publicJob(async (options: FetchOptions, context: Context): Promise<FetchResult> => {
  const client = connectGitHub(options, context);
  // The repository is where the files are. It is also the caller of a workflow, but says nothing of other signers.
  const trust = parseTrust(options, { defaultRepository: client.repository }, context);
  const platform = options.platform && formatPlatform(parsePlatform(options.platform));
  const ending = `${platform ? `-${toAssetName(platform.replaceAll('/', '-'))}` : ''}.mender`;
  const release = await (options.tag ? client.findRelease(options.tag) : client.findLatestRelease());
  const wanted = release?.assets.filter(({ name }) => name.endsWith(ending) && name === basename(name)) ?? [];
  if (!release || wanted.length === 0) {
    const lack = release
      ? `release ${release.tag} has no file that ends in ${ending}`
      : `has no published release${options.tag ? ` ${options.tag}` : ''}`;
    throw new DeltashipError(
      'GITHUB_FAILED',
      `${client.repository} ${lack}.`,
      'Check the tag. A private repository needs GITHUB_TOKEN.',
    );
  }
  if (!trust.verifier && !trust.publicKey)
    context.log.warn('Without --workflow, --identity or --public-key, nothing shows who made these files.');

  const outputDir = resolve(options.outputDir ?? '.');
  return withScratch(outputDir, context.signal, async (scratch) => {
    const staging = scratch.newPath();
    await mkdir(staging);
    const artifacts: Verification[] = [];
    const downloaded: string[] = [];
    for (const { name } of wanted) {
      const names = [...Object.values(sidecarPaths(name)), name];
      for (const asset of release.assets.filter((each) => names.includes(each.name))) {
        await writeChunks(join(staging, asset.name), client.download(asset), context.signal);
        downloaded.push(asset.name);
      }
      const { verification, record } = await verifyArtifact(join(staging, name), trust);
      if (record) checkPlace(name, record, { tag: release.tag, tagPrefix: options.tagPrefix, platform });
      else context.log.warn(`deltaship did not build ${name}, so nothing shows that it belongs to ${release.tag}.`);
      artifacts.push({ ...verification, path: join(outputDir, name) });
    }
    for (const { path } of artifacts) await removeSidecars(path);
    for (const name of downloaded) await rename(join(staging, name), join(outputDir, name));
    return { tag: release.tag, artifacts };
  });
});

/** Fails unless an artifact is what its place says. Another release's or platform's has signatures that are just as good. */
function checkPlace(
  name: string,
  record: ReleaseRecord,
  { tag, tagPrefix, platform }: { tag: string; tagPrefix?: string; platform?: string },
): void {
  const version = tagPrefix === undefined ? findVersionInTag(tag) : parseReleaseTag(tag, tagPrefix);
  if (record.version !== (version?.text ?? tag)) {
    const hint = "Do not install it. If the tag's prefix runs into its version, give that with --tag-prefix.";
    throw new DeltashipError('VERIFY_FAILED', `${name} is version ${record.version}, but was found in ${tag}.`, hint);
  }
  if (platform && record.platform !== platform) {
    throw new DeltashipError(
      'VERIFY_FAILED',
      `${name} is for ${record.platform}, not ${platform}.`,
      'Do not install it.',
    );
  }
}

/** Finds the longest version that a tag ends in, whatever its prefix. A version never starts inside a row of numbers. */
function findVersionInTag(tag: string): Version | undefined {
  return [...tag.matchAll(/(?<!\d\.?)\d/g)].map(({ index }) => parseVersion(tag.slice(index))).find(Boolean);
}
