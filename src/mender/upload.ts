import { stat } from 'node:fs/promises';
import { isDeepStrictEqual } from 'node:util';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { formatBytes } from '../core/wording.ts';
import { fileContent, withProgress } from '../io/content.ts';
import type { MenderClient } from './client.ts';
import { httpStatus } from './connection.ts';
import type { ServerArtifact } from './release.ts';

/** An artifact file, with what the server will say of it. The server keeps no checksum of the whole. */
export interface LocalArtifact {
  path: string;
  bytes: number;
  name: string;
  deviceTypes: string[];
  provides: Record<string, string>;
  depends: Record<string, string | string[]>;
  files: { name: string; sha256: string }[];
  metaData?: Record<string, unknown>;
  signed: boolean;
  description?: string;
  /** Gives the part of some meta-data that two copies of the artifact must share. Default: all of it. */
  selectMetaData?(metaData: Record<string, unknown>): object;
  /** Says whether the server's copy was signed with another key. The server shows only that there is a signature. */
  hasOtherSigner?(stored: ServerArtifact): Promise<boolean>;
}

/** How an artifact is compared with those on the server. */
export interface UploadOptions {
  /** Lets artifacts with different depends share a name, for servers that match depends to devices. */
  sameName?: boolean;
}

/** An artifact that the server now has. */
export interface Upload {
  id: string;
  /** False if the server already had it. */
  uploaded: boolean;
}

/** What to do about an artifact on the server that is in the way. */
export const CONFLICT_HINT =
  'Release it under a new version: commit your changes, and tag that commit. Or delete the artifact on the server, if no device needs it.';

/** Gives the artifact's id if the server has it, and throws ARTIFACT_CONFLICT if another has taken its place. */
export async function checkUpload(
  client: MenderClient,
  artifact: LocalArtifact,
  { sameName = false }: UploadOptions = {},
): Promise<string | undefined> {
  const release = await client.release(artifact.name);
  const rivals = (release?.artifacts ?? []).filter(
    (stored) =>
      stored.deviceTypes.some((type) => artifact.deviceTypes.includes(type)) &&
      (!sameName || hasSameDepends(artifact, stored)),
  );
  for (const stored of rivals) {
    const difference = await findDifference(artifact, stored);
    if (!difference) continue;
    const message = `The server already has ${artifact.name} for ${stored.deviceTypes.join(', ')}, ${difference}.`;
    throw new DeltashipError('ARTIFACT_CONFLICT', message, CONFLICT_HINT);
  }
  return rivals[0]?.id;
}

/** Makes sure that the server has the artifact, exactly once. */
export async function uploadArtifact(
  client: MenderClient,
  artifact: LocalArtifact,
  { log }: Context,
  options: UploadOptions = {},
): Promise<Upload> {
  const { name, path, bytes, description = '' } = artifact;
  const lookUp = (): Promise<string | undefined> => checkUpload(client, artifact, options);
  const done = (id: string, uploaded: boolean): Upload => {
    log.info(uploaded ? `Uploaded ${name} (${formatBytes(bytes)}).` : `The server already has ${name}.`);
    return { id, uploaded };
  };
  const existing = await lookUp();
  if (existing) return done(existing, false);

  // Found while sending, a missing or changed file would pass for a fault of the network.
  if ((await stat(path)).size !== bytes) {
    throw new DeltashipError('FILE_SYSTEM', `${path} changed before it was uploaded.`, 'Run the job again.');
  }
  try {
    const file = withProgress(fileContent(path, bytes), `Uploading ${name}`, log);
    const { id, created } = await client.createArtifact(file, description, lookUp);
    return done(id, created);
  } catch (cause) {
    if (httpStatus(cause) !== 409) throw cause;
    const message = `The server refused ${name} as a duplicate of an artifact that it does not show to this token.`;
    throw new DeltashipError('ARTIFACT_CONFLICT', message, CONFLICT_HINT, { cause });
  }
}

async function findDifference(local: LocalArtifact, stored: ServerArtifact): Promise<string | undefined> {
  const { selectMetaData = (all) => all } = local;
  const checksums = ({ files }: LocalArtifact | ServerArtifact): object =>
    Object.fromEntries(files.map(({ name, sha256 }) => [name, sha256]));
  const { artifact_name: _name, ...provides } = local.provides;
  const missingTypes = local.deviceTypes.filter((type) => !stored.deviceTypes.includes(type));
  if (!hasSameDepends(local, stored)) return 'with other depends';
  const hasOtherImages = Object.keys(provides).some(
    (key) => key.endsWith('.images') && provides[key] !== stored.provides[key],
  );
  if (!isSame(provides, stored.provides)) return hasOtherImages ? 'with other images' : 'with other provides';
  if (!isSame(checksums(local), checksums(stored))) return 'with other files';
  if (stored.metaData && !isSame(selectMetaData(local.metaData ?? {}), selectMetaData(stored.metaData)))
    return 'with other meta-data';
  if (local.signed && !stored.signed) return 'with no signature';
  if (missingTypes.length > 0) return `but not for ${missingTypes.join(', ')}`;
  if (await local.hasOtherSigner?.(stored)) return 'signed with another key';
  return undefined;
}

function hasSameDepends(local: LocalArtifact, stored: ServerArtifact): boolean {
  const { device_type: _types, ...depends } = local.depends;
  const asLists = (values: object): object =>
    Object.fromEntries(Object.entries(values).map(([key, value]) => [key, [value].flat()]));
  return isSame(asLists(depends), asLists(stored.depends));
}

// Compares as JSON. An empty object counts as an empty list, since older servers write both alike.
function isSame(a: object, b: object): boolean {
  const plain = (value: object): unknown =>
    JSON.parse(JSON.stringify(value), (_key, item) => (isDeepStrictEqual(item, {}) ? [] : item));
  return isDeepStrictEqual(plain(a), plain(b));
}
