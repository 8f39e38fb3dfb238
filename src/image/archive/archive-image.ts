import * as z from 'zod/mini';
import { DeltashipError } from '../../core/errors.ts';
import { parseJson } from '../../core/validate.ts';
import { type Chunks, collect } from '../../io/content.ts';
import { type BlobSource, type ImageCandidate, listCandidates, type SourceImage, unpackLayer } from '../candidates.ts';
import { checkDigest, computeDigest } from '../digest.ts';
import { INDEX_TYPES, invalidImageErrors, pairLayers, parseConfig, parseManifest } from '../documents.ts';
import { type Digest, digestToHex, hexToDigest } from '../image.ts';
import { checkLimit, MAX_CONFIG_BYTES, MAX_INDEX_ENTRIES, MAX_MANIFEST_BYTES } from '../limits.ts';
import { formatPlatform, type Platform, selectPlatform } from '../platform.ts';
import { type ImageReference, isSameTag } from '../reference.ts';
import { type ArchiveFiles, notAnArchiveError } from './archive-files.ts';

interface NamedCandidate extends ImageCandidate {
  /** The names that the archive gives it: references, or in an OCI layout perhaps a bare tag. */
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
  label: string,
  platform: Platform,
  preferred?: ImageReference,
): Promise<SourceImage> {
  const candidates = await listArchive(files, label);
  if (candidates.length === 0) throw notAnArchiveError(label, 'it lists no image whose content it holds');
  const [first, ...others] = selectPlatform(
    preferred ? keepPreferred(candidates, preferred) : candidates,
    platform,
    label,
  );
  const image = await first.open();
  for (const other of others) {
    // Within one image's index, the first entry that fits is the one to take.
    if (other.path[0]?.digest === first.path[0]?.digest && first.path.length > 0) continue;
    // One image may be listed under several tags, or in several compressions.
    if ((await other.open()).config.digest === image.config.digest) continue;
    const names = [first, ...others].map(({ names }) => JSON.stringify(names[0] ?? 'untagged')).join(', ');
    const message = `${label} holds several images for ${formatPlatform(platform)}: ${names}.`;
    const hint = "Save only the service's image to the file, or give the service one of these tags as its image.";
    throw new DeltashipError('IMAGE_INVALID', message, hint);
  }
  return image;
}

/** Gives the path of a blob within an OCI layout. */
export function blobName(digest: Digest): string {
  return `blobs/sha256/${digestToHex(digest)}`;
}

