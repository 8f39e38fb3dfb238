import type { Codec } from '../delta/codec.ts';
import type { SizedFile } from '../delta/joined-files.ts';
import type { Digest, StoredBlob } from '../image/image.ts';

/** A patch, which rebuilds a layer from `sources` laid end to end. */
export interface Patch extends SizedFile {
  sources: Digest[];
  codec?: Codec;
}

/**
 * How a layer reaches the device: `whole`, as a `patch`, or not at all. One that is `kept` is there already, or comes
 * with another image. A `copy` is there too, but in another place, so the device has to take it out and load it again.
 */
export type LayerTransfer = { diffId: Digest; size: number } & (
  | { how: 'kept' | 'copy' }
  | { how: 'whole'; blob: StoredBlob }
  | { how: 'patch'; blob: StoredBlob; patch: Patch }
);
