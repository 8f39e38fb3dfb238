import { DeltashipError } from '../core/errors.ts';

/** The bounds on a Compose project, which keep a hostile one from using up time or memory. */
export const LIMITS = {
  /** The size of a Compose file or an env file, and of one value with its variables filled in. */
  textBytes: 2_000_000,
  /** The depth of YAML, variables, `extends`, `include` and folders. */
  nesting: 64,
  /** The YAML tokens in one file, blanks included. The YAML parser takes hundreds of bytes for each. */
  tokens: 250_000,
  /** The YAML values read for a project, counting each alias as all that it stands for. */
  values: 1_000_000,
  /** The characters in those values, with their variables filled in. */
  characters: 50_000_000,
  composeFiles: 500,
  shippedFiles: 50_000,
  /** The symlinks that one path may lead through. */
  symlinks: 40,
} as const;

/** Builds the error for a project that goes past one of `LIMITS`. */
export function limitExceeded(problem: string): DeltashipError {
  return new DeltashipError('LIMIT_EXCEEDED', `${problem}.`, 'Make it smaller or simpler.');
}
