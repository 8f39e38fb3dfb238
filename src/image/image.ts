/** `sha256:` and 64 hex digits. */
export type Digest = `sha256:${string}`;

/** A file of the blob store, whose bytes were checked against its digest. */
export interface StoredBlob {
  digest: Digest;
  path: string;
  size: number;
}

export interface Layer {
  /** The digest of the uncompressed tar. */
  diffId: Digest;
  /** Brings the uncompressed tar into the store. Until this is called, nothing of the layer is read. */
  load(): Promise<StoredBlob>;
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

export function hexToDigest(hex: string): Digest {
  return `sha256:${hex}`;
}

export function digestToHex(digest: Digest): string {
  return digest.slice('sha256:'.length);
}
