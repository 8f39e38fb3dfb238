import type { RolloutPolicy } from './policy.ts';
import { isUnfinished, readStatus } from './queue.ts';
import type { Deployment, Snapshot } from './snapshot.ts';
import type { Goal, Standing } from './standing.ts';
import { listStandings } from './standing.ts';

/** The few things that a job knows and the server does not. */
export interface JobMemory {
  /** The snapshot that it began with. */
  start: Snapshot;
  /** The ids of the deployments that it made. */
  created: ReadonlySet<string>;
  /** The ids of the deployments that it aborted in order to try other devices. */
  withdrawn: ReadonlySet<string>;
}

/** All that the decisions of a rollout are made from. */
export interface Situation extends JobMemory {
  snapshot: Snapshot;
  standings: Standing[];
  goal: Goal;
  policy: RolloutPolicy;
}

/** Says whether a deployment can be aborted, which ends it for all its devices, without touching any but `ids`. */
export function isAbortable(deployment: Deployment, ids: ReadonlySet<string>, { departed }: Snapshot): boolean {
  const isAccepted = (id: string): boolean => (departed.get(id) ?? 'moved') === 'moved';
  const isAffected = (id: string): boolean => isUnfinished(readStatus(deployment, id)) && isAccepted(id);
  return deployment.isOpen && deployment.devices.every((id) => ids.has(id) || !isAffected(id));
}

/** Lists the deployments in which some of these devices have yet to finish the wanted release. */
export function listOpenDeployments(standings: readonly Standing[]): Deployment[] {
  const open = standings.flatMap(({ attempts }) => attempts.filter(({ status }) => isUnfinished(status)));
  return [...new Set(open.map(({ deployment }) => deployment))];
}

/** Counts the devices that installed the release and then left the target, as they do if it filters by version. */
export function countDepartedSuccesses({ snapshot }: Situation): number {
  const own = snapshot.deployments.filter(({ isOwn }) => isOwn);
  return [...snapshot.departed.keys()].filter((id) => own.some(({ reports }) => reports.get(id)?.status === 'success'))
    .length;
}

/** Gives the situation of a job that has only just read the server. */
export function describeStart(snapshot: Snapshot, goal: Goal, policy: RolloutPolicy): Situation {
  return {
    snapshot,
    start: snapshot,
    created: new Set(),
    withdrawn: new Set(),
    goal,
    policy,
    standings: listStandings(snapshot, goal),
  };
}

/** Gives the time by which a device should have finished. One that came online late has its full time to install. */
export function dueTime({ entries, attempts }: Standing, { policy }: Situation): number {
  const entry = attempts.findLast(({ status }) => status !== 'aborted') ?? entries.at(-1);
  if (!entry) return -Infinity;
  const { createdAt, mark } = entry.deployment;
  return Math.max(createdAt, entry.report?.startedAt ?? 0) + Math.min(policy.timeoutMs, mark?.timeoutMs ?? Infinity);
}
