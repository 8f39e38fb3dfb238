import { DeltashipError } from '../../core/errors.ts';

/** The error for a layer that every source failed to give. */
export function layerUnavailable(diffId: string, causes: unknown[]): unknown {
  const fatal = causes.find((cause) => !isSourceFailure(cause));
  if (fatal) return fatal;
  const reasons = causes.map((cause) => ` ${(cause as Error).message}`).join('');
  const hint = 'Give the earlier artifacts with --base, or keep the cache between jobs.';
  return new DeltashipError('BASE_UNAVAILABLE', `No source has its layer ${diffId}.${reasons}`, hint);
}

/** Whether another source, or a full artifact, is the answer. A stopped job or a full disk ends the job instead. */
export function isSourceFailure(error: unknown): error is DeltashipError {
  return (
    error instanceof DeltashipError && !['INTERRUPTED', 'FILE_SYSTEM', 'INTERNAL', 'MENDER_AUTH'].includes(error.code)
  );
}
