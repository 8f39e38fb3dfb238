import type { Context } from '../../core/context.ts';
import { DeltashipError, errorMessage } from '../../core/errors.ts';
import { silentProgress } from '../../core/logger.ts';
import { type HttpResponse, isTransientFailure, MAX_ATTEMPTS } from '../../http/client.ts';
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
  { log }: Context,
): Promise<SourceImage> {
  const what = formatReference(reference);
  const rootName = `The manifest of ${what}`;
  const tagOrDigest = reference.digest ?? reference.tag ?? 'latest';
  const { bytes, declaredDigest } = await session.manifests.get(`${reference.repository} ${tagOrDigest}`, () =>
    fetchManifest(session, reference, tagOrDigest),
  );
  const root = parseManifest(bytes, rootName);
  const registryDigest = computeDigest(bytes);
  const expected = reference.digest ?? declaredDigest;
  if (isDigest(expected)) checkDigest(registryDigest, expected, rootName);

  const source: BlobSource = {
    what,
    has: async () => true,
    async *read(descriptor, kind) {
      if (kind === 'manifest') {
        yield (await fetchManifest(session, reference, descriptor.digest)).bytes;
        return;
      }
      const label = `Downloading ${digestToHex(descriptor.digest).slice(0, 12)} of ${what}`;
      const progress = kind === 'layer' ? log.progress(label, descriptor.size, 'bytes') : silentProgress;
      try {
        yield* download(session, reference, descriptor, (done) => progress.update(done));
      } finally {
        progress.end();
      }
    },
  };
  const [offer] = selectPlatform(await listCandidates(root, source), platform, what);
  return { ...(await offer.open()), registryDigest };
}

/** Reads a manifest whole, so that it can be asked for again if the connection drops. */
async function fetchManifest(
  session: RegistrySession,
  reference: ImageReference,
  tagOrDigest: string,
): Promise<FetchedManifest> {
  const what = formatReference(reference);
  const headers = { accept: [...INDEX_TYPES, ...MANIFEST_TYPES].join(', ') };
  for (let attempt = 1; ; attempt++) {
    const response = await session.send({
      repository: reference.repository,
      path: `manifests/${tagOrDigest}`,
      headers,
    });
    if (response.status !== 200) throw await session.failure(response, what);
    try {
      const bytes = await collect(response.body(), MAX_MANIFEST_BYTES, `The manifest of ${what}`);
      return { bytes, declaredDigest: response.header('docker-content-digest') };
    } catch (error) {
      if (attempt === MAX_ATTEMPTS || !isTransientFailure(error)) throw error;
      await session.http.pause(attempt, errorMessage(error));
    }
  }
}

/** Streams a blob. After a dropped connection it asks the registry for the rest, which renews any signed redirect. */
async function* download(
  session: RegistrySession,
  reference: ImageReference,
  { digest, size }: Descriptor,
  report: (done: number) => void,
): Chunks {
  const what = `blob ${digest} of ${formatReference(reference)}`;
  let done = 0;
  let takesRanges = true;
  for (let failures = 0; done < size; ) {
    const before = done;
    const headers: Record<string, string> = done > 0 && takesRanges ? { range: `bytes=${done}-` } : {};
    const response = await session.send({ repository: reference.repository, path: `blobs/${digest}`, headers });
    // Ranges are optional, and not every server that lacks them just sends the whole.
    if (headers.range && [400, 416, 501].includes(response.status)) {
      await response.discard();
      takesRanges = false;
      continue;
    }
    if (response.status !== 200 && response.status !== 206) throw await session.failure(response, what);
    let position = startOf(response);
    if (!(position <= done)) {
      await response.discard();
      throw outsideSpecification(`The registry sent a part of ${what} that was not asked for.`);
    }
    try {
      for await (const chunk of response.body()) {
        // A server that ignores Range starts again from the first byte.
        const fresh = chunk.subarray(Math.max(0, done - position));
        position += chunk.length;
        if (position > size) throw outsideSpecification(`The registry sent more than the ${size} bytes of ${what}.`);
        done += fresh.length;
        report(done);
        if (fresh.length > 0) yield fresh;
      }
      if (done < size) {
        const message = `The download of ${what} ended after ${done} of ${size} bytes.`;
        throw new DeltashipError('NETWORK', message, 'Check the network and any proxy, then run the job again.');
      }
    } catch (error) {
      // A slow link may drop many times, so only attempts that bring nothing count towards giving up.
      failures = done > before ? 1 : failures + 1;
      if (failures === MAX_ATTEMPTS || !isTransientFailure(error)) throw error;
      if (done < size) await session.http.pause(failures, errorMessage(error));
    }
  }
}

function startOf(response: HttpResponse): number {
  return response.status === 200 ? 0 : Number(/^bytes (\d+)-/.exec(response.header('content-range') ?? '')?.[1]);
}

function outsideSpecification(message: string): DeltashipError {
  return new DeltashipError('REGISTRY_FAILED', message, 'Check the registry and any proxy, or push the image again.');
}
