import type { Digest } from '../../image/image.ts';

/** What one layer adds to a delta. */
export interface LayerCost {
  diffId: Digest;
  /** The Dockerfile instruction that made it, if the image says. */
  instruction: string | null;
  /** Uncompressed. */
  size: number;
  how: 'kept' | 'whole' | 'patch';
  /** Its share of the update. */
  bytes: number;
}

/** What one file adds to a delta. */
export interface FileCost {
  path: string;
  layer: Digest;
  /** An estimate of its share of the update. */
  bytes: number;
}

/** Where a delta's bytes go, as `diff --json` prints it. */
export interface Explanation {
  /** The size of the delta artifact. */
  bytes: number;
  /** The size of the full artifact, if one was built. */
  fullBytes: number | null;
  /** What `docker pull` would fetch: the layers that the device lacks, with gzip. */
  pullBytes: number;
  layers: LayerCost[];
  /** The files that cost the most. */
  files: FileCost[];
  hints: string[];
}
