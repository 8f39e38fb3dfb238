import { DeltashipError, hasCode } from '../core/errors.ts';
import { type Chunks, collect } from '../io/content.ts';
import { decompress } from '../io/decompress.ts';
import { checkDigest, computeDigest, verifyChunks } from './digest.ts';
import {
  type Descriptor,
  type ImageConfig,
  INDEX_TYPES,
  invalidImage,
  MANIFEST_TYPES,
  type Manifest,
  pairLayers,
  parseConfig,
  parseManifest,
} from './documents.ts';
import type { Digest } from './image.ts';
import { checkLimit, MAX_CONFIG_BYTES, MAX_INDEX_DEPTH, MAX_INDEX_ENTRIES, MAX_MANIFEST_BYTES } from './limits.ts';
import { normalizePlatform, type Platform, platformMismatch, withDefaultVariant } from './platform.ts';

/** An image as a source has it. Each layer reads as an uncompressed tar, which is yet to be held to its diff ID. */
export interface SourceImage {
  config: ImageConfig;
  manifestDigest?: Digest;
  registryDigest?: Digest;
  layers: { diffId: Digest; what: string; read(): Chunks }[];
}

/** An image that a source lists. It is read no further than is needed to know its platform. */
export interface ImageCandidate {
  platform: Platform;
  /** The entries that lead to it, the outermost first. */
  path: Descriptor[];
  open(): Promise<SourceImage>;
}

/** Where a registry, an archive or a folder keeps content by digest. What it gives is not yet checked. */
export interface BlobSource {
  /** Names the source in errors. */
  what: string;
  /** An archive may keep a whole index and the content of only some platforms. */
  has(digest: Digest): Promise<boolean>;
  read(descriptor: Descriptor, kind: 'manifest' | 'config' | 'layer'): Chunks;
}

// Older builders give the configuration no type of its own.
const CONFIG_TYPE = /^application\/(vnd\.(oci\.image\.config|docker\.container\.image)\.v1\+json|octet-stream)$/;
const LAYER_TYPE = /\btar\b|^application\/octet-stream$/;

/** Lists the runnable images under a manifest or an index, through any nested indexes. */
export async function listCandidates(root: Manifest, source: BlobSource): Promise<ImageCandidate[]> {
  const offers: ImageCandidate[] = [];
  let entries = 0;

  async function visit(manifest: Manifest, path: Descriptor[]): Promise<void> {
    if (manifest.config) {
      if (path.length > 0 && artifactTypeOf(manifest)) return;
      const image = await openManifest(manifest, source, path.at(-1));
      if (isReal(image.config.platform))
        offers.push({ platform: image.config.platform, path, open: async () => image });
      return;
    }
    entries += manifest.manifests?.length ?? 0;
    checkLimit(entries, MAX_INDEX_ENTRIES, 'index entries', source.what);
    checkLimit(path.length + 1, MAX_INDEX_DEPTH, 'nested indexes', source.what);
    for (const entry of manifest.manifests ?? []) {
      if (!mayLeadToImage(entry) || !(await source.has(entry.digest))) continue;
      if (entry.platform && MANIFEST_TYPES.includes(entry.mediaType ?? '')) {
        const platform = withDefaultVariant(normalizePlatform(entry.platform));
        offers.push({ platform, path: [...path, entry], open: () => openEntry(entry, platform, source) });
      } else {
        await visit(await readManifest(entry, source), [...path, entry]);
      }
    }
  }
  await visit(root, []);
  return offers;
}

/** Reads a layer that is stored under `digest`, compressed or not. */
export function unpackLayer(chunks: Chunks, digest: Digest | undefined, diffId: Digest, what: string): Chunks {
  // The store checks the diff ID, so a plain layer is hashed only once.
  if (digest === diffId) return chunks;
  return decompress(digest ? verifyChunks(chunks, digest, what) : chunks, what);
}

