import { DeltashipError } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import { DEFAULT_HEALTH_TIMEOUT_S, type UpdateModule, type UpdateTimes } from '../payload/update-module.ts';

/** A Mender client ends a module's step after this many seconds, unless it is configured otherwise. */
const MODULE_TIMEOUT_S = 4 * 3600;
/** The device's shell counts in 32 bits. */
const MAX_SECONDS = 365 * 86_400;

/** Checks the options that say how long the module waits on a device. */
export function parseUpdateTimes(options: Partial<UpdateTimes>, module: UpdateModule, log: Logger): UpdateTimes {
  const { healthTimeout = DEFAULT_HEALTH_TIMEOUT_S, settleTime, lockTimeout } = options;
  const flags = { '--health-timeout': healthTimeout, '--settle-time': settleTime, '--lock-timeout': lockTimeout };
  for (const [flag, seconds] of Object.entries(flags)) {
    if (seconds === undefined) continue;
    if (!(seconds >= 0 && seconds <= MAX_SECONDS))
      throw new DeltashipError('USAGE', `${flag} cannot be ${seconds} seconds.`, 'Give a time from 0 up to a year.');
    if (!module.watchesServices && flag !== '--health-timeout') {
      const message = `The ${module.name} module cannot honour ${flag}.`;
      throw new DeltashipError('USAGE', message, 'Add --module deltaship, or leave the flag out.');
    }
  }
  if (module.watchesServices && healthTimeout + (settleTime ?? 0) + (lockTimeout ?? 0) >= MODULE_TIMEOUT_S) {
    log.warn(
      'The install may wait for more than 4 hours, after which a Mender client ends it and rolls back. ' +
        "Raise ModuleTimeoutSeconds in the devices' mender.conf, or wait less.",
    );
  }
  return { healthTimeout, settleTime, lockTimeout };
}
