import { hasCode } from '../../core/errors.ts';
import { type Chunks, collect, memoryContent, readChunks } from '../../io/content.ts';
import type { ArchiveOpener } from '../archive/archive-files.ts';
import { blobName, readArchiveImage } from '../archive/archive-image.ts';
import type { BlobStore } from '../blob-store.ts';
import { type BlobSource, listCandidates, type SourceImage } from '../candidates.ts';
import { type ImageConfig, invalidImage, parseConfig, parseManifest } from '../documents.ts';
import type { Digest } from '../image.ts';
import { MAX_CONFIG_BYTES } from '../limits.ts';
import { type Platform, platformMismatch, runsOn, selectPlatform } from '../platform.ts';
import { formatReference, type ImageReference } from '../reference.ts';
import type { Daemon, InspectedImage } from './client.ts';

/**
 * The engine gives a configuration's exact bytes only within a whole saved image. So the documents that lead from the
 * image's ID to them are kept in the store, and an image that was seen before is saved only if a layer is missing.
 */
export async function readDaemonImage(
  daemon: Daemon,
  reference: ImageReference,
  platform: Platform,
  store: BlobStore,
  opener: ArchiveOpener,
): Promise<SourceImage | undefined> {
  const inspected = await daemon.inspect(reference);
  if (!inspected) return undefined;
  const { id } = inspected;
  const what = `${formatReference(reference)} in the local Docker engine`;
  const suits = runsOn(inspected.platform, platform);
  if (!suits && !(await daemon.usesContainerd())) throw platformMismatch(what, [inspected.platform], platform);

  async function save(): Promise<SourceImage> {
    // By ID, as the tag may have moved by the time that a layer is needed.
    const files = await opener.openStream(() => daemon.save(id), what);
    const image = await readArchiveImage(files, what, platform);
    await store.obtain(image.config.digest, memoryContent(image.config.bytes).read, what);
    for (const digest of [image.manifestDigest, id]) {
      const content = digest && (await files(blobName(digest)));
      if (digest && content) await store.obtain(digest, content.read, what);
    }
    return image;
  }

  const config = suits ? await recallConfig(inspected, platform, store, what) : undefined;
  if (!config) return save();
  let saved: Promise<SourceImage> | undefined;
  const layers = config.diffIds.map((diffId, position) => ({
    diffId,
    what: `Layer ${position + 1} of ${what}`,
    async *read(): Chunks {
      saved ??= save();
      const layer = (await saved).layers.find((candidate) => candidate.diffId === diffId);
      if (!layer) throw invalidImage(what)(`it was saved without layer ${diffId}`);
      yield* layer.read();
    },
  }));
  return { config, layers };
}

async function recallConfig(
  { id, diffIds }: InspectedImage,
  platform: Platform,
  store: BlobStore,
  what: string,
): Promise<ImageConfig | undefined> {
  async function* read({ digest }: { digest: Digest }): Chunks {
    const blob = await store.find(digest);
    if (!blob) throw invalidImage(what)(`${digest} is not in the cache`);
    yield* readChunks(blob.path);
  }
  const source: BlobSource = { what, read, has: async (digest) => (await store.find(digest)) !== undefined };
  async function configUnder(root: Buffer): Promise<ImageConfig> {
    if (root.includes('"rootfs"')) return parseConfig(root, what);
    const [offer] = selectPlatform(await listCandidates(parseManifest(root, what), source), platform, what);
    return (await offer.open()).config;
  }
  try {
    const config = await configUnder(await collect(read({ digest: id }), MAX_CONFIG_BYTES, what));
    return config.diffIds.join() === diffIds.join() ? config : undefined;
  } catch (error) {
    if (hasCode(error, 'IMAGE_INVALID', 'PLATFORM_MISMATCH')) return undefined;
    throw error;
  }
}
