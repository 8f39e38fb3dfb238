import { DeltashipError, hasCode } from '../core/errors.ts';
import { type Chunks, collect } from '../io/content.ts';
import { decompress } from '../io/decompress.ts';
import { checkDigest, computeDigest, verifyChunks } from './digest.ts';
import {
  type Descriptor,
  type ImageConfig,
  INDEX_TYPES,
  invalidImageErrors,
  MANIFEST_TYPES,
  type Manifest,
  pairLayers,
  parseConfig,
  parseManifest,
} from './documents.ts';
import type { Digest } from './image.ts';
import { checkLimit, MAX_CONFIG_BYTES, MAX_INDEX_DEPTH, MAX_INDEX_ENTRIES, MAX_MANIFEST_BYTES } from './limits.ts';
import { fillBlanks, normalizePlatform, type Platform, platformMismatchError, withDefaultVariant } from './platform.ts';

/**
 * An image as a registry, an archive or an engine has it. Each layer reads as an uncompressed tar, which has not yet
 * been checked against its diff ID.
 */
export interface SourceImage {
  config: ImageConfig;
  manifestDigest?: Digest;
  registryDigest?: Digest;
  layers: SourceLayer[];
}

/** A layer of a `SourceImage`. */
export interface SourceLayer {
  diffId: Digest;
  label: string;
  read(): Chunks;
  /** Finds the same layer in the next source once this one has failed, and throws if there is none. */
  findElsewhere?(failure: DeltashipError): Promise<SourceLayer>;
}

/** An image that a source lists. It is read no further than is needed to know its platform. */
export interface ImageCandidate {
  platform: Platform;
  /** The index entries that lead to it, the outermost first. */
  path: Descriptor[];
  open(): Promise<SourceImage>;
}

/** A registry, an archive or a folder that keeps content by digest. What it gives is not yet checked. */
export interface BlobSource {
  /** Names the source in errors. */
  label: string;
  /**
   * Says whether the source holds a manifest. An archive may keep a whole index and the content of only some platforms.
   */
  has(digest: Digest): Promise<boolean>;
  read(descriptor: Descriptor, kind: 'manifest' | 'config' | 'layer'): Chunks;
}

// Older builders give the configuration no type of its own.
const CONFIG_TYPE = /^application\/(vnd\.(oci\.image\.config|docker\.container\.image)\.v1\+json|octet-stream)$/;
const LAYER_TYPE = /\btar\b|^application\/octet-stream$/;

/** Lists the runnable images under a manifest or an index, through any nested indexes. */
export async function listCandidates(root: Manifest, source: BlobSource): Promise<ImageCandidate[]> {
  const candidates: ImageCandidate[] = [];
  let entries = 0;

  async function visit(manifest: Manifest, path: Descriptor[]): Promise<void> {
    if (manifest.config) {
      if (path.length > 0 && findArtifactType(manifest)) return;
      const image = await openManifest(manifest, source, path.at(-1));
      if (!isAttestation(image.config.platform))
        candidates.push({ platform: image.config.platform, path, open: async () => image });
      return;
    }
    entries += manifest.manifests?.length ?? 0;
    checkLimit(entries, MAX_INDEX_ENTRIES, 'index entries', source.label);
    checkLimit(path.length + 1, MAX_INDEX_DEPTH, 'nested indexes', source.label);
    for (const entry of manifest.manifests ?? []) {
      if (!isImageOrIndex(entry) || !(await source.has(entry.digest))) continue;
      if (entry.platform?.os && entry.platform.architecture && MANIFEST_TYPES.includes(entry.mediaType ?? '')) {
        const platform = withDefaultVariant(normalizePlatform(entry.platform));
        candidates.push({ platform, path: [...path, entry], open: () => openEntry(entry, platform, source) });
      } else {
        await visit(await readManifest(entry, source), [...path, entry]);
      }
    }
  }
  await visit(root, []);
  return candidates;
}

/** Reads a layer that is stored under `digest`, compressed or not. */
export function unpackLayer(chunks: Chunks, digest: Digest | undefined, diffId: Digest, label: string): Chunks {
  // The store checks the diff ID, so a plain layer is hashed only once.
  if (digest === diffId) return chunks;
  return decompress(digest ? verifyChunks(chunks, digest, label) : chunks, label);
}

