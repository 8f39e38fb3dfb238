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

/** A repository in a registry, with the session that reaches it. */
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

function requestManifest(
  { session, reference }: RegistryRepository,
  tag: string,
  method: 'GET' | 'HEAD',
): Promise<HttpResponse> {
  const headers = { accept: [...INDEX_TYPES, ...MANIFEST_TYPES].join(', ') };
  return session.send({ method, repository: reference.repository, path: `manifests/${tag}`, headers });
}

/** Fetches the manifest or index that a tag points to, and throws IMAGE_NOT_FOUND if there is no such tag. */
export async function fetchTaggedManifest(repository: RegistryRepository, tag: string): Promise<TaggedManifest> {
  const label = `${repository.reference.name}:${tag}`;
  const response = await requestManifest(repository, tag, 'GET');
  if (response.status === 404) {
    await response.discard();
    throw new DeltashipError('IMAGE_NOT_FOUND', `${label} is not in its registry.`, 'Build and push it first.');
  }
  if (response.status !== 200) throw await repository.session.readError(response, label);
  const bytes = await response.bytes(MAX_MANIFEST_BYTES);
  const { config } = parseManifest(bytes, `The manifest of ${label}`);
  const digest = computeDigest(bytes);
  checkDeclaredDigest(response, digest, label);
  return {
    bytes,
    digest,
    mediaType: response.header('content-type') ?? ((config ? MANIFEST_TYPES : INDEX_TYPES)[0] as string),
  };
}

/**
 * Fetches the digest that a tag points to, or gives `undefined` if there is no such tag. It asks with HEAD first, which
 * registries do not count as a pull.
 */
export async function fetchTagDigest(repository: RegistryRepository, tag: string): Promise<Digest | undefined> {
  const response = await requestManifest(repository, tag, 'HEAD');
  await response.discard();
  if (response.status === 404) return undefined;
  const digest = response.header('docker-content-digest');
  return response.status === 200 && isDigest(digest) ? digest : (await fetchTaggedManifest(repository, tag)).digest;
}

/** Points a tag at a manifest whose content the repository already holds. */
export async function pushTag(
  { session, reference }: RegistryRepository,
  tag: string,
  manifest: TaggedManifest,
): Promise<void> {
  const label = `${reference.name}:${tag}`;
  const response = await session.send({
    method: 'PUT',
    repository: reference.repository,
    path: `manifests/${tag}`,
    headers: { 'content-type': manifest.mediaType },
    body: memoryContent(manifest.bytes),
  });
  if (response.status >= 300) throw await session.readError(response, `the push of ${label}`);
  await response.discard();
  checkDeclaredDigest(response, manifest.digest, label);
}

/** Lists all the tags of a repository. */
export async function listTags({ session, reference: { repository, name } }: RegistryRepository): Promise<string[]> {
  const label = `the tags of ${name}`;
  const refuse = (problem: string): Error =>
    new DeltashipError('REGISTRY_FAILED', `The list of ${label} cannot be used: ${problem}.`, 'Check the registry.');
  const pages: string[][] = [];
  for (let query: string | undefined = ''; query !== undefined; ) {
    const response = await session.send({ repository, path: `tags/list${query}` });
    if (response.status !== 200) throw await session.readError(response, label);
    pages.push(parseJson(await response.bytes(MAX_MANIFEST_BYTES), tagsSchema, refuse).tags ?? []);
    checkLimit(pages.length, MAX_TAG_PAGES, 'pages', `The list of ${label}`);
    // Only the query of the next page is taken, so the request stays with this repository.
    query = /<[^>?]*(\?[^>]*)>\s*;\s*rel="?next/.exec(response.header('link') ?? '')?.[1];
  }
  return pages.flat();
}

function checkDeclaredDigest(response: HttpResponse, digest: Digest, label: string): void {
  const declared = response.header('docker-content-digest');
  if (isDigest(declared)) checkDigest(declared, digest, `The manifest of ${label}`);
}
