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

/** Says whether an error must end the job, and not only this attempt. */
export function endsJob(error: unknown, source: BaseSource | undefined): boolean {
  return !isSourceFailure(error) || (source?.isEssential === true && isOutage(error));
}
