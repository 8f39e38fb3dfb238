import { setTimeout as sleep } from 'node:timers/promises';
import type { Context, Environment } from '../core/context.ts';
import { errorMessage } from '../core/errors.ts';
import { isTransientFailure } from './failures.ts';

/** The number of times that a call is tried before its failure is final. */
export const MAX_ATTEMPTS = 5;
/** The longest pause between two attempts, whatever the server asks for. */
export const MAX_PAUSE_MS = 120_000;

/** One try at a call. */
export interface Attempt {
  /** Counts from 1. */
  number: number;
  isLast: boolean;
}

/** What a client knows about its own server's failures. */
export interface RetryRules<Result = never> {
  /** Says whether another attempt may succeed. Default: only after a network failure. */
  isTransient?(error: unknown): boolean;
  /** Gives the pause that the server asked for, if it asked. */
  retryAfterMs?(error: unknown): number | undefined;
  /** Keeps a call that must act only once from acting twice. */
  recovery?: {
    /** Says whether the call may have taken effect although it failed. */
    isInDoubt(error: unknown): boolean;
    /** Asks the server whether it did, and gives the call's result if so. */
    lookUp(error: unknown, attempt: Attempt): Promise<Result | undefined>;
  };
}

/** The failures that have used up their attempts. Retries nest, and an outer one must not multiply them. */
const exhausted = new WeakSet<Error>();

/** Runs `call` until it succeeds, fails for good, or has had `MAX_ATTEMPTS`. Every HTTP client retries through this. */
export async function retry<Result>(
  call: (attempt: Attempt) => Promise<Result>,
  context: Context,
  { isTransient = isTransientFailure, retryAfterMs, recovery }: RetryRules<NoInfer<Result>> = {},
): Promise<Result> {
  for (let number = 1; ; number++) {
    const attempt = { number, isLast: number === MAX_ATTEMPTS };
    try {
      return await call(attempt);
    } catch (error) {
      if (!(error instanceof Error) || exhausted.has(error)) throw error;
      const isInDoubt = recovery?.isInDoubt(error) ?? false;
      if (!isInDoubt && !isTransient(error)) throw error;
      // The pause comes before the look-up, as the server may still be storing what it was sent.
      if (!attempt.isLast) await pause(attempt, errorMessage(error), retryAfterMs?.(error), context);
      const recovered = isInDoubt ? await recovery?.lookUp(error, attempt) : undefined;
      if (recovered !== undefined) return recovered;
      if (attempt.isLast) exhausted.add(error);
      if (attempt.isLast || !isTransient(error)) throw error;
    }
  }
}

/** Gives the pause after a first failure: `DELTASHIP_RETRY_MS`, or else a second. */
export function firstPauseMs(env: Environment): number {
  return Number(env.DELTASHIP_RETRY_MS) || 1000;
}

/** Waits as long as the server asked, or else about twice as long after each attempt. */
async function pause(attempt: Attempt, reason: string, askedMs: number | undefined, context: Context): Promise<void> {
  const backoff = firstPauseMs(context.env) * 2 ** (attempt.number - 1) * (0.75 + Math.random() / 2);
  const milliseconds = Math.min(askedMs ?? backoff, MAX_PAUSE_MS);
  context.log.info(`${reason} Trying again in ${Math.ceil(milliseconds / 1000)} s.`);
  await sleep(milliseconds, undefined, { signal: context.signal });
}
