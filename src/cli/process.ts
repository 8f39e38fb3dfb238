import { availableParallelism } from 'node:os';
import { asDeltashipError, type DeltashipError } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';

// What the command line and the action both do to the process that they own.

/** Compression runs on libuv's threads, of which there are four unless this is set before their first use. */
export function useAllCores(): void {
  process.env.UV_THREADPOOL_SIZE ??= String(availableParallelism() + 2);
}

/** The first signal lets the job clean up. A second one finds no handler, and ends the process. */
export function interruptSignal(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => controller.abort());
  return controller.signal;
}

export function reportFailure(thrown: unknown, log: Logger): DeltashipError {
  const error = asDeltashipError(thrown);
  log.error(`${error.message} ${error.hint} [${error.code}]`);
  const stack = error.code === 'INTERNAL' && error.cause instanceof Error ? error.cause.stack : undefined;
  for (const line of stack?.split('\n') ?? []) log.debug(line);
  return error;
}
