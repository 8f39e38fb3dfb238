import type { Context } from './context.ts';
import { asDeltashipError, IncompleteJobError } from './errors.ts';
import { completeLogger } from './line-logger.ts';
import { type BasicLogger, type Logger, silentLogger } from './logger.ts';

/** The context that a program gives to a function of the public API. Its logger may be `console`. */
export type CallerContext = Partial<Omit<Context, 'log'>> & { log?: BasicLogger & Partial<Logger> };

/** A function of the public API. It is silent unless given a logger, and fails only with a `DeltashipError`. */
export type PublicJob<Request, Result> = (request: Request, context?: CallerContext) => Promise<Result>;

/** Makes a function of the public API: fills in the context's defaults, and gives every failure a code. */
export function publicJob<Request, Result>(
  job: (request: Request, context: Context) => Promise<Result>,
): PublicJob<Request, Result> {
  return async (request, { log = silentLogger, env = process.env, signal, confirm, ask } = {}) => {
    try {
      return await job(request, { log: completeLogger(log), env, signal, confirm, ask });
    } catch (error) {
      throw asDeltashipError(signal?.aborted && !(error instanceof IncompleteJobError) ? signal.reason : error);
    }
  };
}

/**
 * Adds what a step gives to a job's result so far. If the step fails, this throws an `IncompleteJobError` that holds the
 * result so far, with whatever the step reported as done in an `IncompleteJobError` of its own.
 */
export async function extendResult<Result extends object>(
  soFar: Result,
  step: Promise<Partial<NoInfer<Result>>>,
): Promise<Result> {
  try {
    return { ...soFar, ...(await step) };
  } catch (error) {
    if (!(error instanceof IncompleteJobError)) throw new IncompleteJobError(asDeltashipError(error), soFar);
    throw new IncompleteJobError(asDeltashipError(error.cause), { ...soFar, ...error.result });
  }
}
