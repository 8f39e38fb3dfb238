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

/**
 * A place that keeps what earlier releases shipped. `sources.ts` lists those of a job. Git is not one, as it has no
 * records: `find.ts` falls back on it when none of these has the release.
 */
export interface BaseSource {
  /** Names it in the log, as in "its record is from the cache". */
  label: string;
  /** Whether its artifacts are a download. That costs more than a layer from a registry, which is then tried first. */
  isRemote: boolean;
  /** The job has no other source, so an outage of this one ends it. */
  isEssential?: boolean;
  /**
   * Lists what it has of one version. It must leave out what is not of the job's application, which `isRecordOf` tells,
   * and give each artifact a label of its own. `ReleaseHistory` asks once for each version, and turns a failure into a
   * warning.
   */
  list(version: string): Promise<BaseEntry[]>;
}
