import { DeltashipError } from '../core/errors.ts';

/** Makes the error for a patch that is damaged, or that is not for these sources. */
export function invalidPatch(problem: string): DeltashipError {
  const hint = 'If it came from an earlier artifact, download that again. If not, report it and ship with --no-delta.';
  return new DeltashipError('DELTA_INVALID', `A delta cannot be applied: ${problem}.`, hint);
}