/** Keeps the candidates that match `preferred` most closely, or all of them if none matches. */
function keepPreferred(candidates: NamedCandidate[], preferred: ImageReference): NamedCandidate[] {
  const matches = [
    candidates.filter(({ path }) => path.some(({ digest }) => digest === preferred.digest)),
    candidates.filter(({ names }) => names.some((name) => isSameTag(name, preferred))),
    // Podman files what it builds under `localhost/`.
    candidates.filter(({ names }) => names.some((name) => isSameTag(name.replace(/^localhost\//, ''), preferred))),
    candidates.filter(({ names }) => names.includes(preferred.tag ?? 'latest')),
  ];
  return matches.find((match) => match.length > 0) ?? candidates;
}

async function listArchive(files: ArchiveFiles, label: string): Promise<NamedCandidate[]> {
  const [indexFile, dockerFile] = await Promise.all([files('index.json'), files('manifest.json')]);
  const indexLabel = `index.json of ${label}`;
  const index = indexFile && parseManifest(await collect(indexFile.read(), MAX_MANIFEST_BYTES, indexLabel), indexLabel);
  // With both, manifest.json is what `docker load` has always read, but only the index knows of several platforms.
  const hasPlatforms = index?.manifests?.some((entry) => entry.platform || INDEX_TYPES.includes(entry.mediaType ?? ''));
  if (dockerFile && !hasPlatforms) {
    const bytes = await collect(dockerFile.read(), MAX_MANIFEST_BYTES, `manifest.json of ${label}`);
    return /^\s*\{/.test(bytes.toString())
      ? listCopiedImages(bytes, files, label)
      : listDockerImages(bytes, files, label);
  }
  if (!index) throw notAnArchiveError(label, 'it has neither manifest.json nor index.json');
  const source: BlobSource = {
    label,
    has: (digest) => hasManifestAndConfig(digest, files, label),
    read: ({ digest }) => readMember(files, blobName(digest), label),
  };
  return (await listCandidates(index, source)).map((candidate) => {
    const annotations = candidate.path[0]?.annotations;
    const name = annotations?.['io.containerd.image.name'] ?? annotations?.['org.opencontainers.image.ref.name'];
    return { ...candidate, names: name ? [name] : [] };
  });
}

/**
 * Says whether an archive holds a manifest and its configuration. The containerd store saves the manifest of a platform
 * even when it has nothing that the manifest lists.
 */
async function hasManifestAndConfig(digest: Digest, files: ArchiveFiles, label: string): Promise<boolean> {
  const file = await files(blobName(digest));
  if (!file) return false;
  const manifestLabel = `A manifest of ${label}`;
  const bytes = await collect(file.read(), MAX_MANIFEST_BYTES, manifestLabel);
  checkDigest(computeDigest(bytes), digest, manifestLabel);
  const { config } = parseManifest(bytes, manifestLabel);
  return !config || (await files(blobName(config.digest))) !== undefined;
}

/**
 * Lists the images in a folder from `skopeo copy … dir:` or `podman save --format docker-dir`, which holds a registry's
 * manifest and its blobs.
 */
async function listCopiedImages(bytes: Buffer, files: ArchiveFiles, label: string): Promise<NamedCandidate[]> {
  const manifestName = (digest: Digest): string => `${digestToHex(digest)}.manifest.json`;
  const source: BlobSource = {
    label,
    has: async (digest) => (await files(manifestName(digest))) !== undefined,
    read: ({ digest }, kind) =>
      readMember(files, kind === 'manifest' ? manifestName(digest) : digestToHex(digest), label),
  };
  const candidates = await listCandidates(parseManifest(bytes, `manifest.json of ${label}`), source);
  return candidates.map((candidate) => ({ ...candidate, names: [] }));
}

async function listDockerImages(bytes: Buffer, files: ArchiveFiles, label: string): Promise<NamedCandidate[]> {
  const manifestLabel = `manifest.json of ${label}`;
  const entries = parseJson(bytes, z.array(dockerEntrySchema), invalidImageErrors(manifestLabel));
  checkLimit(entries.length, MAX_INDEX_ENTRIES, 'images', label);
  const candidates: NamedCandidate[] = [];
  for (const entry of entries) {
    const image = await openDockerImage(entry, files, label);
    candidates.push({
      platform: image.config.platform,
      names: entry.RepoTags ?? [],
      path: [],
      open: async () => image,
    });
  }
  return candidates;
}

async function openDockerImage(
  entry: z.infer<typeof dockerEntrySchema>,
  files: ArchiveFiles,
  label: string,
): Promise<SourceImage> {
  const configLabel = `The configuration of ${label}`;
  const bytes = await collect(readMember(files, entry.Config, label), MAX_CONFIG_BYTES, configLabel);
  const config = parseConfig(bytes, configLabel);
  const named = parseDigestFromName(entry.Config, /(?:^|[/:])([0-9a-f]{64})(?:\.json)?$/);
  if (named) checkDigest(config.digest, named, configLabel);
  const layers = pairLayers(config, entry.Layers ?? [], label).map(([diffId, name], position) => {
    const layerLabel = `Layer ${position + 1} of ${label}`;
    const digest = parseDigestFromName(name, /^blobs\/sha256\/([0-9a-f]{64})$/);
    const read = (): Chunks => unpackLayer(readMember(files, name, label), digest, diffId, layerLabel);
    return { diffId, label: layerLabel, read };
  });
  return { config, layers };
}

function parseDigestFromName(name: string, pattern: RegExp): Digest | undefined {
  const hex = pattern.exec(name)?.[1];
  return hex ? hexToDigest(hex) : undefined;
}

async function* readMember(files: ArchiveFiles, name: string, label: string): Chunks {
  const content = await files(name);
  if (!content) throw invalidImageErrors(label)(`it lists ${JSON.stringify(name)} but does not hold it`);
  yield* content.read();
}
