import type { Context } from '../core/context.ts';
import { asDeltashipError, DeltashipError, IncompleteJobError } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import { plural } from '../core/wording.ts';
import type { MenderClient } from '../mender/client.ts';
import { chooseArtifact, groupCohorts, groupDeltaCohorts, listSteps } from '../rollout/assign.ts';
import { reportFleet } from '../rollout/fleet-summary.ts';
import type { LastRelease } from '../rollout/last-release.ts';
import { ABORTED_INSTALL_NOTE } from '../rollout/outcome.ts';
import type { RolloutPolicy } from '../rollout/policy.ts';
import { recallRelease } from '../rollout/recall.ts';
import type { Rollout, RolloutResult } from '../rollout/roll-out.ts';
import { rollOut, toGoal } from '../rollout/roll-out.ts';
import { assumeRecalled, listReturns, planRecall } from '../rollout/rollback-plan.ts';
import type { Deployment, Snapshot } from '../rollout/snapshot.ts';
import { SnapshotReader } from '../rollout/snapshot-reader.ts';
import type { Standing } from '../rollout/standing.ts';
import { isBehind, listStandings } from '../rollout/standing.ts';
import type { Target } from '../rollout/target.ts';
import type { EarlierReleases } from './earlier-releases.ts';

/** What `rollback --json` prints. */
export interface RollbackResult extends RolloutResult {
  /** The name of the release that is undone. */
  release: string;
  /** The ids of its deployments that were aborted. */
  aborted: string[];
  /** How many devices each artifact is for. */
  steps: { artifact: string; devices: number }[];
  /** The ids of the devices that get a full artifact, and why. */
  full: { artifact: string; reason: string; devices: string[] }[];
  /** The ids of the devices that cannot go back, and why. The job fails if there are any. */
  stranded: { reason: string; devices: string[] }[];
}

/** What to undo, and on which devices. */
export interface RollbackRequest {
  target: Target;
  policy: RolloutPolicy;
  last: LastRelease;
  /** The version for all devices, in place of each one's own last. */
  to: string | undefined;
  releases: EarlierReleases;
  isDryRun: boolean;
}

/** Which devices go back, and to what. */
interface ReturnPlan {
  rollout: Rollout;
  behind: Standing[];
  /** Why each of the others that took the release cannot go back, by id. */
  stranded: Map<string, string>;
}

/** Devices may take the release even as it is undone, so the work is done again until no more have. */
const MAX_PASSES = 3;
/** More ids than this are only in the JSON. */
const MAX_LOGGED_IDS = 10;

/** Aborts what is open of a release, and rolls out the earlier ones. Devices that cannot go back do not hold up the rest. */
export async function rollBack(
  client: MenderClient,
  request: RollbackRequest,
  context: Context,
): Promise<RollbackResult> {
  const { target, last, releases, isDryRun } = request;
  const { software, version } = last;
  const reader = new SnapshotReader(client, { target, software, version, isRollback: true, log: context.log });
  let result: RollbackResult = {
    release: `${last.application}-${version}`,
    aborted: [],
    steps: [],
    full: [],
    stranded: [],
    deployments: [],
  };
  const planned = new Map<string, Standing>();

  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const { snapshot, aborted } = isDryRun
      ? await previewRecall(reader, version)
      : await recallRelease(client, reader, version, context.log);
    if (isDryRun) for (const id of aborted) context.log.info(`Would abort deployment ${id}.`);
    result = { ...result, aborted: [...result.aborted, ...aborted] };
    const plan = await planReturns(snapshot, request, context.log).catch((error) => {
      throw new IncompleteJobError(asDeltashipError(error), result);
    });
    const added = plan.behind.filter(({ device }) => !planned.has(device.id));
    for (const standing of added) planned.set(standing.device.id, standing);
    result = { ...result, ...describePlanned([...planned.values()], releases), stranded: groupByReason(plan.stranded) };
    for (const { wanted, base, devices } of groupCohorts(added))
      context.log.info(
        `${isDryRun ? 'Would send' : 'Sending'} ${plural(devices.length, 'device')} from ${base.version ?? 'no known release'} back to ${wanted.version}.`,
      );
    if (isDryRun || (pass > 0 && added.length === 0)) break;

    const ending = await rollOut(client, plan.rollout, context, { reader }).then(
      (rolled) => ({ rolled, error: undefined }),
      (error: IncompleteJobError<RolloutResult>) => ({ rolled: error.result, error }),
    );
    // Those that refused their delta were planned for one.
    for (const { device } of listStandings(reader.last, toGoal(plan.rollout)).filter(({ needsFull }) => needsFull)) {
      const standing = planned.get(device.id);
      if (standing) planned.set(device.id, { ...standing, needsFull: true });
    }
    result = {
      ...result,
      ...mergeRollouts(result, ending.rolled),
      full: describePlanned([...planned.values()], releases).full,
    };
    if (!ending.error) continue;
    logFull(result, context.log);
    throw new IncompleteJobError(asDeltashipError(ending.error.cause), result);
  }

  logFull(result, context.log);
  if (planned.size === 0 && result.stranded.length === 0) context.log.info('No device needs to go back.');
  const wasInstalling = ({ reports }: Deployment): boolean =>
    [...reports.values()].some(({ status }) => status === 'aborted');
  const undone = reader.last.deployments.filter(({ artifacts }) =>
    artifacts.some(({ installs }) => installs.version === version),
  );
  if (undone.some(wasInstalling)) context.log.info(ABORTED_INSTALL_NOTE);
  if (result.stranded.length === 0) return result;
  const reasons = result.stranded.map(
    ({ reason, devices }) => `${plural(devices.length, 'device')} cannot go back, as ${reason}: ${listIds(devices)}.`,
  );
  const error = new DeltashipError(
    'ROLLBACK_IMPOSSIBLE',
    reasons.join(' '),
    'Name a version for them with --to and --device.',
  );
  throw new IncompleteJobError(error, result);
}

