import { setTimeout as sleep } from 'node:timers/promises';
import type { Context } from '../core/context.ts';
import { DeltashipError, errorMessage } from '../core/errors.ts';
import { sum } from '../core/sum.ts';
import type { MenderClient } from '../mender/client.ts';
import type { ServerOptions } from '../mender/connect.ts';
import { httpStatus, isTransientMenderError } from '../mender/connection.ts';
import type { ServerDeployment } from '../mender/replies.ts';
import { DepartureWatch, findDepartures } from './departures.ts';
import { DeploymentReader } from './deployment-reader.ts';
import { addFailureLogs } from './failure-logs.ts';
import type { DeploymentOutcome, DeviceOutcome, Outcome } from './outcome.ts';
import { countDevices, describeOutcome, findShortfallError } from './outcome.ts';
import type { RolloutPolicy } from './policy.ts';
import { WaitProgress } from './progress.ts';
import { isUnfinished, readStatus } from './queue.ts';
import { RESULTS } from './snapshot.ts';

/** The options of a command that works on given deployments. */
export interface DeploymentsOptions extends ServerOptions {
  /** Each is a deployment's id or the start of it, or the name of a deployment, an artifact or a release. */
  ids: string[];
}

/** Fetches deployments by id. Fails if the server lacks any of them. */
export function fetchDeployments(client: MenderClient, ids: string[]): Promise<ServerDeployment[]> {
  return Promise.all(
    ids.map((id) =>
      client.deployment(id).catch((cause) => {
        if (httpStatus(cause) !== 400 && httpStatus(cause) !== 404) throw cause;
        throw new DeltashipError(
          'MENDER_FAILED',
          `The server has no deployment ${id}.`,
          'See "deltaship deployments".',
          { cause },
        );
      }),
    ),
  );
}

/** Follows deployments until every accepted device has a result, or `timeoutMs` has passed. It changes nothing. */
export async function watchDeployments(
  client: MenderClient,
  ids: string[],
  { timeoutMs, pollMs }: Pick<RolloutPolicy, 'timeoutMs' | 'pollMs'>,
  context: Context,
): Promise<Outcome> {
  const deadline = performance.now() + timeoutMs;
  const readers = ids.map((id) => new DeploymentReader(client, id));
  const departures = new DepartureWatch(client);
  let awaited: string[] = [];
  const progress = new WaitProgress(context.log);
  async function read(): Promise<DeploymentOutcome[]> {
    const deployments = await fetchDeployments(client, ids);
    const devices = await Promise.all(
      deployments.map((each, index) => readDevices(client, each, readers[index] as DeploymentReader)),
    );
    awaited = devices.flat().flatMap(({ id, departure }) => (departure === 'moved' ? id : []));
    return deployments.map(({ id, artifact_name: artifactName }, index) =>
      countDevices({ id, artifactName }, devices[index] ?? []),
    );
  }
  /** Reads the devices again only once the counters, or a device that has left, say that the wait may be over. */
  async function poll(last: DeploymentOutcome[]): Promise<DeploymentOutcome[]> {
    const deployments = await fetchDeployments(client, ids);
    const counted = last.map((outcome, index) => addCounters(outcome, deployments[index] as ServerDeployment));
    const mayBeOver =
      countUnfinished(counted) === 0 || performance.now() >= deadline || (await departures.hasAnyLeft(awaited));
    return mayBeOver ? read() : counted;
  }

  try {
    let deployments = await read();
    for (let isLast = false; ; ) {
      if (timeoutMs > 0) progress.show(deployments);
      if (countUnfinished(deployments) === 0 || isLast || timeoutMs === 0) break;
      await sleep(Math.min(pollMs, Math.max(deadline - performance.now(), 0)), undefined, { signal: context.signal });
      isLast = performance.now() >= deadline;
      try {
        deployments = await poll(deployments);
      } catch (error) {
        // The devices carry on through an outage of the server, so the wait does too.
        if (isLast || !isTransientMenderError(error)) throw error;
        context.log.warn(`${errorMessage(error)} Still waiting.`);
      }
    }
    return await addFailureLogs(client, { deployments }, pollMs, context);
  } finally {
    progress.end();
  }
}

/** Builds the error for deployments in which some accepted device has not succeeded, or nothing if all have. */
export function findDeploymentError(outcome: Outcome): DeltashipError | undefined {
  const total = (count: (deployment: DeploymentOutcome) => number): number => sum(outcome.deployments.map(count));
  const failed = total(({ counts }) => counts.failure + counts.noartifact);
  const aborted = total(({ counts }) => counts.aborted);
  const shortfall = {
    failed,
    aborted,
    unfinished: countUnfinished(outcome.deployments),
    offline: total(({ offline }) => offline),
  };
  const error = findShortfallError(shortfall, outcome);
  if (error || total(({ counts }) => counts.success) > 0) return error;
  const message = `No device installed the release (${describeOutcome(outcome)}).`;
  return new DeltashipError('DEPLOYMENT_FAILED', message, 'See "deltaship devices" for those that are accepted.');
}

/** Only an unfinished device has a departure here, and `moved` means that it is still accepted. */
async function readDevices(
  client: MenderClient,
  deployment: ServerDeployment,
  reader: DeploymentReader,
): Promise<DeviceOutcome[]> {
  const reports = await reader.readReports(deployment, { isThorough: true });
  const isOpen = deployment.status !== 'finished';
  // A deployment to a dynamic group, which hosted Mender has, lists no devices in advance.
  const ids = [...new Set([...(await reader.listDevices()), ...reports.keys()])];
  const devices = ids.map((id) => ({ id, status: readStatus({ reports, isOpen }, id) }));
  const departures = await findDepartures(
    client,
    devices.filter(({ status }) => isUnfinished(status)).map(({ id }) => id),
  );
  return devices.map((device) => ({ ...device, departure: departures.get(device.id) }));
}

/** Takes over the results that the server has counted since `outcome` was read. */
function addCounters(outcome: DeploymentOutcome, { status, statistics = {} }: ServerDeployment): DeploymentOutcome {
  const counts = { ...outcome.counts };
  for (const result of RESULTS) {
    const counted = (statistics[result] ?? 0) + (result === 'success' ? (statistics['already-installed'] ?? 0) : 0);
    const more = Math.min(Math.max(counted - counts[result], 0), counts.unfinished);
    counts[result] += more;
    counts.unfinished -= more;
  }
  // The server counts nothing for a device that had not asked by the time of an abort.
  return {
    ...outcome,
    counts: status === 'finished' ? { ...counts, aborted: counts.aborted + counts.unfinished, unfinished: 0 } : counts,
  };
}

function countUnfinished(deployments: DeploymentOutcome[]): number {
  return sum(deployments.map(({ counts }) => counts.unfinished));
}