async function openEntry(entry: Descriptor, declared: Platform, source: BlobSource): Promise<SourceImage> {
  const image = await openManifest(await readManifest(entry, source), source, entry);
  const actual = fillBlanks(image.config.platform, declared);
  // The variant is the index's to tell: builders often leave it out of the configuration, or write their own.
  if (actual.os === declared.os && actual.architecture === declared.architecture) return image;
  throw platformMismatchError(`${source.label}, despite its index,`, [actual], declared);
}

async function openManifest(manifest: Manifest, source: BlobSource, entry?: Descriptor): Promise<SourceImage> {
  const refuse = invalidImageErrors(source.label);
  const artifactType = findArtifactType(manifest);
  if (!manifest.config || artifactType) {
    const message = `${source.label} is not a container image but ${JSON.stringify(artifactType ?? 'an index')}.`;
    throw new DeltashipError('IMAGE_INVALID', message, 'Name an image that Docker can run.');
  }
  if (manifest.layers?.some(({ mediaType }) => mediaType?.endsWith('+encrypted'))) throw refuse('it is encrypted');
  const configLabel = `The configuration of ${source.label}`;
  const config = parseConfig(await readDocument(manifest.config, 'config', source, configLabel), configLabel);
  const layers = pairLayers(config, manifest.layers ?? [], source.label).map(([diffId, layer], position) => {
    const label = `Layer ${position + 1} of ${source.label}`;
    return {
      diffId,
      label,
      read: (): Chunks => unpackLayer(readLayer(layer, source, label), layer.digest, diffId, label),
    };
  });
  return { config, layers, manifestDigest: entry?.digest };
}

async function* readLayer(layer: Descriptor, source: BlobSource, label: string): Chunks {
  try {
    yield* source.read(layer, 'layer');
  } catch (cause) {
    if (!layer.urls?.length || !hasCode(cause, 'IMAGE_NOT_FOUND', 'IMAGE_INVALID')) throw cause;
    const message = `${label} is a foreign layer: it is kept at another address, from which nothing is fetched.`;
    const hint = 'Pull the image with Docker, then give what `docker save` writes with -f SERVICE FILE.';
    throw new DeltashipError('IMAGE_INVALID', message, hint, { cause });
  }
}

async function readManifest(entry: Descriptor, source: BlobSource): Promise<Manifest> {
  const label = `A manifest of ${source.label}`;
  return parseManifest(await readDocument(entry, 'manifest', source, label), label);
}

async function readDocument(
  descriptor: Descriptor,
  kind: 'manifest' | 'config',
  source: BlobSource,
  label: string,
): Promise<Buffer> {
  const limit = kind === 'manifest' ? MAX_MANIFEST_BYTES : MAX_CONFIG_BYTES;
  checkLimit(descriptor.size, limit, 'bytes', label);
  const bytes = await collect(source.read(descriptor, kind), limit, label);
  checkDigest(computeDigest(bytes), descriptor.digest, label);
  return bytes;
}

/**
 * Says whether an index entry may be an image or an index, rather than an attestation, a signature or another
 * attachment.
 */
function isImageOrIndex({ mediaType, artifactType, platform, annotations }: Descriptor): boolean {
  if (annotations?.['vnd.docker.reference.type'] || (artifactType && !CONFIG_TYPE.test(artifactType))) return false;
  return (
    !(platform && isAttestation(platform)) && (!mediaType || [...INDEX_TYPES, ...MANIFEST_TYPES].includes(mediaType))
  );
}

/**
 * Gives the media type that shows a manifest to be no image, if any. Signatures, models and WebAssembly may have an
 * image's configuration.
 */
function findArtifactType({ artifactType, config, layers }: Manifest): string | undefined {
  return (
    [artifactType, config?.mediaType].find((type) => type && !CONFIG_TYPE.test(type)) ??
    layers?.find(({ mediaType }) => mediaType && !LAYER_TYPE.test(mediaType))?.mediaType
  );
}

/** Says whether a platform is the one that attestations have. */
function isAttestation({ architecture }: { architecture?: string }): boolean {
  return architecture === 'unknown';
}