async function previewRecall(
  reader: SnapshotReader,
  version: string,
): Promise<{ snapshot: Snapshot; aborted: string[] }> {
  const snapshot = await reader.read();
  const recall = planRecall(snapshot, version);
  return { snapshot: assumeRecalled(snapshot, recall, version), aborted: recall.deployments.map(({ id }) => id) };
}

/** Finds each device's earlier release, and has the deltas to it built. */
async function planReturns(
  snapshot: Snapshot,
  { target, policy, last, to, releases }: RollbackRequest,
  log: Logger,
): Promise<ReturnPlan> {
  const returns = to ? new Map(snapshot.devices.map(({ id }) => [id, to])) : listReturns(snapshot, last.version);
  for (const version of new Set(returns.values())) if (version) await releases.load(version);
  const stranded = new Map<string, string>();
  for (const [id, version] of returns) {
    if (!releases.get(version))
      stranded.set(
        id,
        version ? `the server has no ${last.application}-${version}` : 'no earlier release of theirs is known',
      );
  }
  const rollout: Rollout = {
    target,
    policy,
    software: last.software,
    version: last.version,
    isRollback: true,
    mayDowngrade: true,
    label: `(rollback of ${last.version})`,
    releaseFor: (id) => (stranded.has(id) ? undefined : releases.get(returns.get(id))),
    provide: (cohorts) => releases.provide(cohorts, log),
  };
  const goal = toGoal(rollout);
  const lacksDelta = (standing: Standing): boolean =>
    isBehind(standing) && standing.kind !== 'waiting' && !chooseArtifact(standing, [])?.base;
  await releases.provide(groupDeltaCohorts(listStandings(snapshot, goal).filter(lacksDelta)), log);

  const standings = listStandings(snapshot, goal);
  const undone = to ? listReturns(snapshot, last.version) : returns;
  for (const standing of standings) {
    const { device, kind, reason, wanted } = standing;
    if (kind === 'leftOut' && undone.has(device.id))
      stranded.set(device.id, `each ${reason}, unlike those that ${wanted.version} is for`);
    else if (isBehind(standing) && kind !== 'waiting' && !chooseArtifact(standing, []))
      stranded.set(device.id, `no artifact of ${wanted.version} fits them`);
  }
  if (to) reportFleet(standings, to, log);
  return {
    rollout,
    stranded,
    behind: standings.filter((standing) => isBehind(standing) && !stranded.has(standing.device.id)),
  };
}

function describePlanned(planned: Standing[], releases: EarlierReleases): Pick<RollbackResult, 'steps' | 'full'> {
  const full = new Map<string, RollbackResult['full'][number]>();
  for (const standing of planned.filter(({ kind }) => kind !== 'waiting')) {
    const artifact = chooseArtifact(standing, releases.get(standing.wanted.version)?.artifacts ?? []);
    if (!artifact || artifact.base) continue;
    const reason = releases.explainFull(standing);
    const group = full.get(`${artifact.name} ${reason}`) ?? { artifact: artifact.name, reason, devices: [] };
    group.devices.push(standing.device.id);
    full.set(`${artifact.name} ${reason}`, group);
  }
  return {
    steps: listSteps(
      planned.map((standing) => ({
        ...standing,
        needsFull: standing.needsFull && chooseArtifact(standing, []) !== undefined,
      })),
    ),
    full: [...full.values()],
  };
}

/** A later pass knows the newer numbers of any deployment that both have. */
function mergeRollouts(earlier: RolloutResult, later: RolloutResult): RolloutResult {
  const merge = <T extends { id: string }>(a: T[], b: T[]): T[] => [
    ...new Map([...a, ...b].map((each) => [each.id, each])).values(),
  ];
  const outcome = later.outcome && {
    ...later.outcome,
    deployments: merge(earlier.outcome?.deployments ?? [], later.outcome.deployments),
  };
  const tally = later.tally && { ...later.tally, traffic: merge(earlier.tally?.traffic ?? [], later.tally.traffic) };
  const deployments = merge(earlier.deployments, later.deployments);
  return { ...later, deployments, ...(outcome && { outcome }), ...(tally && { tally }) };
}

function groupByReason(reasons: Map<string, string>): RollbackResult['stranded'] {
  return [...new Set(reasons.values())].map((reason) => ({
    reason,
    devices: [...reasons.keys()].filter((id) => reasons.get(id) === reason),
  }));
}

function logFull({ full }: RollbackResult, log: Logger): void {
  for (const { artifact, reason, devices } of full) {
    log.warn(
      `The full artifact ${artifact} goes to ${plural(devices.length, 'device')}, as ${reason}: ${listIds(devices)}.`,
    );
  }
}

function listIds(ids: string[]): string {
  const more = ids.length - MAX_LOGGED_IDS;
  return `${ids.slice(0, MAX_LOGGED_IDS).join(', ')}${more > 0 ? ` and ${more} more, which --json lists` : ''}`;
}
