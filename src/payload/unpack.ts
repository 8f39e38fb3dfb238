import { readArtifact } from '../artifact/reader.ts';
import { DeltashipError } from '../core/errors.ts';
import { parseJson } from '../core/validate.ts';
import type { BlobStore } from '../image/blob-store.ts';
import { type Digest, hexToDigest } from '../image/image.ts';
import { type Chunks, collect, limitSize, memoryContent } from '../io/content.ts';
import { decompress } from '../io/decompress.ts';
import { writeChunks } from '../io/files.ts';
import type { Scratch } from '../io/scratch.ts';
import { readTar } from '../io/tar-reader.ts';
import { blobPath } from './image-archive.ts';
import type { Patch } from './layer-transfer.ts';
import { updateLayersSchema } from './modules/deltaship.ts';
import { layerSizes, type ReleaseRecord } from './record.ts';

const BLOB_ENTRY =
  /^(?:blobs\/sha256\/([0-9a-f]{64})|([0-9a-f]{64})(?:\/layer\.tar|\.json))(\.vcdiff|\.source|\.current\.sha256sum)?$/;
const MAX_POINTER_BYTES = 1 << 16;
const MAX_CONFIG_BYTES = 16 << 20;

export interface ShippedArtifact {
  /** Names it in messages. */
  label: string;
  record: ReleaseRecord;
  open(): Chunks;
}

/** Reads an artifact of ours back: its whole layers and configurations go into the store, and its patches are returned by the layer they give. */
export async function unpackLayers(
  artifact: ShippedArtifact,
  store: BlobStore,
  scratch: Scratch,
): Promise<Map<Digest, Patch>> {
  const { label, record } = artifact;
  const sizes = layerSizes(record);
  for (const { config } of record.images) sizes.set(config, MAX_CONFIG_BYTES);
  const patches = new Map<Digest, Patch>();
  const refuse = (problem: string): Error =>
    new DeltashipError('ARTIFACT_INVALID', `The payload of ${label} cannot be read: ${problem}.`, 'Download it again.');

  async function take({ name, chunks }: { name: string; chunks: Chunks }): Promise<void> {
    const [, blobHex, legacyHex, suffix] = BLOB_ENTRY.exec(name) ?? [];
    const diffId = hexToDigest(blobHex ?? legacyHex ?? '');
    const size = sizes.get(diffId);
    if (size === undefined) return;
    const what = `The blob ${diffId} of ${label}`;
    if (!suffix) {
      if (!(await store.find(diffId))) await store.put(diffId, limitSize(chunks, size, what), what);
      return;
    }
    const patch = patches.get(diffId) ?? { path: scratch.newPath(), size: 0, sources: [] };
    patches.set(diffId, patch);
    if (suffix === '.vcdiff') {
      patch.size = (await writeChunks(patch.path, limitSize(chunks, 2 * size + MAX_POINTER_BYTES, what))).size;
    } else {
      const pointer = (await collect(chunks, MAX_POINTER_BYTES, what)).toString();
      patch.sources = (pointer.match(/[0-9a-f]{64}/g) ?? []).map(hexToDigest);
    }
  }

  async function takeOwn(name: string, chunks: Chunks, update: string): Promise<void> {
    if (name === 'images.tar') for await (const entry of readTar(chunks, refuse)) await take(entry);
    const layer = parseJson(update, updateLayersSchema, refuse).layers.find(({ file }) => file === name);
    if (!layer) return;
    const path = blobPath(hexToDigest(layer.id));
    await take({ name: layer.sources ? `${path}.vcdiff` : path, chunks });
    if (layer.sources) await take({ name: `${path}.source`, chunks: memoryContent(layer.sources.join(' ')).read() });
  }

  await readArtifact(artifact.open(), label, async (name, chunks, { type, metaData }) => {
    if (type === 'deltaship') return takeOwn(name, chunks, String(metaData?.update));
    if (name !== 'images.tar.gz') return;
    for await (const archive of readTar(decompress(chunks, `${name} of ${label}`), refuse)) {
      if (!/\.(img|tar)$/.test(archive.name)) continue;
      for await (const entry of readTar(archive.chunks, refuse)) await take(entry);
    }
  });
  return patches;
}
