import { type Digest, digestToHex, hexToDigest } from '../image/image.ts';
import { parseReference, qualifiedName } from '../image/reference.ts';
import { fileContent, memoryContent } from '../io/content.ts';
import { sha256 } from '../io/hash.ts';
import type { StreamedEntry } from '../io/tar-reader.ts';
import type { TarEntry } from '../io/tar-writer.ts';
import type { ImageTransfer } from './leading-layers.ts';
import type { LayerSink } from './update-module.ts';

const MEDIA_TYPE = 'application/vnd.oci.image';

/** Gives the path of a blob in an OCI layout. */
export function blobPath(digest: Digest): string {
  return `blobs/sha256/${digestToHex(digest)}`;
}

/** Gives the path of a layer in the layout of `docker save` before Docker 25. */
export function legacyLayerPath(diffId: Digest): string {
  return `${digestToHex(diffId)}/layer.tar`;
}

/** Makes a tar entry of a small file that is held in memory. */
export function textEntry(name: string, text: string | Uint8Array): TarEntry {
  return { name, content: memoryContent(text) };
}

/**
 * Lists the entries of an image archive that every engine loads, with both an OCI index and Docker's own manifest. It
 * holds the layers that ship whole, and names all of them.
 */
export function imageArchive(transfers: ImageTransfer[]): TarEntry[] {
  const manifests = transfers.map(({ image, layers }) => {
    const sizes = new Map(layers.map(({ diffId, size }) => [diffId, size]));
    const text = JSON.stringify({
      schemaVersion: 2,
      mediaType: `${MEDIA_TYPE}.manifest.v1+json`,
      config: { mediaType: `${MEDIA_TYPE}.config.v1+json`, digest: image.configDigest, size: image.config.length },
      layers: image.layers.map(({ diffId }) => ({
        mediaType: `${MEDIA_TYPE}.layer.v1.tar`,
        digest: diffId,
        size: sizes.get(diffId),
      })),
    });
    const reference = parseReference(image.tag);
    const annotations = {
      'io.containerd.image.name': `${qualifiedName(reference)}:${reference.tag}`,
      'org.opencontainers.image.ref.name': reference.tag,
    };
    const digest = hexToDigest(sha256(text));
    const descriptor = { mediaType: `${MEDIA_TYPE}.manifest.v1+json`, digest, size: text.length, annotations };
    return { entry: textEntry(blobPath(digest), text), descriptor };
  });
  return withoutRepeats([
    textEntry('oci-layout', '{"imageLayoutVersion":"1.0.0"}'),
    textEntry(
      'index.json',
      JSON.stringify({ schemaVersion: 2, manifests: manifests.map(({ descriptor }) => descriptor) }),
    ),
    ...manifests.map(({ entry }) => entry),
    ...dockerEntries(transfers, blobPath, blobPath),
  ]);
}

/** Lists the entries of an image archive in the layout of `docker save` before Docker 25. */
export function legacyImageArchive(transfers: ImageTransfer[]): TarEntry[] {
  return withoutRepeats(dockerEntries(transfers, (config) => `${digestToHex(config)}.json`, legacyLayerPath));
}

/** Gives the digest of the layer or configuration that an entry of either layout holds, if it holds one. */
export function parseBlobPath(path: string): Digest | undefined {
  const [, ociHex, legacyHex] =
    /^(?:blobs\/sha256\/([0-9a-f]{64})|([0-9a-f]{64})(?:\/layer\.tar|\.json))$/.exec(path) ?? [];
  const hex = ociHex ?? legacyHex;
  return hex ? hexToDigest(hex) : undefined;
}

/** Hands an entry of an image archive to `sink`, if it is a layer or a configuration. */
export async function unpackBlob({ name, chunks }: StreamedEntry, sink: LayerSink): Promise<void> {
  const digest = parseBlobPath(name);
  if (digest) await sink.addBlob(digest, chunks);
}

type BlobNamer = (digest: Digest) => string;

function dockerEntries(transfers: ImageTransfer[], configPath: BlobNamer, layerPath: BlobNamer): TarEntry[] {
  const manifest = transfers.map(({ image }) => ({
    Config: configPath(image.configDigest),
    RepoTags: [image.tag],
    Layers: image.layers.map(({ diffId }) => layerPath(diffId)),
  }));
  const whole = transfers.flatMap(({ layers }) => layers).filter((layer) => layer.how === 'whole');
  return [
    textEntry('manifest.json', JSON.stringify(manifest)),
    ...transfers.map(({ image }) => textEntry(configPath(image.configDigest), image.config)),
    ...whole.map(({ diffId, blob }) => ({ name: layerPath(diffId), content: fileContent(blob.path, blob.size) })),
  ];
}

function withoutRepeats(entries: TarEntry[]): TarEntry[] {
  return [...new Map(entries.map((entry) => [entry.name, entry])).values()];
}
