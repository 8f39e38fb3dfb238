import { readFile, stat } from 'node:fs/promises';
import { cacheFolder } from '../cache/folder.ts';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { parseChoice } from '../core/validate.ts';
import { type Digest, hexToDigest } from '../image/image.ts';
import { formatPlatform, parsePlatform } from '../image/platform.ts';
import { parseReference } from '../image/reference.ts';
import { COMPRESSIONS, requireCompressor } from '../io/compress.ts';
import type { Compression } from '../io/decompress.ts';
import { unlessMissing } from '../io/files.ts';
import { sha256 } from '../io/hash.ts';
import { indexTar } from '../io/tar-index.ts';
import type { Base } from '../payload/base.ts';
import { MODULES } from '../payload/modules.ts';
import type { ShippedArtifact } from '../payload/unpack.ts';
import { MODULE_NAMES, type ModuleName, type ShippedImage } from '../payload/update-module.ts';
import { openShippedFile } from '../ship/base/files.ts';
import { baseOfImages } from '../ship/base/git.ts';
import { archiveOfFiles, History } from '../ship/base/history.ts';
import { artifactBuilder } from '../ship/build-artifacts.ts';
import { explainDelta } from '../ship/explain/explain.ts';
import type { Explanation } from '../ship/explain/explanation.ts';
import { type Workspace, withWorkspace } from '../ship/workspace.ts';

export interface DiffOptions {
  /** Each is an image reference, an image archive, an OCI folder, or an artifact that deltaship built. */
  old: string;
  new: string;
  /** Default: an artifact's own, or else `linux/amd64`. */
  platform?: string;
  /** Default: an artifact's own, or else `app`. */
  module?: ModuleName;
  compression?: Compression;
  cacheDir?: string;
}

/** Builds the delta and the full artifact as `ship` would, less the Compose files, and keeps only their sizes. */
export async function diff(options: DiffOptions, context: Context): Promise<Explanation> {
  const artifacts = await Promise.all([options.old, options.new].map(openIfArtifact));
  const known = artifacts.filter((artifact) => artifact !== undefined);
  const record = known.at(-1)?.record;
  const module = MODULES[parseChoice(options.module ?? record?.module ?? 'app', MODULE_NAMES, '--module')];
  const compression = parseChoice(options.compression ?? 'gzip', COMPRESSIONS, '--compression');
  const platformName = formatPlatform(parsePlatform(options.platform ?? record?.platform ?? 'linux/amd64'));
  requireCompressor(compression);

  return withWorkspace({ cacheDir: cacheFolder(options.cacheDir, context.env) }, context, async (workspace) => {
    const history = new History([archiveOfFiles('the command line', known)], [], workspace);
    const imagesOf = (text: string, artifact: ShippedArtifact | undefined): Promise<ShippedImage[]> =>
      artifact ? imagesInArtifact(artifact, history, workspace) : imageNamed(text, platformName, workspace);
    const images = await imagesOf(options.new, artifacts[1]);
    const unnamed: Digest = hexToDigest(sha256(''));
    const base: Base = artifacts[0]
      ? history.baseOf(artifacts[0].record)
      : baseOfImages(await imagesOf(options.old, undefined), 'old', unnamed);
    const recipe = { name: 'app', project: 'app', software: 'rootfs-image.app', deviceTypes: ['any'], options: {} };
    const release = { version: 'new', images, imagesDigest: unnamed, files: [], filesDigest: unnamed };
    const build = artifactBuilder({ ...recipe, module, compression, platformName }, release, workspace);
    const delta = await build(base);
    return explainDelta(delta, images, (await build(undefined)).content.size, workspace);
  });
}

async function openIfArtifact(text: string): Promise<ShippedArtifact | undefined> {
  const isFile = (await unlessMissing(stat(text)))?.isFile();
  if (!isFile || indexTar(text).entries[0]?.name !== 'version') return undefined;
  const artifact = await openShippedFile(text);
  if (artifact) return artifact;
  throw new DeltashipError(
    'USAGE',
    `${text} was not made by deltaship, so its images are unknown.`,
    'Give the images instead.',
  );
}

async function imageNamed(text: string, platformName: string, { sources }: Workspace): Promise<ShippedImage[]> {
  const platform = parsePlatform(platformName);
  const isPath = /^[./]|\.(tar|tgz|gz|xz|zst|mender)$/.test(text) || (await unlessMissing(stat(text)));
  const image = await (isPath ? sources.fromFile(text, platform) : sources.byReference(parseReference(text), platform));
  return [{ ...image, tag: `image:${image.configDigest.slice(-12)}` }];
}

async function imagesInArtifact(
  artifact: ShippedArtifact,
  history: History,
  { store }: Workspace,
): Promise<ShippedImage[]> {
  await history.unpack(artifact);
  const { layer } = history.baseOf(artifact.record);
  const images = artifact.record.images.map(async ({ tag, config, layers }): Promise<ShippedImage> => {
    const stored = await store.find(config);
    if (!stored)
      throw new DeltashipError('USAGE', `${artifact.label} does not hold ${tag}.`, 'Give the images instead.');
    const loadable = layers.map(({ diffId }) => ({ diffId, load: () => layer(diffId) }));
    return { tag, configDigest: config, config: await readFile(stored.path), layers: loadable };
  });
  return Promise.all(images);
}
