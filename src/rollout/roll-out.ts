import { setTimeout as sleep } from 'node:timers/promises';
import type { Context } from '../core/context.ts';
import { asDeltashipError, IncompleteJobError } from '../core/errors.ts';
import { sum } from '../core/sum.ts';
import { plural } from '../core/wording.ts';
import type { MenderClient } from '../mender/client.ts';
import { createDeployments, type Step } from './deploy.ts';
import { type Outcome, requireSuccess } from './outcome.ts';
import type { RolloutPolicy } from './policy.ts';
import { RefusedDeltas } from './refused-deltas.ts';
import { follow, outcomeOf, unfinishedIn } from './wait.ts';
import { Watch } from './watch.ts';

export interface Rollout {
  steps: Step[];
  /** Device ids, in the order in which waves take them. It may list others too. */
  order: string[];
  /** How many of the target's devices have the release already. They count towards the waves, which is how a run resumes. */
  upToDate: number;
  /** Tells deployments of one artifact name apart for people. */
  label: string;
  /** The devices that a newer release has reached, or is queued for, by now. They are sent nothing. */
  overtaken?(): Promise<Set<string>>;
  /** The full artifact, for devices that a delta turns out not to fit. `provide` puts it on the server. */
  full?: { name: string; provide?(): Promise<void> };
}

export interface RolloutResult {
  deployments: { id: string; artifact: string; devices: number }[];
  /** How the deployments ended, if the job waited. */
  outcome?: Outcome;
}

/** Refused deltas are gathered over this many looks at the server, so that they do not each make a deployment. */
const POLLS_PER_RESEND = 12;

/**
 * Deploys a release wave by wave, as the open-source server has no waves of its own. Unless all went well it throws an
 * `IncompleteJobError`, whose result lists the deployments that were made.
 */
export async function rollOut(
  client: MenderClient,
  rollout: Rollout,
  policy: RolloutPolicy,
  context: Context,
): Promise<RolloutResult> {
  const watches: Watch[] = [];
  let outcome: Outcome | undefined;
  const result = (): RolloutResult => ({
    deployments: watches.map(({ deployment: { id, artifact, devices } }) => ({ id, artifact, devices })),
    ...(outcome && { outcome }),
  });
  try {
    outcome = await runWaves(client, rollout, policy, watches, context);
    if (outcome) requireSuccess(outcome);
    return result();
  } catch (error) {
    throw new IncompleteJobError(asDeltashipError(error), result());
  }
}

/** Adds a watch for each deployment that it makes, and gives the outcome if the policy is to wait for one. */
async function runWaves(
  client: MenderClient,
  rollout: Rollout,
  policy: RolloutPolicy,
  watches: Watch[],
  context: Context,
): Promise<Outcome | undefined> {
  const { log } = context;
  const refusedDeltas = new RefusedDeltas(client);
  const { full, label } = rollout;
  const waves = wavesOf(rollout, policy);
  let sent = 0;

  async function send(planned: Step[]): Promise<void> {
    const overtaken = await rollout.overtaken?.();
    const steps = planned.map(({ artifact, devices }) => ({
      artifact,
      devices: devices.filter((id) => !overtaken?.has(id)),
    }));
    for (const deployment of await createDeployments(client, steps, { label }, context)) {
      watches.push(new Watch(client, deployment));
    }
  }
  async function sendFull(devices: string[]): Promise<void> {
    if (!full) return;
    log.warn(`The delta did not fit ${plural(devices.length, 'device')}, so the full artifact is sent.`);
    await full.provide?.();
    await send([{ artifact: full.name, devices }]);
  }
  const count = (...keys: ('success' | 'failure' | 'noartifact' | 'aborted')[]): number =>
    sum(watches.flatMap(({ standing }) => keys.map((key) => standing.counts[key])));
  const isPastThreshold = (): boolean =>
    count('failure', 'noartifact', 'aborted') - refusedDeltas.pending > policy.maxFailures(sent);

  let looks = 0;
  async function isOver(isLastLook: boolean): Promise<boolean> {
    if (full) await refusedDeltas.examine(watches.filter(({ deployment }) => deployment.artifact !== full.name));
    if (isPastThreshold()) return true;
    if (isLastLook || ++looks % POLLS_PER_RESEND === 0 || unfinishedIn(watches) === 0)
      await refusedDeltas.resend(sendFull);
    return unfinishedIn(watches) === 0 && refusedDeltas.pending === 0;
  }

  for (const [index, wave] of waves.entries()) {
    const size = sum(wave.map(({ devices }) => devices.length));
    if (waves.length > 1) log.info(`Wave ${index + 1} of ${waves.length}: ${plural(size, 'device')}.`);
    await send(wave);
    sent += size;
    if (!policy.waits) return undefined;
    await follow(watches, { timeoutMs: policy.timeoutMs, isOver }, context);
    if (isPastThreshold()) {
      log.warn('Too many devices failed, so what is still open is aborted, and no more is started.');
      for (const watch of watches.filter(({ standing }) => standing.counts.unfinished > 0)) {
        await client.abortDeployment(watch.deployment.id);
        await watch.refresh();
      }
      break;
    }
    // Devices that are offline need not hold the rest back, but something must have shown that the release works.
    if (index === waves.length - 1 || count('success') + rollout.upToDate === 0) break;
    if (policy.pauseMs > 0) log.info(`Pausing for ${policy.pauseMs / 1000} s.`);
    await sleep(policy.pauseMs, undefined, { signal: context.signal });
  }
  if (!policy.waits) return undefined;
  const notSent = sum(rollout.steps.map(({ devices }) => devices.length)) - sent;
  const outcome = { ...(await outcomeOf(watches, context)), notSent };
  for (const { device, lines } of outcome.deployments.flatMap(({ logs }) => logs)) {
    for (const line of lines) log.info(`Device ${device}: ${line}`);
  }
  return outcome;
}

/** The steps of each wave that has any devices. */
function wavesOf({ steps, order, upToDate }: Rollout, policy: RolloutPolicy): Step[][] {
  const artifactOf = new Map(steps.flatMap(({ artifact, devices }) => devices.map((id) => [id, artifact])));
  const queue = order.filter((id) => artifactOf.has(id));
  let taken = 0;
  return policy.waves.flatMap((amount) => {
    const wave = queue.slice(taken, Math.max(amount(upToDate + queue.length) - upToDate, 0));
    taken += wave.length;
    const parts = [...new Set(steps.map(({ artifact }) => artifact))].map((artifact) => ({
      artifact,
      devices: wave.filter((id) => artifactOf.get(id) === artifact),
    }));
    return wave.length > 0 ? [parts] : [];
  });
}
