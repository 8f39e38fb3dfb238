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
  /** That file delta is only for the devices that report that they read one, and so has a name of its own. */
  isForKnownDevices?: boolean;
}
