import * as z from 'zod/mini';
import { DeltashipError } from '../../core/errors.ts';
import { parseJson } from '../../core/validate.ts';
import { type Chunks, collect } from '../../io/content.ts';
import { type BlobSource, type ImageCandidate, listCandidates, type SourceImage, unpackLayer } from '../candidates.ts';
import { checkDigest, computeDigest } from '../digest.ts';
import { INDEX_TYPES, invalidImage, pairLayers, parseConfig, parseManifest } from '../documents.ts';
import { type Digest, digestToHex, hexToDigest } from '../image.ts';
import { checkLimit, MAX_CONFIG_BYTES, MAX_INDEX_ENTRIES, MAX_MANIFEST_BYTES } from '../limits.ts';
import { formatPlatform, type Platform, selectPlatform } from '../platform.ts';
import { type ImageReference, namesSameTag } from '../reference.ts';
import { type ArchiveFiles, notAnImageArchive } from './archive-files.ts';

interface NamedOffer extends ImageCandidate {
  /** References, or in an OCI layout perhaps a bare tag. */
  names: string[];
}

const dockerEntrySchema = z.object({
  Config: z.string(),
  RepoTags: z.nullish(z.array(z.string())),
  Layers: z.nullish(z.array(z.string())),
});

/** Chooses an image of a Docker archive or an OCI layout: by `preferred` if it is there, and then by platform. */
export async function readArchiveImage(
  files: ArchiveFiles,
  what: string,
  platform: Platform,
  preferred?: ImageReference,
): Promise<SourceImage> {
  const offers = await listArchive(files, what);
  if (offers.length === 0) throw notAnImageArchive(what, 'it lists no image whose content it holds');
  const [first, ...others] = selectPlatform(preferred ? narrow(offers, preferred) : offers, platform, what);
  const image = await first.open();
  for (const other of others) {
    // Within one image's index, the first entry that fits is the one to take.
    if (other.path[0]?.digest === first.path[0]?.digest && first.path.length > 0) continue;
    // One image may be listed under several tags, or in several compressions.
    if ((await other.open()).config.digest === image.config.digest) continue;
    const names = [first, ...others].map(({ names }) => JSON.stringify(names[0] ?? 'untagged')).join(', ');
    const message = `${what} holds several images for ${formatPlatform(platform)}: ${names}.`;
    const hint = "Save only the service's image to the file, or give the service one of these tags as its image.";
    throw new DeltashipError('IMAGE_INVALID', message, hint);
  }
  return image;
}

export function blobName(digest: Digest): string {
  return `blobs/sha256/${digestToHex(digest)}`;
}

