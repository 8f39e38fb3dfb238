import type { ArtifactFile } from '../artifact/header.ts';
import type { Warning } from '../core/warnings.ts';
import type { Codec } from '../delta/codec.ts';
import type { FleetSummary } from '../rollout/fleet-summary.ts';
import type { RolloutResult } from '../rollout/roll-out.ts';
import type { Comparison, Explanation } from './explain/explanation.ts';
import type { GitHubReleaseResult } from './publish/github-release.ts';
import type { SizeCheck } from './size-limit.ts';

/** An artifact that a job wrote. */
export interface ArtifactResult extends ArtifactFile {
  kind: 'delta' | 'full';
  /** The version that a delta applies to. */
  base: string | null;
  /** The codec of a delta's patches. Absent if it has none. */
  codec?: Codec;
}

/** An artifact that a dry run would have written. */
export interface PlannedArtifact extends Pick<ArtifactResult, 'kind' | 'name' | 'base' | 'path'> {
  /** The codec that a delta's patches would have. */
  codec?: Codec;
  /** How many of the target's devices it is for. */
  devices: number;
}

/** What `ship --json` prints. */
export interface ShipResult extends RolloutResult {
  name: string;
  version: string;
  previousVersion: string | null;
  platform: string;
  /** Empty in a dry run. */
  artifacts: ArtifactResult[];
  /** How the project will differ on a device, if it will. */
  warnings?: Warning[];
  /** Only in a dry run: what would be built. */
  planned?: PlannedArtifact[];
  /** With `explain`: where the bytes go of the first delta, or of the one that is over `maxSize`. */
  explanation?: Explanation;
  /** With `maxSize`: the updates that were held to it. */
  sizeCheck?: SizeCheck;
  /** With `compare`: the update from the last release. */
  comparison?: Comparison;
  githubRelease?: GitHubReleaseResult;
  /** Whether the server has the artifacts. */
  uploaded: boolean;
  /** How the target's devices stood before the job. */
  fleet?: FleetSummary;
  /** How many of them were not sent a development build, as they have its images and files already or on the way. */
  unchanged?: number;
}
