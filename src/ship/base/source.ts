import type { ReleaseRecord } from '../../payload/record.ts';
import type { ShippedArtifact } from '../../payload/unpack.ts';

/** A place that keeps what earlier releases shipped. Each is a file of this folder, listed in `sources.ts`. */
export interface BaseSource {
  /** Names it in the log, as in "its record is from the cache". */
  label: string;
  /** Whether its artifacts are a download. That costs more than a layer from a registry, which is then tried first. */
  isRemote: boolean;
  /** The job has no other source, so an outage of this one ends it. */
  isEssential?: boolean;
  /** Lists what it has of one version of the application: artifacts, or only their records. */
  list(version: string): Promise<(ShippedArtifact | { record: ReleaseRecord })[]>;
}
