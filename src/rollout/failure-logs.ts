import { setTimeout as sleep } from 'node:timers/promises';
import type { Context } from '../core/context.ts';
import { errorMessage } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import type { MenderClient } from '../mender/client.ts';
import { LOG_POLLS } from './deployment-reader.ts';
import { summarizeLog } from './device-log.ts';
import type { DeviceLog, Outcome } from './outcome.ts';

/** Adds the failed devices' logs to an outcome. Logs only explain a result, so trouble in reading them does not hide it. */
export async function addFailureLogs(
  client: MenderClient,
  outcome: Outcome,
  pollMs: number,
  { log, signal }: Context,
): Promise<Outcome> {
  const found = new Map<DeviceLog, string[]>();
  const wanted = outcome.deployments.flatMap(({ id, logs }) => logs.map((entry) => ({ id, entry })));
  try {
    for (let poll = 0; poll < LOG_POLLS && found.size < wanted.length; poll++) {
      if (poll > 0) await sleep(pollMs, undefined, { signal });
      for (const { id, entry } of wanted.filter((each) => !found.has(each.entry))) {
        const lines = summarizeLog((await client.deploymentLog(id, entry.device)) ?? '');
        if (lines.length > 0) found.set(entry, lines);
      }
    }
  } catch (error) {
    signal?.throwIfAborted();
    log.warn(`The logs of failed devices could not be read: ${errorMessage(error)}`);
  }
  const withLines = (entry: DeviceLog): DeviceLog => ({ ...entry, lines: found.get(entry) ?? [] });
  return { ...outcome, deployments: outcome.deployments.map((each) => ({ ...each, logs: each.logs.map(withLines) })) };
}

/** Logs the ends of the failed devices' logs. One that is the same as an earlier one is only named. */
export function logFailures({ deployments }: Outcome, log: Logger): void {
  const shown = new Map<string, string>();
  for (const { device, lines } of deployments.flatMap(({ logs }) => logs)) {
    const twin = lines.length > 1 && shown.get(lines.join('\n'));
    if (!twin) shown.set(lines.join('\n'), device);
    for (const line of twin ? [`the same as device ${twin}.`] : lines) log.info(`Device ${device}: ${line}`);
  }
}
