import { stat } from 'node:fs/promises';
import { cacheFolder } from '../cache/folder.ts';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { publicJob } from '../core/job.ts';
import { parseChoice } from '../core/validate.ts';
import { type Digest, hexToDigest } from '../image/image.ts';
import type { Platform } from '../image/platform.ts';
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
import {
  DEFAULT_HEALTH_TIMEOUT_S,
  MODULE_NAMES,
  type ModuleName,
  type ShippedImage,
} from '../payload/update-module.ts';
import { ArtifactBuilder } from '../ship/artifact-builder.ts';
import { fileSource, openShippedFile } from '../ship/base/files.ts';
import { createBaseFromImages } from '../ship/base/git.ts';
import { ReleaseHistory } from '../ship/base/history.ts';
import { type CodecChoice, DeltaChooser, parseDeltaPolicy } from '../ship/delta-chooser.ts';
import { explainDelta } from '../ship/explain/explain.ts';
import type { Explanation } from '../ship/explain/explanation.ts';
import { type Workspace, withWorkspace } from '../ship/workspace.ts';

/** The options of `diff`. */
export interface DiffOptions {
  /** Each is an image reference, an image archive, an OCI folder, or an artifact that deltaship built. */
  old: string;
  new: string;
  /** Default: an artifact's own, or else `linux/amd64`. */
  platform?: string;
  /** Default: an artifact's own, or else `app`. */
  module?: ModuleName;
  compression?: Compression;
  /** Count only the changes to the project's files, as for version 2 of the `deltaship` module. */
  fileDelta?: boolean;
  /** Default: `auto`, which with no devices to ask is `vcdiff`. */
  codec?: CodecChoice;
  cacheDir?: string;
}

/** Stands in for the names that an artifact needs, as only sizes are kept. */
const NAMELESS_APPLICATION = { name: 'app', projectName: 'app', software: 'rootfs-image.app', deviceTypes: ['any'] };

/**
 * Says how large the update between two images or artifacts is, and why. It builds the delta and the full artifact as
 * `ship` would, and keeps only their sizes. The Compose project's files count if `new` is an artifact.
 */
export const diff = publicJob(async (options: DiffOptions, context: Context): Promise<Explanation> => {
  const artifacts = await Promise.all([options.old, options.new].map(openIfArtifact));
  const known = artifacts.filter((artifact) => artifact !== undefined);
  const record = known.at(-1)?.record;
  const module = MODULES[parseChoice(options.module ?? record?.module ?? 'app', MODULE_NAMES, '--module')];
  const compression = parseChoice(options.compression ?? 'gzip', COMPRESSIONS, '--compression');
  const platform = parsePlatform(options.platform ?? record?.platform ?? 'linux/amd64');
  const policy = parseDeltaPolicy(options, module);
  requireCompressor(compression);

  return withWorkspace({ cacheDir: cacheFolder(options.cacheDir, context.env) }, context, async (workspace) => {
    const history = new ReleaseHistory([fileSource('the command line', known)], [], workspace);
    const openImages = (text: string, artifact: ShippedArtifact | undefined): Promise<ShippedImage[]> =>
      artifact ? history.openImages(artifact) : openImage(text, platform, workspace);
    const images = await openImages(options.new, artifacts[1]);
    const unnamed: Digest = hexToDigest(sha256(''));
    const base: Base = artifacts[0]
      ? history.openBase(artifacts[0].record)
      : createBaseFromImages(await openImages(options.old, undefined), 'old', unnamed);
    const application = { ...NAMELESS_APPLICATION, module, platform, platformName: formatPlatform(platform) };
    const files = artifacts[1] && !module.pullsImages ? (await history.readProject(artifacts[1])).files : [];
    const release = { version: 'new', images, imagesDigest: unnamed, files, filesDigest: unnamed };
    const settings = {
      compression,
      legacyDocker: false,
      times: { healthTimeout: DEFAULT_HEALTH_TIMEOUT_S },
      sameName: false,
      key: undefined,
    };
    const builder = new ArtifactBuilder(application, release, settings, workspace);
    const chooser = new DeltaChooser(policy, files, workspace.log);
    const delta = await builder.build(await chooser.choose(base));
    const explanation = await explainDelta(delta, release, (await builder.build()).content.size, workspace);
    return { ...explanation, ...(delta.codec && { codec: delta.codec }) };
  });
});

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

async function openImage(
  text: string,
  platform: Platform,
  { imageSources: sources }: Workspace,
): Promise<ShippedImage[]> {
  const isPath = /^[./]|\.(tar|tgz|gz|xz|zst|mender)$/.test(text) || (await unlessMissing(stat(text)));
  const image = await (isPath
    ? sources.fromFile(text, platform)
    : sources.fromDaemonOrRegistry(parseReference(text), platform));
  return [{ ...image, tag: `image:${image.configDigest.slice(-12)}` }];
}
