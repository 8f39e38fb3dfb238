import { DeltashipError } from '../core/errors.ts';

export const LIMITS = {
  /** Of a Compose file or a file of variables, and of one value with its variables filled in. */
  textBytes: 2_000_000,
  /** Of YAML, variables, `extends`, `include` and folders. */
  nesting: 64,
  /** In one file, blanks included. The YAML parser takes hundreds of bytes for each. */
  tokens: 250_000,
  /** YAML values read for a project, counting each alias as all that it stands for. */
  values: 1_000_000,
  /** In those values, with their variables filled in. */
  characters: 50_000_000,
  composeFiles: 500,
  shippedFiles: 50_000,
  symlinks: 40,
} as const;

export function limitExceeded(problem: string): DeltashipError {
  return new DeltashipError('LIMIT_EXCEEDED', `${problem}.`, 'Make it smaller or simpler.');
}
