import { readArtifact } from '../artifact/reader.ts';
import { DeltashipError } from '../core/errors.ts';
import type { BlobStore } from '../image/blob-store.ts';
import type { Digest } from '../image/image.ts';
import type { Chunks } from '../io/content.ts';
import { limitSize } from '../io/content.ts';
import { writeChunks } from '../io/files.ts';
import type { Scratch } from '../io/scratch.ts';
import type { Patch } from './layer-transfer.ts';
import { MODULES } from './modules.ts';
import type { ReleaseRecord } from './record.ts';
import { layerSizes } from './record.ts';
import type { LayerSink } from './update-module.ts';

const PATCH_OVERHEAD_BYTES = 1 << 16;
const MAX_CONFIG_BYTES = 16 << 20;

/** An artifact that deltaship built earlier, wherever it is kept. */
export interface ShippedArtifact {
  /** Names it in messages. */
  label: string;
  record: ReleaseRecord;
  /** Starts to read or download its bytes. */
  open(): Chunks;
}

/**
 * Reads an earlier artifact back. Its whole layers and image configurations go into `store`. Its patches go into
 * `scratch`, and are returned by the diff ID of the layer that each rebuilds.
 */
export async function unpackLayers(
  artifact: ShippedArtifact,
  store: BlobStore,
  scratch: Scratch,
): Promise<Map<Digest, Patch>> {
  const { label, record } = artifact;
  const maxSizes = layerSizes(record);
  for (const { config } of record.images) maxSizes.set(config, MAX_CONFIG_BYTES);
  const patches = new Map<Digest, Patch>();
  const blobLabel = (digest: Digest): string => `The blob ${digest} of ${label}`;
  function openPatch(diffId: Digest): Patch {
    const patch = patches.get(diffId) ?? { path: scratch.newPath(), size: 0, sources: [] };
    patches.set(diffId, patch);
    return patch;
  }

  const sink: LayerSink = {
    label,
    refuse: (problem) =>
      new DeltashipError(
        'ARTIFACT_INVALID',
        `The payload of ${label} cannot be read: ${problem}.`,
        'Download it again.',
      ),
    async addBlob(digest, chunks) {
      const maxSize = maxSizes.get(digest);
      if (maxSize === undefined || (await store.find(digest))) return;
      await store.put(digest, limitSize(chunks, maxSize, blobLabel(digest)), blobLabel(digest));
    },
    async addPatch(diffId, chunks) {
      const layerSize = maxSizes.get(diffId);
      if (layerSize === undefined) return;
      const patch = openPatch(diffId);
      const bounded = limitSize(chunks, 2 * layerSize + PATCH_OVERHEAD_BYTES, blobLabel(diffId));
      patch.size = (await writeChunks(patch.path, bounded)).size;
    },
    setPatchSources(diffId, sources) {
      if (maxSizes.has(diffId)) openPatch(diffId).sources = sources;
    },
  };
  await readArtifact(artifact.open(), label, async (name, chunks, { type, metaData }) => {
    const module = Object.values(MODULES).find((each) => each.name === type);
    await module?.unpack({ name, chunks, metaData }, sink);
  });
  return patches;
}
