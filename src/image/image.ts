/** An OCI digest: `sha256:` and 64 hex digits. */
export type Digest = `sha256:${string}`;

/** A file of the blob store, whose bytes were checked against its digest. */
export interface StoredBlob {
  digest: Digest;
  path: string;
  size: number;
}

/** A layer of an image, whose content is fetched on demand. */
export interface Layer {
  /** The digest of the uncompressed tar. */
  diffId: Digest;
  /** Brings the uncompressed tar into the store. Until this is called, nothing of the layer is read. */
  load(): Promise<StoredBlob>;
  /** Gives the uncompressed tar if the store has it already, and fetches nothing. */
  findStored?(): Promise<StoredBlob | undefined>;
}

/** One platform's image, whichever source it came from. */
export interface Image {
  configDigest: Digest;
  /** The configuration's exact bytes. */
  config: Uint8Array;
  /** The digest that pulls this image from its repository: of the index if there is one. Absent outside a registry. */
  registryDigest?: Digest;
  layers: Layer[];
}

/** Turns a SHA-256 in hex into a digest. */
export function hexToDigest(hex: string): Digest {
  return `sha256:${hex}`;
}

/** Gives the hex digits of a digest. */
export function digestToHex(digest: Digest): string {
  return digest.slice('sha256:'.length);
}
