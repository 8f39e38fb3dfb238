import type { Codec } from '../delta/codec.ts';
import type { Digest, StoredBlob } from '../image/image.ts';
import type { TarEntry } from '../io/tar-writer.ts';

/** An earlier release that a delta is built from. The device must hold it to install the delta. */
export interface Base {
  version: string;
  /** What devices on this release report as `<software>.images`. */
  imagesDigest: Digest;
  images: { tag: string; diffIds: Digest[] }[];
  /** The sizes of its layers, as far as they are known without fetching them. */
  sizes: ReadonlyMap<Digest, number>;
  /**
   * Whether these are known to be the images that were shipped, from a record or from what devices report. A base that
   * was only worked out from git may differ from what they run.
   */
  isConfirmed: boolean;
  /** Fetches one of its layers into the blob store. Fails with BASE_UNAVAILABLE if no base source has it. */
  layer(diffId: Digest): Promise<StoredBlob>;
  /** Fetches its project's files, and fails in the same way. Only a release with a record can. */
  fetchFiles?(): Promise<TarEntry[]>;
  /** Its project's files, if the delta is to be a file delta. */
  files?: TarEntry[];
  /** Present if its patches are to be native. A delta that turns out to have none is the delta from `otherwise`. */
  native?: { otherwise: Base };
  /** Ends the name of a delta that only some of the devices on this version are sent. */
  nameSuffix?: string;
}

/** Gives the codec that the patches from a base are to have. */
export function chooseCodec(base: Base | undefined): Codec {
  return base?.native ? 'native' : 'vcdiff';
}
