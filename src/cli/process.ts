import { availableParallelism } from 'node:os';
import { asDeltashipError, type DeltashipError } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';

// What the command line and the action both do to the process that they own.

/**
 * Sizes libuv's thread pool to the machine. Compression runs on those threads, of which there are four unless this is
 * set before their first use.
 */
export function useAllCores(): void {
  process.env.UV_THREADPOOL_SIZE ??= String(availableParallelism() + 2);
}

/**
 * Creates a signal that aborts on the first SIGINT or SIGTERM, so that the job can clean up. A second of the same kind
 * finds no handler, and ends the process.
 */
export function createInterruptSignal(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => controller.abort());
  return controller.signal;
}

/**
 * Logs the error that ended a job, and gives it as a `DeltashipError`. An internal error's stack goes to the debug log.
 */
export function reportFailure(thrown: unknown, log: Logger): DeltashipError {
  const error = asDeltashipError(thrown);
  log.error(`${error.message} ${error.hint} [${error.code}]`);
  const stack = error.code === 'INTERNAL' && error.cause instanceof Error ? error.cause.stack : undefined;
  for (const line of stack?.split('\n') ?? []) log.debug(line);
  return error;
}