async function openEntry(entry: Descriptor, declared: Platform, source: BlobSource): Promise<SourceImage> {
  const image = await openManifest(await readManifest(entry, source), source, entry);
  const actual = image.config.platform;
  // The variant is the index's to tell: builders often leave it out of the configuration, or write their own.
  if (actual.os === declared.os && actual.architecture === declared.architecture) return image;
  throw platformMismatch(`${source.what}, despite its index,`, [actual], declared);
}

async function openManifest(manifest: Manifest, source: BlobSource, entry?: Descriptor): Promise<SourceImage> {
  const refuse = invalidImage(source.what);
  const artifactType = artifactTypeOf(manifest);
  if (!manifest.config || artifactType) {
    const message = `${source.what} is not a container image but ${JSON.stringify(artifactType ?? 'an index')}.`;
    throw new DeltashipError('IMAGE_INVALID', message, 'Name an image that Docker can run.');
  }
  if (manifest.layers?.some(({ mediaType }) => mediaType?.endsWith('+encrypted'))) throw refuse('it is encrypted');
  const configName = `The configuration of ${source.what}`;
  const config = parseConfig(await readDocument(manifest.config, 'config', source, configName), configName);
  const layers = pairLayers(config, manifest.layers ?? [], source.what).map(([diffId, layer], position) => {
    const what = `Layer ${position + 1} of ${source.what}`;
    return {
      diffId,
      what,
      read: (): Chunks => unpackLayer(readLayer(layer, source, what), layer.digest, diffId, what),
    };
  });
  return { config, layers, manifestDigest: entry?.digest };
}

async function* readLayer(layer: Descriptor, source: BlobSource, what: string): Chunks {
  try {
    yield* source.read(layer, 'layer');
  } catch (cause) {
    if (!layer.urls?.length || !hasCode(cause, 'IMAGE_NOT_FOUND', 'IMAGE_INVALID')) throw cause;
    const message = `${what} is a foreign layer: it is kept at another address, from which nothing is fetched.`;
    const hint = 'Pull the image with Docker, then give what `docker save` writes with -f SERVICE FILE.';
    throw new DeltashipError('IMAGE_INVALID', message, hint, { cause });
  }
}

async function readManifest(entry: Descriptor, source: BlobSource): Promise<Manifest> {
  const what = `A manifest of ${source.what}`;
  return parseManifest(await readDocument(entry, 'manifest', source, what), what);
}

async function readDocument(
  descriptor: Descriptor,
  kind: 'manifest' | 'config',
  source: BlobSource,
  what: string,
): Promise<Buffer> {
  const limit = kind === 'manifest' ? MAX_MANIFEST_BYTES : MAX_CONFIG_BYTES;
  checkLimit(descriptor.size, limit, 'bytes', what);
  const bytes = await collect(source.read(descriptor, kind), limit, what);
  checkDigest(computeDigest(bytes), descriptor.digest, what);
  return bytes;
}

/** False for attestations, signatures and whatever else is attached to an image. */
function mayLeadToImage({ mediaType, artifactType, platform, annotations }: Descriptor): boolean {
  if (annotations?.['vnd.docker.reference.type'] || (artifactType && !CONFIG_TYPE.test(artifactType))) return false;
  return (!platform || isReal(platform)) && (!mediaType || [...INDEX_TYPES, ...MANIFEST_TYPES].includes(mediaType));
}

/** What a manifest holds, if not an image. Signatures, models and WebAssembly may have an image's configuration. */
function artifactTypeOf({ artifactType, config, layers }: Manifest): string | undefined {
  return (
    [artifactType, config?.mediaType].find((type) => type && !CONFIG_TYPE.test(type)) ??
    layers?.find(({ mediaType }) => mediaType && !LAYER_TYPE.test(mediaType))?.mediaType
  );
}

function isReal({ architecture }: { architecture: string }): boolean {
  return architecture !== 'unknown' && architecture !== '';
}
