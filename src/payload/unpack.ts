import { type ArtifactHead, readArtifact } from '../artifact/reader.ts';
import { DeltashipError } from '../core/errors.ts';
import type { BlobStore } from '../image/blob-store.ts';
import type { Digest } from '../image/image.ts';
import type { Chunks, Content } from '../io/content.ts';
import { limitSize } from '../io/content.ts';
import { writeChunks } from '../io/files.ts';
import type { Scratch } from '../io/scratch.ts';
import type { Patch } from './layer-transfer.ts';
import { findModule } from './modules.ts';
import type { ReleaseRecord } from './record.ts';
import { layerSizes } from './record.ts';
import type { LayerSink, PackedProject } from './update-module.ts';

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

/** What is left of an artifact once its whole layers are in the blob store. */
export interface UnpackedArtifact {
  head: ArtifactHead;
  /** By the diff ID of the layer that each rebuilds. */
  patches: Map<Digest, Patch>;
  project: PackedProject;
}

/**
 * Reads an earlier artifact back. Its whole layers and image configurations go into `store`, and its patches and its
 * project into `scratch`.
 */
export async function unpackLayers(
  artifact: ShippedArtifact,
  store: BlobStore,
  scratch: Scratch,
): Promise<UnpackedArtifact> {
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
  const projectFiles = new Map<string, Content>();
  const head = await readArtifact(artifact.open(), label, async (name, chunks, { type, metaData }) => {
    const module = findModule(type);
    if (module?.projectFileNames.includes(name)) projectFiles.set(name, await scratch.spool(chunks));
    else await module?.unpack({ name, chunks, metaData }, sink);
  });
  function open(name: string): Chunks {
    const content = projectFiles.get(name);
    if (!content) throw sink.refuse(`it lacks ${name}`);
    return content.read();
  }
  return { head, patches, project: { label, refuse: sink.refuse, metaData: head.metaData, open } };
}
