import type { DeltashipError } from '../../core/errors.ts';
import type { ReleaseRecord } from '../../payload/record.ts';
import type { ShippedArtifact } from '../../payload/unpack.ts';

/** What a base source holds: an artifact, only its record, or something whose record cannot be read. */
export type BaseEntry = ShippedArtifact | { record: ReleaseRecord } | UnreadableEntry;

/** An artifact that is damaged, out of reach, or from a newer deltaship. It must not hide those beside it. */
export interface UnreadableEntry {
  record?: never;
  failure: DeltashipError;
}

/** A place that keeps what earlier releases shipped. Each is a file of this folder, listed in `sources.ts`. */
export interface BaseSource {
  /** Names it in the log, as in "its record is from the cache". */
  label: string;
  /** Whether its artifacts are a download. That costs more than a layer from a registry, which is then tried first. */
  isRemote: boolean;
  /** The job has no other source, so an outage of this one ends it. */
  isEssential?: boolean;
  /** Lists what it has of one version of the application. */
  list(version: string): Promise<BaseEntry[]>;
}
