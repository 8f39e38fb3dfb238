import * as z from 'zod/mini';
import { DeltashipError } from '../../core/errors.ts';
import { parseJson } from '../../core/validate.ts';
import type { HttpResponse } from '../../http/client.ts';
import { memoryContent } from '../../io/content.ts';
import { checkDigest, computeDigest, isDigest } from '../digest.ts';
import { INDEX_TYPES, MANIFEST_TYPES, parseManifest } from '../documents.ts';
import type { Digest } from '../image.ts';
import { checkLimit, MAX_MANIFEST_BYTES } from '../limits.ts';
import type { ImageReference } from '../reference.ts';
import type { RegistrySession } from './session.ts';

export interface RegistryRepository {
  session: RegistrySession;
  reference: ImageReference;
}

/** A manifest or index as the registry holds it. The same bytes under another tag have the same digest. */
export interface TaggedManifest {
  bytes: Buffer;
  mediaType: string;
  digest: Digest;
}

const MAX_TAG_PAGES = 1000;
const tagsSchema = z.object({ tags: z.nullish(z.array(z.string())) });

function askFor(
  { session, reference }: RegistryRepository,
  tag: string,
  method: 'GET' | 'HEAD',
): Promise<HttpResponse> {
  const headers = { accept: [...INDEX_TYPES, ...MANIFEST_TYPES].join(', ') };
  return session.send({ method, repository: reference.repository, path: `manifests/${tag}`, headers });
}

export async function fetchTaggedManifest(repository: RegistryRepository, tag: string): Promise<TaggedManifest> {
  const what = `${repository.reference.name}:${tag}`;
  const response = await askFor(repository, tag, 'GET');
  if (response.status === 404) {
    await response.discard();
    throw new DeltashipError('IMAGE_NOT_FOUND', `${what} is not in its registry.`, 'Build and push it first.');
  }
  if (response.status !== 200) throw await repository.session.failure(response, what);
  const bytes = await response.bytes(MAX_MANIFEST_BYTES);
  const { config } = parseManifest(bytes, `The manifest of ${what}`);
  const digest = computeDigest(bytes);
  checkDeclared(response, digest, what);
  return {
    bytes,
    digest,
    mediaType: response.header('content-type') ?? ((config ? MANIFEST_TYPES : INDEX_TYPES)[0] as string),
  };
}

/** Asks with HEAD, which registries do not count as a pull. */
export async function fetchTagDigest(repository: RegistryRepository, tag: string): Promise<Digest | undefined> {
  const response = await askFor(repository, tag, 'HEAD');
  await response.discard();
  if (response.status === 404) return undefined;
  const digest = response.header('docker-content-digest');
  return response.status === 200 && isDigest(digest) ? digest : (await fetchTaggedManifest(repository, tag)).digest;
}

export async function pushTag(
  { session, reference }: RegistryRepository,
  tag: string,
  manifest: TaggedManifest,
): Promise<void> {
  const what = `${reference.name}:${tag}`;
  const response = await session.send({
    method: 'PUT',
    repository: reference.repository,
    path: `manifests/${tag}`,
    headers: { 'content-type': manifest.mediaType },
    body: memoryContent(manifest.bytes),
  });
  if (response.status >= 300) throw await session.failure(response, `the push of ${what}`);
  await response.discard();
  checkDeclared(response, manifest.digest, what);
}

export async function listTags({ session, reference: { repository, name } }: RegistryRepository): Promise<string[]> {
  const what = `the tags of ${name}`;
  const refuse = (problem: string): Error =>
    new DeltashipError('REGISTRY_FAILED', `The list of ${what} cannot be used: ${problem}.`, 'Check the registry.');
  const pages: string[][] = [];
  for (let query: string | undefined = ''; query !== undefined; ) {
    const response = await session.send({ repository, path: `tags/list${query}` });
    if (response.status !== 200) throw await session.failure(response, what);
    pages.push(parseJson(await response.bytes(MAX_MANIFEST_BYTES), tagsSchema, refuse).tags ?? []);
    checkLimit(pages.length, MAX_TAG_PAGES, 'pages', `The list of ${what}`);
    // Only the query of the next page is taken, so the request stays with this repository.
    query = /<[^>?]*(\?[^>]*)>\s*;\s*rel="?next/.exec(response.header('link') ?? '')?.[1];
  }
  return pages.flat();
}

function checkDeclared(response: HttpResponse, digest: Digest, what: string): void {
  const declared = response.header('docker-content-digest');
  if (isDigest(declared)) checkDigest(declared, digest, `The manifest of ${what}`);
}