function narrow(offers: NamedOffer[], preferred: ImageReference): NamedOffer[] {
  const matches = [
    offers.filter(({ path }) => path.some(({ digest }) => digest === preferred.digest)),
    offers.filter(({ names }) => names.some((name) => namesSameTag(name, preferred))),
    // Podman files what it builds under `localhost/`.
    offers.filter(({ names }) => names.some((name) => namesSameTag(name.replace(/^localhost\//, ''), preferred))),
    offers.filter(({ names }) => names.includes(preferred.tag ?? 'latest')),
  ];
  return matches.find((match) => match.length > 0) ?? offers;
}

async function listArchive(files: ArchiveFiles, what: string): Promise<NamedOffer[]> {
  const [indexFile, dockerFile] = await Promise.all([files('index.json'), files('manifest.json')]);
  const indexName = `index.json of ${what}`;
  const index = indexFile && parseManifest(await collect(indexFile.read(), MAX_MANIFEST_BYTES, indexName), indexName);
  // With both, manifest.json is what `docker load` has always read, but only the index knows of several platforms.
  const knowsPlatforms = index?.manifests?.some(
    (entry) => entry.platform || INDEX_TYPES.includes(entry.mediaType ?? ''),
  );
  if (dockerFile && !knowsPlatforms) {
    const bytes = await collect(dockerFile.read(), MAX_MANIFEST_BYTES, `manifest.json of ${what}`);
    return /^\s*\{/.test(bytes.toString())
      ? listCopiedImages(bytes, files, what)
      : listDockerImages(bytes, files, what);
  }
  if (!index) throw notAnImageArchive(what, 'it has neither manifest.json nor index.json');
  const source: BlobSource = {
    what,
    has: (digest) => holdsContentOf(digest, files, what),
    read: ({ digest }) => readMember(files, blobName(digest), what),
  };
  return (await listCandidates(index, source)).map((offer) => {
    const annotations = offer.path[0]?.annotations;
    const name = annotations?.['io.containerd.image.name'] ?? annotations?.['org.opencontainers.image.ref.name'];
    return { ...offer, names: name ? [name] : [] };
  });
}

/** The containerd store saves the manifest of a platform even when it has nothing that the manifest lists. */
async function holdsContentOf(digest: Digest, files: ArchiveFiles, what: string): Promise<boolean> {
  const file = await files(blobName(digest));
  if (!file) return false;
  const name = `A manifest of ${what}`;
  const bytes = await collect(file.read(), MAX_MANIFEST_BYTES, name);
  checkDigest(computeDigest(bytes), digest, name);
  const { config } = parseManifest(bytes, name);
  return !config || (await files(blobName(config.digest))) !== undefined;
}

/** The folder of `skopeo copy … dir:` and `podman save --format docker-dir`: a registry's manifest, and its blobs. */
async function listCopiedImages(bytes: Buffer, files: ArchiveFiles, what: string): Promise<NamedOffer[]> {
  const manifestName = (digest: Digest): string => `${digestToHex(digest)}.manifest.json`;
  const source: BlobSource = {
    what,
    has: async (digest) => (await files(manifestName(digest))) !== undefined,
    read: ({ digest }, kind) =>
      readMember(files, kind === 'manifest' ? manifestName(digest) : digestToHex(digest), what),
  };
  const offers = await listCandidates(parseManifest(bytes, `manifest.json of ${what}`), source);
  return offers.map((offer) => ({ ...offer, names: [] }));
}

async function listDockerImages(bytes: Buffer, files: ArchiveFiles, what: string): Promise<NamedOffer[]> {
  const manifestName = `manifest.json of ${what}`;
  const entries = parseJson(bytes, z.array(dockerEntrySchema), invalidImage(manifestName));
  checkLimit(entries.length, MAX_INDEX_ENTRIES, 'images', what);
  const offers: NamedOffer[] = [];
  for (const entry of entries) {
    const image = await openDockerImage(entry, files, what);
    offers.push({ platform: image.config.platform, names: entry.RepoTags ?? [], path: [], open: async () => image });
  }
  return offers;
}

async function openDockerImage(
  entry: z.infer<typeof dockerEntrySchema>,
  files: ArchiveFiles,
  what: string,
): Promise<SourceImage> {
  const configName = `The configuration of ${what}`;
  const bytes = await collect(readMember(files, entry.Config, what), MAX_CONFIG_BYTES, configName);
  const config = parseConfig(bytes, configName);
  const named = digestInName(entry.Config, /(?:^|[/:])([0-9a-f]{64})(?:\.json)?$/);
  if (named) checkDigest(config.digest, named, configName);
  const layers = pairLayers(config, entry.Layers ?? [], what).map(([diffId, name], position) => {
    const layerName = `Layer ${position + 1} of ${what}`;
    const digest = digestInName(name, /^blobs\/sha256\/([0-9a-f]{64})$/);
    const read = (): Chunks => unpackLayer(readMember(files, name, what), digest, diffId, layerName);
    return { diffId, what: layerName, read };
  });
  return { config, layers };
}

function digestInName(name: string, pattern: RegExp): Digest | undefined {
  const hex = pattern.exec(name)?.[1];
  return hex ? hexToDigest(hex) : undefined;
}

async function* readMember(files: ArchiveFiles, name: string, what: string): Chunks {
  const content = await files(name);
  if (!content) throw invalidImage(what)(`it lists ${JSON.stringify(name)} but does not hold it`);
  yield* content.read();
}
