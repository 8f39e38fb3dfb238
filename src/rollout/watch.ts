import { setTimeout as sleep } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import type { Context } from '../core/context.ts';
import { errorMessage } from '../core/errors.ts';
import { sum } from '../core/sum.ts';
import type { MenderClient } from '../mender/client.ts';
import { type Deployment, type Result, resultOf, SUBSET } from './deployment.ts';
import type { Counts, DeploymentOutcome, DeviceLog } from './outcome.ts';

const POLL_MS = 5000;
const MAX_LOGS = 5;
const LOG_LINES = 20;
const LOG_LINE_LENGTH = 500;
/** A device reports its failure first, and sends the log a moment later. */
export const LOG_POLLS = 3;

export function pollPause({ env, signal }: Context, atMost = Infinity): Promise<void> {
  const interval = Number(env.DELTASHIP_POLL_MS) > 0 ? Number(env.DELTASHIP_POLL_MS) : POLL_MS;
  return sleep(Math.min(interval, atMost), undefined, { signal });
}

/** Follows one deployment, for the devices that this job counts on it for. */
export class Watch {
  readonly deployment: Deployment;
  /** Devices that failed here, and were then sent the full artifact. They no longer count as failures. */
  readonly resent = new Set<string>();
  readonly #client: MenderClient;
  #counts: Counts;
  #active = 0;
  /** The results seen so far, kept only where the job counts on a subset of the devices. */
  readonly #results = new Map<string, Result>();

  constructor(client: MenderClient, deployment: Deployment) {
    this.#client = client;
    this.deployment = deployment;
    this.#counts = noResults(deployment.devices);
  }

  /** As of the last refresh. */
  get standing(): Omit<DeploymentOutcome, 'logs'> {
    const { id, artifact, devices } = this.deployment;
    const counts = { ...this.#counts, failure: this.#counts.failure - this.resent.size };
    return {
      id,
      artifact,
      devices,
      counts,
      resent: this.resent.size,
      offline: Math.max(counts.unfinished - this.#active, 0),
    };
  }

  async refresh(): Promise<void> {
    const { id, devices, [SUBSET]: subset } = this.deployment;
    // In this order, the numbers of a finished deployment are its last.
    const { status } = await this.#client.deployment(id);
    const statistics = Object.entries(await this.#client.deploymentStatistics(id));
    const counts = noResults(devices);
    const add = (result: Result | undefined, count: number): void => {
      if (!result) return;
      counts[result] += count;
      counts.unfinished = Math.max(0, counts.unfinished - count);
    };
    if (subset) {
      if (this.#results.size < sum(statistics.map(([key, count]) => (resultOf(key) ? count : 0))))
        await this.#readResults();
      for (const device of subset) add(this.#results.get(device), 1);
    } else {
      for (const [key, count] of statistics) add(resultOf(key), count);
    }
    // The server counts nothing for a device that had not asked by the time of an abort.
    if (status === 'finished') add('aborted', counts.unfinished);
    this.#counts = counts;
    this.#active = sum(statistics.map(([key, count]) => (resultOf(key) || key === 'pending' ? 0 : count)));
  }

  /** Those that still count as failures, up to about `limit`. */
  async failedDevices(limit = Infinity): Promise<string[]> {
    const { id, [SUBSET]: subset } = this.deployment;
    const failed = subset
      ? [...subset].filter((device) => this.#results.get(device) === 'failure')
      : (await this.#client.deploymentDevices(id, 'failure', limit + this.resent.size)).map((device) => device.id);
    return failed.filter((device) => !this.resent.has(device)).slice(0, limit);
  }

  /** Logs only explain a result, so trouble in reading them does not hide it. */
  async outcome(context: Context): Promise<DeploymentOutcome> {
    const { standing } = this;
    const logs: DeviceLog[] = [];
    try {
      const failed = standing.counts.failure > 0 ? await this.failedDevices(MAX_LOGS) : [];
      logs.push(...failed.map((device) => ({ device, lines: [] })));
      const missing = (): DeviceLog[] => logs.filter(({ lines }) => lines.length === 0);
      for (let poll = 0; poll < LOG_POLLS && missing().length > 0; poll++) {
        if (poll > 0) await pollPause(context);
        for (const log of missing())
          log.lines = lastLines((await this.#client.deploymentLog(standing.id, log.device)) ?? '');
      }
    } catch (error) {
      context.signal?.throwIfAborted();
      context.log.warn(`The logs of failed devices could not be read: ${errorMessage(error)}`);
    }
    return { ...standing, logs };
  }

  async #readResults(): Promise<void> {
    for (const device of await this.#client.deploymentDevices(this.deployment.id, 'finished')) {
      const result = resultOf(device.status);
      if (result) this.#results.set(device.id, result);
    }
  }
}

function noResults(devices: number): Counts {
  return { success: 0, failure: 0, noartifact: 0, aborted: 0, decommissioned: 0, unfinished: devices };
}

/** Where our module says why it gave up, the rest is only the rollback, and would push the cause out of sight. */
function lastLines(text: string): string[] {
  const lines = stripVTControlCharacters(text)
    .split(/[\r\n]+/)
    .map((line) =>
      line
        .replace(/\p{Cc}/gu, ' ')
        .trimEnd()
        .slice(0, LOG_LINE_LENGTH),
    )
    .filter(Boolean);
  const verdict = lines.findLastIndex((line) => /deltaship: (the new release of|Nothing was changed)/.test(line));
  return lines.slice(0, verdict + 1 || undefined).slice(-LOG_LINES);
}
