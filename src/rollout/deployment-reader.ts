import pLimit from 'p-limit';
import { hasCode } from '../core/errors.ts';
import type { MenderClient } from '../mender/client.ts';
import type { DeviceStatus, ServerDeployment, Statistics } from '../mender/replies.ts';
import { parseTime } from '../mender/replies.ts';
import { isRefusedDelta } from './device-log.ts';
import type { DeviceReport } from './snapshot.ts';
import { RESULTS } from './snapshot.ts';

/** A device reports its failure first, and sends the log a moment later. The log is asked for this often. */
export const LOG_POLLS = 3;
/** The log of a failure that is older than this will not come any more. */
const LOG_DELAY_MS = 60_000;
const CONCURRENT_LOGS = 8;
const BAD_RESULTS = ['failure', 'noartifact', 'aborted'] as const;

/**
 * Follows the devices of one deployment. The server's counters cost nothing to read, and its list of devices a request
 * for every 500, so the list is read only as far as the counters call for. The counters alone will not do: they miss a
 * device that is decommissioned or aborted before it asks, and then stay wrong for ever.
 */
export class DeploymentReader {
  readonly #client: MenderClient;
  readonly #id: string;
  #devices: readonly string[] | undefined;
  /** Replaced and never changed, as earlier snapshots hold it. */
  #reports: ReadonlyMap<string, DeviceReport> = new Map();
  /** The counters as they were when each status was last listed. */
  #listed: Statistics | undefined;
  #isFinal = false;
  /** By device: whether it refused the delta, or else how often its log was asked for in vain. */
  readonly #verdicts = new Map<string, boolean | number>();

  constructor(client: MenderClient, id: string) {
    this.#client = client;
    this.#id = id;
  }

  /** Lists the ids of all its devices, which never change. */
  async listDevices(): Promise<readonly string[]> {
    this.#devices ??= await this.#client.deploymentTargets(this.#id);
    return this.#devices;
  }

  /**
   * Gives what its devices have reported. Unless `isThorough`, only failures are brought up to date while it is open, so
   * the number of requests does not depend on the number of devices.
   */
  async readReports(
    deployment: ServerDeployment,
    { isThorough }: { isThorough: boolean },
  ): Promise<ReadonlyMap<string, DeviceReport>> {
    if (this.#isFinal) return this.#reports;
    const statistics = deployment.statistics ?? {};
    const isFinished = deployment.status === 'finished';
    const listed = this.#listed;
    const isWhole = isThorough || isFinished || !listed;
    // In this order, a device that finishes between the two lists is not missed.
    const statuses = isWhole
      ? (['active', 'finished'] as const).slice(Number(isFinished))
      : BAD_RESULTS.filter((status) => (statistics[status] ?? 0) !== (listed[status] ?? 0));
    if (statuses.length === 0) return this.#reports;

    const reports = new Map(this.#reports);
    for (const status of statuses) {
      for (const device of await this.#client.deploymentDevices(this.#id, status)) {
        const report = toReport(device);
        if (report) reports.set(device.id, report);
      }
    }
    this.#reports = reports;
    this.#listed = isWhole
      ? statistics
      : { ...listed, ...Object.fromEntries(BAD_RESULTS.map((key) => [key, statistics[key] ?? 0])) };
    this.#isFinal = isFinished;
    return reports;
  }

  /** Counts the devices that have succeeded since the reports were last read thoroughly. */
  countUnreadSuccesses({ statistics = {} }: ServerDeployment): number {
    const count = (counters: Statistics): number => (counters.success ?? 0) + (counters['already-installed'] ?? 0);
    return this.#isFinal ? 0 : Math.max(count(statistics) - count(this.#listed ?? {}), 0);
  }

  /** Gives the reports of a delta's deployment, with what the logs of those failed devices that `matters` picks say. */
  async judgeFailures(
    module: string | undefined,
    matters: (id: string) => boolean,
  ): Promise<ReadonlyMap<string, DeviceReport>> {
    const failures = [...this.#reports].filter(([id, { status }]) => status === 'failure' && matters(id));
    if (failures.length === 0) return this.#reports;
    await pLimit(CONCURRENT_LOGS).map(failures, async ([id, { finishedAt = this.#client.now() }]) => {
      const asked = this.#verdicts.get(id) ?? 0;
      if (typeof asked === 'boolean') return;
      const log = await this.#readLog(id);
      const isLost = asked + 1 >= LOG_POLLS || this.#client.now() - finishedAt > LOG_DELAY_MS;
      this.#verdicts.set(id, log ? isRefusedDelta(log, module) : !isLost && asked + 1);
    });
    const judged = new Map(this.#reports);
    for (const [id, report] of failures) {
      const verdict = this.#verdicts.get(id);
      if (verdict) judged.set(id, { ...report, deltaVerdict: verdict === true ? 'refused' : 'awaited' });
    }
    return judged;
  }

  /** A log that this token may not read is as good as none. */
  #readLog(device: string): Promise<string | undefined> {
    return this.#client
      .deploymentLog(this.#id, device)
      .catch((error) => (hasCode(error, 'MENDER_AUTH') ? undefined : Promise.reject(error)));
  }
}

function toReport({ status, started, finished }: DeviceStatus): DeviceReport | undefined {
  if (status === 'pending') return undefined;
  const times = { startedAt: parseTime(started), finishedAt: parseTime(finished) };
  if (status === 'already-installed') return { ...times, status: 'success', hadArtifact: true };
  return { ...times, status: RESULTS.find((result) => result === status) ?? 'started' };
}
