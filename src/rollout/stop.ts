import { plural } from '../core/wording.ts';
import { isNewerRelease } from '../version/version.ts';
import type { Entry } from './queue.ts';
import { endTime, listEntries } from './queue.ts';
import type { Situation } from './situation.ts';
import { countDepartedSuccesses, isAbortable, listOpenDeployments } from './situation.ts';
import type { Deployment, Device } from './snapshot.ts';
import type { Standing } from './standing.ts';
import { entryVersion, isReleaseFailure, pastBefore } from './standing.ts';

/** A decision to end a rollout before all devices have the release. */
export interface Stop {
  action: 'stop';
  /** `gate` means that the next wave cannot open, though nothing calls for an abort. */
  cause: 'failures' | 'abort' | 'superseded' | 'gate';
  /** A sentence for the user. */
  reason: string;
  /** The open deployments that must not go on. */
  abort: Deployment[];
  /** Those that must not either, but have devices outside the target, and so are left open. */
  shared: Deployment[];
}

/** Says whether a rollout must end now: too many devices failed, or someone aborted it or decided otherwise. */
export function findStop(situation: Situation): Stop | undefined {
  const members = situation.standings.filter(({ kind }) => kind !== 'leftOut');
  return stopForFailures(members, situation) ?? stopForRival(members, situation) ?? stopForAbort(members, situation);
}

/** Gives the number of failures that the policy bears, which may be a share of the devices that were sent the release. */
export function failureLimit(situation: Situation): number {
  const sent = situation.standings.filter(({ attempts }) => attempts.some(({ status }) => status !== 'aborted'));
  return situation.policy.maxFailures(sent.length + countDepartedSuccesses(situation));
}

function stopForFailures(members: Standing[], situation: Situation): Stop | undefined {
  const failed = members.filter(({ kind }) => kind === 'failed').length + countDepartedFailures(situation);
  const limit = failureLimit(situation);
  if (failed <= limit) return undefined;
  const reason = `${plural(failed, 'device')} failed, and the limit is ${limit}.`;
  return createStop('failures', reason, listOpenDeployments(members), situation);
}

/** A release that breaks a device is no better for that device being decommissioned, or moved out of the target. */
function countDepartedFailures({ snapshot, start, goal }: Situation): number {
  const isPast = pastBefore(start);
  const own = snapshot.deployments.filter(({ isOwn }) => isOwn);
  const restartedAt = own.findLast(({ mark }) => !mark?.isOneWave)?.createdAt ?? -Infinity;
  const entries = listEntries({ ...snapshot, devices: [], deployments: own });
  return [...entries].filter(([id, all]) => {
    const last = all.findLast(({ status }) => status !== 'aborted');
    if (!last || !isReleaseFailure(last)) return false;
    return !isPast(last, id) || (goal.mode === 'resume' && restartedAt <= endTime(last));
  }).length;
}

