import type { Codec } from '../../delta/codec.ts';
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

/** What one of the Compose project's files adds to a delta. */
export interface ProjectFileCost {
  /** From the project's folder. */
  path: string;
  how: 'whole' | 'patch';
  /** An estimate of its share of the update. */
  bytes: number;
}

/** Where a delta's bytes go, as `diff --json` prints it. */
export interface Explanation {
  /** The size of the delta artifact. */
  bytes: number;
  /** The codec of its patches, if it has any. */
  codec?: Codec;
  /** The size of the full artifact, if one was built. */
  fullBytes: number | null;
  /** What `docker pull` would fetch: the layers that the device lacks, with gzip. */
  pullBytes: number;
  layers: LayerCost[];
  /** The files of the images that cost the most. */
  files: FileCost[];
  /** The share of the Compose project's files, and those that cost the most. Absent if the delta carries none. */
  project?: { bytes: number; files: ProjectFileCost[] };
  hints: string[];
}

/** The update that a device on the last release would download. */
export interface Comparison {
  /** The version of that release, if there is one. */
  base: string | null;
  /** `full` where there is no delta, or where it saves nothing. */
  kind: 'delta' | 'full';
  bytes: number;
  fullBytes: number;
  /** Why no delta could be built, as a phrase. */
  problem?: string;
  /** False where the release has no record, and its images were taken from the Compose file in git. */
  isConfirmed?: boolean;
  explanation?: Explanation;
  /** The Compose project's largest files, with an estimate of each one's share of the update. */
  projectFiles?: { path: string; bytes: number }[];
}
