import type { WireArtifact, WireRelease } from './schemas.ts';

/** An artifact, as the Mender server describes it. */
export interface ServerArtifact {
  id: string;
  name: string;
  bytes?: number;
  /** The update module. */
  type?: string;
  deviceTypes: string[];
  /** Without `artifact_name`. */
  provides: Record<string, string>;
  /** Without `device_type`. A list, of which any one value may match, has at least two. */
  depends: Record<string, string | string[]>;
  clears: string[];
  /** A server that was told not to read its uploads has no checksums. */
  files: { name: string; sha256?: string }[];
  metaData?: Record<string, unknown>;
  /** Whether there is a signature. The server does not verify it. */
  signed: boolean;
}

/** A release on the Mender server, which is all the artifacts of one name. */
export interface ServerRelease {
  name: string;
  tags: string[];
  notes: string;
  artifacts: ServerArtifact[];
}

/** Converts a release from the form of the server's reply, which differs between its versions. */
export function releaseFromWire({ name, tags, notes, artifacts }: WireRelease): ServerRelease {
  return { name, tags, notes: notes ?? '', artifacts: artifacts.map(artifactFromWire) };
}

function artifactFromWire(wire: WireArtifact): ServerArtifact {
  const [update] = wire.updates;
  const { artifact_name: _name, ...provides } = wire.artifact_provides ?? {};
  const { device_type: _types, ...depends } = wire.artifact_depends ?? {};
  const single = (value: string | string[]): string | string[] =>
    Array.isArray(value) && value.length === 1 ? (value[0] as string) : value;
  return {
    id: wire.id,
    name: wire.name,
    bytes: wire.size,
    type: update?.type_info?.type ?? undefined,
    deviceTypes: wire.device_types_compatible,
    provides,
    clears: wire.clears_artifact_provides,
    depends: Object.fromEntries(Object.entries(depends).map(([key, value]) => [key, single(value)])),
    files: update?.files.map(({ name, checksum }) => ({ name, sha256: checksum || undefined })) ?? [],
    metaData: [update?.metadata, update?.meta_data].map((value) => fromPairs(value)).find(isObject),
    signed: wire.signed ?? false,
  };
}

// Servers before 4.1 write each object of the meta-data, nested ones too, as a list of `{Key, Value}`.
function fromPairs(value: unknown): unknown {
  if (!Array.isArray(value)) return value;
  if (value.length === 0 || !value.every(isPair)) return value.map(fromPairs);
  return Object.fromEntries(value.map((pair) => [pair.Key, fromPairs(pair.Value)]));
}

function isPair(value: unknown): value is { Key: string; Value: unknown } {
  return isObject(value) && typeof value.Key === 'string' && 'Value' in value;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
