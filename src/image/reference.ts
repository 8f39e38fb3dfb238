import { DeltashipError } from '../core/errors.ts';
import { isDigest } from './digest.ts';
import type { Digest } from './image.ts';

/** The parts of an image's name, such as `registry.example.com/shop/web:1.2`. */
export interface ImageReference {
  /** The host, with any port. Docker Hub is `docker.io`. */
  registry: string;
  /** The path within the registry, such as `library/nginx`. */
  repository: string;
  /** The repository as it was written, with no tag or digest. */
  name: string;
  tag?: string;
  digest?: Digest;
}

/** The registry of a reference that names none. */
export const DOCKER_HUB = 'docker.io';
const HUB_ALIASES = ['index.docker.io', 'registry-1.docker.io', 'registry.hub.docker.com'];
const MAX_NAME_LENGTH = 255;
const HOST_LABEL = /^[a-z0-9]([a-z0-9-]*[a-z0-9])?$/i;
const PATH_COMPONENT = /^[a-z0-9]+(([._]|__|-+)[a-z0-9]+)*$/;
const TAG = /^\w[\w.-]{0,127}$/;

/** Parses `[REGISTRY/]NAME[:TAG][@DIGEST]` as Docker does, and throws REFERENCE_INVALID if it is malformed. */
export function parseReference(text: string): ImageReference {
  const reference = readReference(text.trim());
  if (typeof reference !== 'string') return reference;
  const message = `${JSON.stringify(hidePassword(text).slice(0, 500))} is not an image reference: ${reference}.`;
  const hint = 'Write it as [REGISTRY/]NAME[:TAG][@sha256:DIGEST], such as registry.example.com/shop/web:1.2.';
  throw new DeltashipError('REFERENCE_INVALID', message, hint);
}

/** Says whether `text` is a reference to the same repository and tag, however either is spelt. */
export function isSameTag(text: string, reference: ImageReference): boolean {
  const other = readReference(text);
  if (typeof other === 'string' || qualifiedName(other) !== qualifiedName(reference)) return false;
  return (other.tag ?? 'latest') === (reference.tag ?? 'latest');
}

/** Formats a reference as it was written. */
export function formatReference({ name, tag, digest }: ImageReference): string {
  return `${name}${tag ? `:${tag}` : ''}${digest ? `@${digest}` : ''}`;
}

/** Gives a reference's repository in full, such as `docker.io/library/nginx`. */
export function qualifiedName({ registry, repository }: ImageReference): string {
  return `${registry}/${repository}`;
}

/** Gives the host of a registry's name or URL, with any port. All the names of Docker Hub become `docker.io`. */
export function normalizeHost(address: string): string {
  const host = address
    .trim()
    .toLowerCase()
    .replace(/^https?:\/\/|\/.*$/g, '');
  return HUB_ALIASES.includes(host) ? DOCKER_HUB : host;
}

/** Gives the reference, or what is wrong with it. */
function readReference(text: string): ImageReference | string {
  if (text.includes('://')) return 'it must not start with a scheme';
  const [tagged, digest] = splitAt(text, text.indexOf('@'));
  const colon = tagged.lastIndexOf(':');
  const [name, tag] = splitAt(tagged, colon > tagged.lastIndexOf('/') ? colon : -1);
  if (digest !== undefined && !isDigest(digest)) return 'the digest must be sha256: and 64 lower-case hex digits';
  if (tag !== undefined && !TAG.test(tag)) return 'a tag is 1 to 128 letters, digits and "_.-", not led by "." or "-"';
  if (name === '') return 'the name is empty';
  if (name.length > MAX_NAME_LENGTH) return `the name is longer than ${MAX_NAME_LENGTH} characters`;
  if (/^(sha256:)?[0-9a-f]{64}$/.test(text)) return 'it is an image ID, which names no repository';

  const [first, rest] = splitAt(name, name.indexOf('/'));
  const hasHost = rest !== undefined && (/[.:A-Z]/.test(first) || first === 'localhost');
  if (hasHost && !isHost(first)) return 'the registry is not a host name with an optional port';
  const path = hasHost ? rest : name;
  if (!path.split('/').every((component) => PATH_COMPONENT.test(component))) {
    return 'a name is lower-case letters and digits, joined by "/", ".", "_" or "-"';
  }
  const registry = hasHost && first !== 'index.docker.io' ? first : DOCKER_HUB;
  const repository = registry === DOCKER_HUB && !path.includes('/') ? `library/${path}` : path;
  return { registry, repository, name, ...(tag && { tag }), ...(digest && { digest }) };
}

function splitAt(text: string, position: number): [string, string | undefined] {
  return position < 0 ? [text, undefined] : [text.slice(0, position), text.slice(position + 1)];
}

function isHost(text: string): boolean {
  const host = text.replace(/:\d+$/, '');
  const isWellFormed = /^\[[0-9a-f:]+\]$/i.test(host) || host.split('.').every((label) => HOST_LABEL.test(label));
  return isWellFormed && URL.canParse(`https://${text}`);
}

/** Hides any login in a reference. People do try user:password@host/name. */
function hidePassword(text: string): string {
  const at = text.lastIndexOf('@', text.lastIndexOf('/'));
  return at > 0 ? `***${text.slice(at)}` : text;
}
