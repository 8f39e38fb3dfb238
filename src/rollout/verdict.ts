import { DeltashipError } from '../core/errors.ts';
import type { DeviceOutcome, Outcome } from './outcome.ts';
import { countDevices, describeOutcome, findShortfallError } from './outcome.ts';
import type { Entry } from './queue.ts';
import { isUnfinished, listEntries } from './queue.ts';
import type { Situation } from './situation.ts';
import { countDepartedSuccesses, listOpenDeployments } from './situation.ts';
import type { Deployment } from './snapshot.ts';
import type { IsPast, Standing } from './standing.ts';
import { entryVersion, isBehind, listStandings, pastBefore } from './standing.ts';
import type { Stop } from './stop.ts';

/** One device's part in a deployment that a job made or waited on. */
export interface CountedEntry extends DeviceOutcome {
  entry: Entry;
}

/** Lists the entries that a job answers for. Those of one device come oldest first. */
export function listCountedEntries({ snapshot, start, standings, goal, withdrawn }: Situation): CountedEntry[] {
  const isPast = pastBefore(start);
  const counted: CountedEntry[] = [];
  function add(entry: Entry, outcome: Omit<DeviceOutcome, 'status'>): void {
    if (withdrawn.has(entry.deployment.id) || (goal.mode !== 'resume' && isPast(entry, outcome.id))) return;
    counted.push({ ...outcome, status: entry.status, entry });
  }
  for (const { device, kind, wanted, entries, attempts } of standings) {
    if (kind === 'leftOut') continue;
    // An entry that another release has since followed still belongs to a job that saw it open.
    const isOvertaken = (entry: Entry): boolean =>
      entryVersion(entry, device) === wanted.version &&
      !isPast(entry, device.id) &&
      !start.deployments.some(({ id }) => id === entry.deployment.id);
    for (const entry of entries.filter((each) => attempts.includes(each) || isOvertaken(each))) {
      add(entry, { id: device.id, wasResent: entry.report?.deltaVerdict === 'refused' && entry !== attempts.at(-1) });
    }
  }
  const entries = listEntries({ ...snapshot, devices: [] });
  const waitedOn = new Set(listOpenDeployments(listStandings(start, goal)).map(({ id }) => id));
  for (const [id, departure] of snapshot.departed) {
    if (goal.mode !== 'resume' && start.departed.has(id)) continue;
    for (const entry of entries.get(id) ?? []) {
      const isCounted =
        (entry.deployment.isOwn || waitedOn.has(entry.deployment.id)) &&
        (departure !== 'moved' || !isUnfinished(entry.status));
      if (isCounted) add(entry, { id, departure });
    }
  }
  return counted;
}

/** Counts what became of the devices in each deployment that a job made or waited on. */
export function summarizeOutcome(situation: Situation): Outcome {
  const { snapshot, start, standings } = situation;
  const isPast = pastBefore(start);
  const devices = new Map<Deployment, DeviceOutcome[]>();
  for (const item of listCountedEntries(situation)) {
    if (!devices.get(item.entry.deployment)?.push(item)) devices.set(item.entry.deployment, [item]);
  }
  return {
    deployments: snapshot.deployments
      .filter((each) => devices.has(each))
      .map((each) => countDevices(each, devices.get(each) ?? [])),
    notSent: standings.filter((standing) => standing.kind === 'unsent' && !wasAborted(standing, isPast)).length,
  };
}

/** Builds the error of a rollout that has ended, or nothing if every device that is to have the release has it. */
export function findRolloutError(
  situation: Situation,
  outcome: Outcome,
  stop: Stop | undefined,
): DeltashipError | undefined {
  const { snapshot, standings, start, withdrawn } = situation;
  const again = situation.policy.mode === 'resume' ? 'again without --one-wave' : 'again';
  if (stop?.cause === 'superseded') {
    const hint = `If this release is still the one you want, deploy it ${again}.`;
    return new DeltashipError('ROLLOUT_SUPERSEDED', `The rollout has stopped. ${stop.reason}`, hint);
  }
  if (stop?.cause === 'abort') {
    const hint = `To go back, run "deltaship rollback". To go on all the same, run the same command ${again}.`;
    return new DeltashipError(
      'DEPLOYMENT_FAILED',
      `The rollout has stopped. ${stop.reason} (${describeOutcome(outcome)})`,
      hint,
    );
  }
  const isPast = pastBefore(start);
  const count = (test: (standing: Standing) => boolean): number => standings.filter(test).length;
  const wasCutShort = (standing: Standing): boolean =>
    wasAborted(standing, isPast) && !withdrawn.has(standing.attempts.at(-1)?.deployment.id ?? '');
  const waiting = standings.filter(({ kind }) => kind === 'waiting');
  const silent = waiting.filter(({ attempts }) => attempts.some(({ status }) => status === 'started'));
  const shortfall = {
    failed: count(({ kind }) => kind === 'failed' || kind === 'retry' || kind === 'judging'),
    aborted: count((each) => (each.kind === 'unsent' || each.kind === 'resend') && wasCutShort(each)),
    unfinished: waiting.length,
    offline: waiting.length - silent.length,
    silentDevice: silent[0]?.device.id,
  };
  const error = findShortfallError(shortfall, outcome, stop?.reason);
  const isNobodyLeft = snapshot.devices.length === 0 && countDepartedSuccesses(situation) === 0;
  if (error || !(stop || isNobodyLeft || standings.some(isBehind))) return error;
  const reason =
    stop?.reason ?? (isNobodyLeft ? 'No device of the target is left.' : 'Not every device has the release.');
  return new DeltashipError(
    'DEPLOYMENT_FAILED',
    `${reason} (${describeOutcome(outcome)})`,
    'See "deltaship devices", and run the job again.',
  );
}

function wasAborted({ device, attempts }: Standing, isPast: IsPast): boolean {
  const last = attempts.at(-1);
  return last?.status === 'aborted' && !isPast(last, device.id);
}