/** A rival is a deployment of another release of the application, to a device of this rollout. */
function stopForRival(members: Standing[], situation: Situation): Stop | undefined {
  const { snapshot, start, goal, created } = situation;
  const known = new Set(start.deployments.map(({ id }) => id));
  const isPast = pastBefore(start);
  const rank = new Map(snapshot.deployments.map(({ id }, index) => [id, index]));
  const isBefore = (a: Deployment, b: Deployment): boolean => (rank.get(a.id) ?? 0) < (rank.get(b.id) ?? 0);
  /** The deployments of the wanted release, and whether each was part of the rollout at some time during this job. */
  const own = new Map<Deployment, boolean>();
  const rivals = new Map<Deployment, { isNewer: boolean }>();
  for (const { device, wanted, entries } of members) {
    const lastKnownRival = entries.findLastIndex(
      (entry) => known.has(entry.deployment.id) && isRival(entry, device, wanted.version),
    );
    for (const [index, entry] of entries.entries()) {
      const version = entryVersion(entry, device) ?? '';
      if (isRival(entry, device, wanted.version))
        rivals.set(entry.deployment, { isNewer: isNewerRelease(version, wanted.version) });
      const isLive = index > lastKnownRival && (entry.status !== 'aborted' || !isPast(entry, device.id));
      if (version === wanted.version) own.set(entry.deployment, isLive || own.get(entry.deployment) === true);
    }
  }

  for (const [rival, { isNewer }] of rivals) {
    const later = [...own.keys()].filter((deployment) => isBefore(rival, deployment));
    const madeSince = later.filter(({ id }) => created.has(id));
    const hasInterrupted = [...own].some(([deployment, isLive]) => isLive && isBefore(deployment, rival));
    // Two jobs may each look before the other sends. The later one then has its way, unless that would be a downgrade.
    const isDuringJob =
      !known.has(rival.id) && (hasInterrupted || (isNewer && !goal.mayDowngrade && madeSince.length > 0));
    // A job that resumes cannot tell when the rollout began, so the last word counts.
    const isLastWord = goal.mode === 'resume' && !goal.isRollback && own.size > 0 && later.length === 0;
    if (!isDuringJob && !isLastWord) continue;
    const reason = `${rival.artifactName} has since been deployed to devices of the target, as deployment ${rival.id}.`;
    return createStop('superseded', reason, madeSince, situation);
  }
  return undefined;
}

function isRival(entry: Entry, device: Device, wantedVersion: string): boolean {
  const version = entryVersion(entry, device);
  return entry.status !== 'aborted' && version !== undefined && version !== wantedVersion;
}

function stopForAbort(members: Standing[], situation: Situation): Stop | undefined {
  const { start, goal, created, withdrawn } = situation;
  const isPast = pastBefore(start);
  let restartedAt = -Infinity;
  for (const { deployment } of members.flatMap(({ attempts }) => attempts)) {
    if (!deployment.mark?.isOneWave) restartedAt = Math.max(restartedAt, deployment.createdAt);
  }
  for (const { device, attempts } of members) {
    for (const entry of attempts) {
      if (entry.status !== 'aborted' || withdrawn.has(entry.deployment.id)) continue;
      // Starting a job overrules an earlier abort. For a job that resumes, only another kind of job's deployment does.
      if (isPast(entry, device.id) && (goal.mode !== 'resume' || restartedAt > endTime(entry))) continue;
      if (wasReplaced(entry, situation)) continue;
      const madeSince = listOpenDeployments(members).filter(
        ({ id, createdAt }) => created.has(id) && createdAt > endTime(entry),
      );
      return createStop('abort', `Deployment ${entry.deployment.id} was aborted.`, madeSince, situation);
    }
  }
  return undefined;
}

/** Says whether a job, and not a person, aborted an entry: its device never began, and others have taken its place. */
function wasReplaced({ deployment: aborted, report }: Entry, { snapshot }: Situation): boolean {
  const isReplacement = ({ isOwn, mark, createdAt }: Deployment): boolean =>
    isOwn &&
    mark?.replacesWave === (aborted.mark?.wave ?? 1) &&
    createdAt >= aborted.createdAt + Math.min(mark.timeoutMs ?? 0, aborted.mark?.timeoutMs ?? Infinity);
  return !report && snapshot.deployments.some(isReplacement);
}

function createStop(
  cause: Stop['cause'],
  reason: string,
  unwanted: Deployment[],
  { snapshot, start }: Situation,
): Stop {
  // A device that has left the target since the job began is still the job's to protect.
  const ids = new Set([...start.devices, ...snapshot.devices].map(({ id }) => id));
  const abort = unwanted.filter((deployment) => isAbortable(deployment, ids, snapshot));
  return {
    action: 'stop',
    cause,
    reason,
    abort,
    shared: unwanted.filter((each) => each.isOpen && !abort.includes(each)),
  };
}
