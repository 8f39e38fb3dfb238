import { relative } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Context } from '../core/context.ts';
import { asDeltashipError, DeltashipError, hasCode, IncompleteJobError } from '../core/errors.ts';
import { listSome } from '../core/wording.ts';
import { parseTarget, TARGET_HINT } from '../rollout/target.ts';
import { openCheckout } from './checkout.ts';
import { describeEdit } from './edit-loop.ts';
import type { ShipOptions } from './options.ts';
import type { ShipResult } from './result.ts';
import { readWatchedTimes } from './watched-files.ts';

/** Files are looked at, as the systems' own notices miss changes on network drives and in virtual machines. */
const LOOK_MS = 400;

/**
 * Ships a development build, and again whenever a file changes, until the signal aborts. A round that fails is reported,
 * and the next edit may mend it. It gives the last round's result, or throws its error.
 */
export async function shipAtEachChange(
  options: ShipOptions,
  shipOnce: (options: ShipOptions, context: Context) => Promise<ShipResult>,
  context: Context,
): Promise<ShipResult> {
  checkWatchOptions(options);
  const { log, signal } = context;
  const checkout = await openCheckout([options.composeFile, ...(options.overrides ?? [])], context);
  const { build = options.module !== 'docker', waitForDeploy = true } = options;
  const look = (): Promise<Map<string, number>> => readWatchedTimes(checkout, options, context);

  async function shipRound(isFirst: boolean): Promise<ShipResult | DeltashipError> {
    try {
      const result = await shipOnce({ ...options, build, waitForDeploy }, context);
      for (const line of describeEdit(result)) log.info(line);
      return result;
    } catch (thrown) {
      // No edit mends these.
      if (
        signal?.aborted ||
        (isFirst && hasCode(thrown, 'USAGE', 'MENDER_AUTH', 'TARGET_EMPTY', 'PROGRAM_MISSING', 'KEY_INVALID'))
      )
        throw thrown;
      if (thrown instanceof IncompleteJobError) for (const line of describeEdit(thrown.result)) log.info(line);
      const error = asDeltashipError(thrown);
      log.error(`${error.message} ${error.hint} [${error.code}]`);
      return error;
    }
  }

  let seen = await look();
  for (let isFirst = true; ; isFirst = false) {
    const last = await shipRound(isFirst);
    log.info('Watching for changes. Press Ctrl-C to stop.');
    try {
      const now = await awaitChange(seen, look, signal);
      log.info(
        `Changed: ${listSome(listChanged(seen, now).map((path) => relative(checkout.root, path)))}. Building and sending it.`,
      );
      seen = now;
    } catch (error) {
      if (!signal?.aborted) throw error;
      if (last instanceof DeltashipError)
        throw new IncompleteJobError(last, last instanceof IncompleteJobError ? last.result : {});
      return last;
    }
  }
}

function checkWatchOptions(options: ShipOptions): void {
  if (!parseTarget(options)) throw new DeltashipError('USAGE', '--watch needs devices to send to.', TARGET_HINT);
  const { release, buildId, dryRun, deploy, oneWave } = options;
  const conflicts = {
    release,
    'build-id': buildId,
    'dry-run': dryRun,
    'no-deploy': deploy === false,
    'one-wave': oneWave,
  };
  const [flag] = Object.entries(conflicts).find(([, isGiven]) => isGiven) ?? [];
  if (!flag) return;
  const message = `--watch sends a new development build at each change, so --${flag} cannot go with it.`;
  throw new DeltashipError('USAGE', message, 'Give one or the other.');
}

/** Waits until files differ from `seen` and have come to rest, as one save or checkout may write many. */
async function awaitChange(
  seen: Map<string, number>,
  look: () => Promise<Map<string, number>>,
  signal: AbortSignal | undefined,
): Promise<Map<string, number>> {
  for (let before = seen, lookMs = 0; ; ) {
    // A large project is looked at less often, so that watching takes only a part of one core.
    await sleep(Math.max(LOOK_MS, 4 * lookMs), undefined, { signal });
    const started = performance.now();
    const now = await look();
    lookMs = performance.now() - started;
    if (listChanged(seen, now).length > 0 && listChanged(before, now).length === 0) return now;
    before = now;
  }
}

function listChanged(before: Map<string, number>, after: Map<string, number>): string[] {
  return [...new Set([...before.keys(), ...after.keys()])].filter((path) => before.get(path) !== after.get(path));
}
