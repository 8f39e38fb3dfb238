import type { Context } from '../../core/context.ts';
import { DeltashipError } from '../../core/errors.ts';
import { silentProgress } from '../../core/logger.ts';
import type { RemoteFile } from '../../http/download.ts';
import { download } from '../../http/download.ts';
import { retry } from '../../http/retry.ts';
import { type Chunks, collect } from '../../io/content.ts';
import { type BlobSource, listCandidates, type SourceImage } from '../candidates.ts';
import { checkDigest, computeDigest, isDigest } from '../digest.ts';
import { type Descriptor, INDEX_TYPES, MANIFEST_TYPES, parseManifest } from '../documents.ts';
import { digestToHex } from '../image.ts';
import { MAX_MANIFEST_BYTES } from '../limits.ts';
import { type Platform, selectPlatform } from '../platform.ts';
import { formatReference, type ImageReference } from '../reference.ts';
import type { FetchedManifest, RegistrySession } from './session.ts';

/** Reads an image's manifests and configuration. A digest in the reference wins over its tag. */
export async function readRegistryImage(
  session: RegistrySession,
  reference: ImageReference,
  platform: Platform,
  context: Context,
): Promise<SourceImage> {
  const label = formatReference(reference);
  const rootLabel = `The manifest of ${label}`;
  const tagOrDigest = reference.digest ?? reference.tag ?? 'latest';
  await session.connect();
  const { bytes, declaredDigest } = await session.manifests.get(`${reference.repository} ${tagOrDigest}`, () =>
    fetchManifest(session, reference, tagOrDigest, context),
  );
  const root = parseManifest(bytes, rootLabel);
  const registryDigest = computeDigest(bytes);
  const expected = reference.digest ?? declaredDigest;
  if (isDigest(expected)) checkDigest(registryDigest, expected, rootLabel);

  const source: BlobSource = {
    label,
    has: async () => true,
    async *read(descriptor, kind) {
      if (kind === 'manifest') {
        yield (await fetchManifest(session, reference, descriptor.digest, context)).bytes;
        return;
      }
      const activity = `Downloading ${digestToHex(descriptor.digest).slice(0, 12)} of ${label}`;
      const progress = kind === 'layer' ? context.log.progress(activity, descriptor.size, 'bytes') : silentProgress;
      try {
        let received = 0;
        for await (const chunk of downloadBlob(session, reference, descriptor, context)) {
          received += chunk.length;
          progress.update(received);
          yield chunk;
        }
      } finally {
        progress.end();
      }
    },
  };
  const [candidate] = selectPlatform(await listCandidates(root, source), platform, label);
  return { ...(await candidate.open()), registryDigest };
}

/** Reads a manifest whole, so that it can be asked for again if the connection drops. */
function fetchManifest(
  session: RegistrySession,
  reference: ImageReference,
  tagOrDigest: string,
  context: Context,
): Promise<FetchedManifest> {
  const label = formatReference(reference);
  const headers = { accept: [...INDEX_TYPES, ...MANIFEST_TYPES].join(', ') };
  return retry(async () => {
    const response = await session.send({
      repository: reference.repository,
      path: `manifests/${tagOrDigest}`,
      headers,
    });
    if (response.status !== 200) throw await session.readError(response, label);
    const bytes = await collect(response.body(), MAX_MANIFEST_BYTES, `The manifest of ${label}`);
    return { bytes, declaredDigest: response.header('docker-content-digest') };
  }, context);
}

/** Streams a blob. After a dropped connection it asks the registry for the rest, which renews any signed redirect. */
function downloadBlob(
  session: RegistrySession,
  reference: ImageReference,
  { digest, size }: Descriptor,
  context: Context,
): Chunks {
  const label = `blob ${digest} of ${formatReference(reference)}`;
  const hint = 'Check the registry and any proxy, or push the image again.';
  const file: RemoteFile = {
    label,
    size,
    request: (headers) => session.send({ repository: reference.repository, path: `blobs/${digest}`, headers }),
    statusError: (response) => session.readError(response, label),
    protocolError: (problem) => new DeltashipError('REGISTRY_FAILED', `The registry ${problem}.`, hint),
  };
  return download(file, context);
}
