import { hasCode } from '../../core/errors.ts';
import { type Chunks, collect, memoryContent, readChunks } from '../../io/content.ts';
import type { ArchiveOpener } from '../archive/archive-files.ts';
import { blobName, readArchiveImage } from '../archive/archive-image.ts';
import type { BlobStore } from '../blob-store.ts';
import { type BlobSource, listCandidates, type SourceImage } from '../candidates.ts';
import { type ImageConfig, invalidImageErrors, parseConfig, parseManifest } from '../documents.ts';
import type { Digest } from '../image.ts';
import { MAX_CONFIG_BYTES } from '../limits.ts';
import { fillBlanks, type Platform, platformMismatchError, runsOn, selectPlatform } from '../platform.ts';
import type { Daemon, InspectedImage } from './client.ts';

/**
 * Reads an image that the local engine has. The engine gives a
 * configuration's exact bytes only within a whole saved image. So the documents that lead from the image's ID to them
 * are kept in the store, and an image that was seen before is saved only if a layer is missing.
 */
export async function readDaemonImage(
  daemon: Daemon,
  inspected: InspectedImage,
  label: string,
  platform: Platform,
  store: BlobStore,
  opener: ArchiveOpener,
): Promise<SourceImage> {
  const { id } = inspected;
  if (!runsOn(fillBlanks(inspected.platform, platform), platform) && !(await daemon.usesContainerd()))
    throw platformMismatchError(label, [inspected.platform], platform);

  async function save(): Promise<SourceImage> {
    // By ID, as the tag may have moved by the time that a layer is needed.
    const files = await opener.openStream(() => daemon.save(id), label);
    const image = await readArchiveImage(files, label, platform);
    await store.obtain(image.config.digest, memoryContent(image.config.bytes).read, label);
    for (const digest of [image.manifestDigest, id]) {
      const content = digest && (await files(blobName(digest)));
      if (digest && content) await store.obtain(digest, content.read, label);
    }
    return image;
  }

  const isRunnable = runsOn(inspected.platform, platform);
  const config = isRunnable ? await findStoredConfig(inspected, platform, store, label) : undefined;
  if (!config) return save();
  let saved: Promise<SourceImage> | undefined;
  const layers = config.diffIds.map((diffId, position) => ({
    diffId,
    label: `Layer ${position + 1} of ${label}`,
    async *read(): Chunks {
      saved ??= save();
      const layer = (await saved).layers.find((candidate) => candidate.diffId === diffId);
      if (!layer) throw invalidImageErrors(label)(`it was saved without layer ${diffId}`);
      yield* layer.read();
    },
  }));
  return { config, layers };
}

/** Finds an image's configuration among the documents that an earlier save left in the store. */
async function findStoredConfig(
  { id, diffIds }: InspectedImage,
  platform: Platform,
  store: BlobStore,
  label: string,
): Promise<ImageConfig | undefined> {
  async function* read({ digest }: { digest: Digest }): Chunks {
    const blob = await store.find(digest);
    if (!blob) throw invalidImageErrors(label)(`${digest} is not in the cache`);
    yield* readChunks(blob.path);
  }
  const source: BlobSource = { label, read, has: async (digest) => (await store.find(digest)) !== undefined };
  async function resolveConfig(root: Buffer): Promise<ImageConfig> {
    if (root.includes('"rootfs"')) return parseConfig(root, label);
    const [candidate] = selectPlatform(await listCandidates(parseManifest(root, label), source), platform, label);
    return (await candidate.open()).config;
  }
  try {
    const config = await resolveConfig(await collect(read({ digest: id }), MAX_CONFIG_BYTES, label));
    return config.diffIds.join() === diffIds.join() ? config : undefined;
  } catch (error) {
    if (hasCode(error, 'IMAGE_INVALID', 'PLATFORM_MISMATCH')) return undefined;
    throw error;
  }
}
