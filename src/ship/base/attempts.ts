import type { ShippedArtifact } from '../../payload/unpack.ts';
import { isOutage, isSourceFailure } from './errors.ts';
import type { BaseSource } from './source.ts';

/** One way to get a part of an earlier release. `source` is the base source that it uses, if any. */
export interface FetchAttempt<T> {
  source?: BaseSource;
  fetch(): Promise<T | undefined> | undefined;
}

/** Gives what the first attempt to succeed finds, and how those before it failed. */
export async function tryInTurn<T>(attempts: FetchAttempt<T>[]): Promise<{ found?: T; failures: unknown[] }> {
  const failures: unknown[] = [];
  for (const { source, fetch } of attempts) {
    try {
      const found = await fetch();
      if (found) return { found, failures };
    } catch (error) {
      if (endsJob(error, source)) throw error;
      failures.push(error);
    }
  }
  return { failures };
}

/** Tries a source's artifacts in turn. If none has what is wanted, it throws the first failure, if there was one. */
export async function fetchFromAny<T>(
  source: BaseSource,
  artifacts: ShippedArtifact[],
  fetch: (artifact: ShippedArtifact) => Promise<T | undefined>,
): Promise<T | undefined> {
  const { found, failures } = await tryInTurn(artifacts.map((artifact) => ({ source, fetch: () => fetch(artifact) })));
  if (found || failures.length === 0) return found;
  throw failures[0];
}

/** Says whether an error must end the job, and not only this attempt. */
export function endsJob(error: unknown, source: BaseSource | undefined): boolean {
  return !isSourceFailure(error) || (source?.isEssential === true && isOutage(error));
}
