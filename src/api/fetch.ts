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
import type { TrustOptions, Verification } from '../ship/publish/verify-artifact.ts';
import { verifyArtifact } from '../ship/publish/verify-artifact.ts';

/** The options of `fetchRelease`. */
export interface FetchOptions extends GitHubOptions, TrustOptions {
  /** Default: the latest release. */
  tag?: string;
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
  const ending = `${options.platform ? `-${toAssetName(formatPlatform(parsePlatform(options.platform)).replaceAll('/', '-'))}` : ''}.mender`;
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
  if (!options.workflow && !options.publicKey)
    context.log.warn('With neither --workflow nor --public-key, nothing shows who made these files.');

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
      const verified = await verifyArtifact(
        join(staging, name),
        { ...options, githubRepository: client.repository },
        context,
      );
      // An older artifact has signatures that are just as good.
      if (verified.version && !release.tag.endsWith(verified.version)) {
        throw new DeltashipError(
          'VERIFY_FAILED',
          `${name} is version ${verified.version}, but was found in ${release.tag}.`,
          'Do not install it.',
        );
      }
      artifacts.push({ ...verified, path: join(outputDir, name) });
    }
    for (const { path } of artifacts) await removeSidecars(path);
    for (const name of downloaded) await rename(join(staging, name), join(outputDir, name));
    return { tag: release.tag, artifacts };
  });
});
