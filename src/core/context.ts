import { asDeltashipError, IncompleteJobError } from './errors.ts';
import { type Logger, silentLogger } from './logger.ts';

export type Environment = Readonly<Record<string, string | undefined>>;

/** What a job takes from the program around it. Library code reads no `process.env` and prints nothing itself. */
export interface Context {
  log: Logger;
  env: Environment;
  /** Stops the job; temporary files are removed on the way out. */
  signal?: AbortSignal;
  /** Asks the user a question, where there is one to ask. */
  confirm?(question: string): Promise<boolean>;
}

/** A job as the library offers it: silent unless given a logger, and failing only with a `DeltashipError`. */
export type PublicJob<Request, Result> = (request: Request, context?: Partial<Context>) => Promise<Result>;

export function withDefaults<Request, Result>(
  job: (request: Request, context: Context) => Promise<Result>,
): PublicJob<Request, Result> {
  return async (request, { log = silentLogger, env = process.env, signal, confirm } = {}) => {
    try {
      return await job(request, { log, env, signal, confirm });
    } catch (error) {
      throw asDeltashipError(signal?.aborted && !(error instanceof IncompleteJobError) ? signal.reason : error);
    }
  };
}

type AnyJob = (request: never, context: Context) => Promise<unknown>;

export function allWithDefaults<Jobs extends Record<string, AnyJob>>(
  jobs: Jobs,
): {
  [Name in keyof Jobs]: PublicJob<Parameters<Jobs[Name]>[0], Awaited<ReturnType<Jobs[Name]>>>;
} {
  return Object.fromEntries(Object.entries(jobs).map(([name, job]) => [name, withDefaults(job)])) as never;
}
