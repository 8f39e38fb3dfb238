import { DeltashipError, hasCode } from '../../core/errors.ts';
import { findModule } from '../../payload/modules.ts';
import type { ShippedArtifact } from '../../payload/unpack.ts';
import type { UpdateModule } from '../../payload/update-module.ts';
import type { UnreadableEntry } from './source.ts';

/** Builds the error for a layer that no source could give. A cause that must end the job is given back as it is. */
export function layerUnavailable(diffId: string, causes: unknown[]): unknown {
  const fatal = causes.find((cause) => !isSourceFailure(cause));
  if (fatal) return fatal;
  const reasons = causes.map((cause) => ` ${(cause as Error).message}`).join('');
  const hint = 'Give the earlier artifacts with --base, or keep the cache between jobs.';
  return new DeltashipError('BASE_UNAVAILABLE', `No source has its layer ${diffId}.${reasons}`, hint);
}

/**
 * Says whether an error is only one source failing, so that another source or a full artifact is the answer. A stopped
 * job or a full disk is not.
 */
export function isSourceFailure(error: unknown): error is DeltashipError {
  return (
    error instanceof DeltashipError && !['INTERRUPTED', 'FILE_SYSTEM', 'INTERNAL', 'MENDER_AUTH'].includes(error.code)
  );
}

/** Says whether an error comes from a server that is down or out of reach, rather than from what it holds. */
export function isOutage(error: unknown): boolean {
  return hasCode(error, 'NETWORK', 'MENDER_FAILED', 'GITHUB_FAILED');
}

/** Turns the failure of one source into an entry of its list. An error that must end the job is thrown again. */
export function toUnreadableEntry(error: unknown): UnreadableEntry {
  if (!isSourceFailure(error)) throw error;
  return { failure: error };
}

/** Builds the error for an earlier artifact that is not what it claims to be. `problem` follows its label. */
export function invalidArtifact(label: string, problem: string): DeltashipError {
  return new DeltashipError('ARTIFACT_INVALID', `${label} ${problem}.`, 'Ship that release again from its checkout.');
}

/** Gives the update module that an earlier artifact is for, and refuses one that is not known. */
export function requireModule({ label, record }: ShippedArtifact): UpdateModule {
  const module = findModule(record.module);
  if (!module) throw invalidArtifact(label, `is for the module ${record.module}, which this deltaship does not know`);
  return module;
}
