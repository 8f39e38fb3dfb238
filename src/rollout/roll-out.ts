import { setTimeout as sleep } from 'node:timers/promises';
import type { Context } from '../core/context.ts';
import { asDeltashipError, DeltashipError, errorMessage, IncompleteJobError } from '../core/errors.ts';
import { plural } from '../core/wording.ts';
import type { MenderClient } from '../mender/client.ts';
import { isTransientMenderError } from '../mender/connection.ts';
import type { Cohort } from './assign.ts';
import { assignArtifacts, chooseArtifact, groupDeltaCohorts } from './assign.ts';
import { fingerprint } from './deployment-name.ts';
import { addFailureLogs, logFailures } from './failure-logs.ts';
import type { Decision } from './gate.ts';
import { decide } from './gate.ts';
import type { Outcome } from './outcome.ts';
import type { RolloutPolicy } from './policy.ts';
import { addCountedSuccesses, WaitProgress } from './progress.ts';
import { planDeployments } from './send.ts';
import type { Situation } from './situation.ts';
import type { Deployment, ReleaseArtifact, Snapshot } from './snapshot.ts';
import type { SnapshotScope } from './snapshot-reader.ts';
import { SnapshotReader } from './snapshot-reader.ts';
import type { Goal, Standing } from './standing.ts';
import { listStandings } from './standing.ts';
import type { RolloutState } from './state.ts';
import { describeState } from './state.ts';
import type { Stop } from './stop.ts';
import { findStop } from './stop.ts';
import type { Tally } from './tally.ts';
import { tallyRollout } from './tally.ts';
import { findRolloutError, summarizeOutcome } from './verdict.ts';
import type { Wait } from './waits.ts';
import type { Send } from './waves.ts';

/** What to roll out, to which devices, and how. */
export interface Rollout extends SnapshotScope, Pick<Goal, 'releaseFor' | 'mayDowngrade'> {
  policy: RolloutPolicy;
  /** Tells deployments of one artifact name apart for people: a platform, say. */
  label: string;
  /** Builds and uploads what suits devices for which the server has no delta, and gives the artifacts that it added. */
  provide?(cohorts: Cohort[]): Promise<ReleaseArtifact[]>;
}

/** What a job that deploys reports. */
export interface RolloutResult {
  deployments: { id: string; artifact: string; devices: number }[];
  /** How the deployments stand, if the job waited or was given `oneWave`. */
  outcome?: Outcome;
  /** The devices by what became of them, and the bytes that they download. Absent with no deployments. */
  tally?: Tally;
  /** Only with `oneWave`: where the rollout stands, and a sentence that says why. */
  state?: RolloutState;
  reason?: string;
}

/**
 * Brings a target's devices to a release, wave by wave, as the open-source server has no waves of its own. Unless all
 * went well it throws an `IncompleteJobError`, whose result lists the deployments that were made. `start` is a snapshot
 * that `reader` has only just read, which spares reading the fleet again.
 */
export function rollOut(
  client: MenderClient,
  rollout: Rollout,
  context: Context,
  { reader = new SnapshotReader(client, rollout), start }: { reader?: SnapshotReader; start?: Snapshot } = {},
): Promise<RolloutResult> {
  return new RolloutLoop(client, rollout, reader, context).run(start);
}

/** Gives the goal that the pure functions see in a rollout. */
export function toGoal({ releaseFor, mayDowngrade, isRollback, policy, provide }: Rollout): Goal {
  return { releaseFor, mayDowngrade, isRollback, mode: policy.mode, canBuildFull: provide !== undefined };
}

/** Reads the server, asks `decide` what to do, does it, and starts again. It makes no decision of its own. */
class RolloutLoop {
  readonly #client: MenderClient;
  readonly #rollout: Rollout;
  readonly #reader: SnapshotReader;
  readonly #context: Context;
  readonly #progress: WaitProgress;
  readonly #created = new Map<string, RolloutResult['deployments'][number]>();
  readonly #withdrawn = new Set<string>();
  readonly #added: ReleaseArtifact[] = [];
  /** The cohorts that `provide` has been asked about. */
  readonly #provided = new Set<string>();
  #situation: Situation | undefined;
  /** Whether the situation is from a whole read, and nothing has been done or waited for since. */
  #isFresh = false;
  /** The last decision that opened a wave, or failing that, the last that sent anything. */
  #sent: Send | undefined;

  constructor(client: MenderClient, rollout: Rollout, reader: SnapshotReader, context: Context) {
    this.#client = client;
    this.#rollout = rollout;
    this.#reader = reader;
    this.#context = context;
    this.#progress = new WaitProgress(context.log);
  }

  async run(start: Snapshot | undefined): Promise<RolloutResult> {
    try {
      this.#see(start ?? (await this.#reader.read()));
      this.#isFresh = true;
      return await this.#conclude(await this.#loop());
    } catch (error) {
      if (error instanceof IncompleteJobError) throw error;
      throw new IncompleteJobError(asDeltashipError(error), this.#describeSent());
    } finally {
      this.#progress.end();
    }
  }

  async #loop(): Promise<Decision> {
    const { mode, timeoutMs, pollMs } = this.#rollout.policy;
    for (let reachedAt = performance.now(); ; ) {
      try {
        const last = await this.#step();
        if (last) return last;
        reachedAt = performance.now();
      } catch (error) {
        // The devices carry on through an outage of the server, so a job that waits does too.
        if (mode !== 'wait' || !isTransientMenderError(error) || performance.now() - reachedAt > timeoutMs) throw error;
        this.#context.log.warn(`${errorMessage(error)} Still waiting.`);
        this.#isFresh = false;
        await sleep(pollMs, undefined, { signal: this.#context.signal });
      }
    }
  }

  /** Takes one step, and gives the decision if it ends the job. */
  async #step(): Promise<Decision | undefined> {
    const situation = this.#situation as Situation;
    const decision = decide(situation);
    // A poll is enough to know that a rollout must stop, and a whole read may take minutes.
    if (decision.action === 'stop' && decision.cause !== 'gate') return this.#stop(decision);
    if (decision.action === 'wait') {
      if (situation.goal.mode !== 'wait') return decision;
      await this.#wait(decision, situation);
    } else if (!this.#isFresh) await this.#read();
    else if (decision.action !== 'send') return decision;
    // One wave is one, however fast its devices are.
    else if (
      situation.goal.mode === 'resume' &&
      decision.opens &&
      this.#sent?.opens &&
      decision.wave !== this.#sent.wave
    )
      return decision;
    else await this.#send(decision, situation);
    return undefined;
  }

  async #read(): Promise<void> {
    this.#see(await this.#reader.read());
    this.#isFresh = true;
  }

  async #poll(): Promise<Situation> {
    this.#isFresh = false;
    return this.#see(await this.#reader.poll());
  }

  #see(snapshot: Snapshot): Situation {
    const goal = toGoal(this.#rollout);
    const { start = snapshot, snapshot: earlier = snapshot } = this.#situation ?? {};
    for (const [id, departure] of snapshot.departed) {
      if (earlier.departed.has(id) || departure === 'moved') continue;
      this.#context.log.info(`Device ${id} was ${departure}, and is not waited for.`);
    }
    const memory = { start, created: new Set(this.#created.keys()), withdrawn: this.#withdrawn };
    this.#situation = {
      ...memory,
      snapshot,
      goal,
      policy: this.#rollout.policy,
      standings: listStandings(snapshot, goal, start),
    };
    return this.#situation;
  }

  async #wait({ reason, until, awaited }: Wait, situation: Situation): Promise<void> {
    const sizes = new Map(situation.snapshot.deployments.map(({ id, devices }) => [id, devices.length]));
    const { deployments } = summarizeOutcome(situation);
    this.#progress.show(
      deployments.map((each) => addCountedSuccesses(each, sizes.get(each.id) ?? 0, this.#reader.counters(each.id))),
    );
    if (awaited.length === 0) this.#progress.say('pause', reason);
    if (!this.#isFresh && (await this.#reader.mayBeStale(awaited))) return this.#read();
    const { pollMs } = situation.policy;
    const timeLeft = until - this.#client.now();
    await sleep(timeLeft > 0 ? Math.min(pollMs, timeLeft) : pollMs, undefined, { signal: this.#context.signal });
    await this.#poll();
  }

  async #send(decision: Send, situation: Situation): Promise<void> {
    const { log } = this.#context;
    const { target, label, policy, isRollback } = this.#rollout;
    if (await this.#provide(decision.devices)) return this.#read();

    const { wave, opens, replaces = [] } = decision;
    const mark = {
      target: fingerprint(target),
      wave,
      timeoutMs: policy.timeoutMs,
      isRollback,
      isOneWave: policy.mode === 'resume',
      replacesWave: replaces[0] && (replaces[0].mark?.wave ?? 1),
    };
    const planned = planDeployments(assignArtifacts(decision.devices, this.#added), label, mark);
    if (opens && opens.count > 1)
      this.#progress.say('wave', `Wave ${opens.number} of ${opens.count}: ${plural(opens.devices, 'device')}.`);
    const known = new Set(situation.snapshot.deployments.map(({ id }) => id));
    for (const deployment of planned) {
      // A read of a large fleet takes a while, and so does each deployment. Whatever happened meanwhile is decided anew.
      const now = await this.#poll();
      const isNews = ({ id }: Deployment): boolean => !known.has(id) && !this.#created.has(id);
      if (findStop(now) || now.snapshot.deployments.some(isNews)) return;
      const { artifact, devices, afterRefusal } = deployment;
      if (afterRefusal > 0)
        log.warn(`The delta did not fit ${plural(afterRefusal, 'device')}, so the full artifact is sent.`);
      const id = await this.#client.createDeployment(deployment);
      if (known.has(id)) {
        const message = `The server takes the new deployment of ${artifact} for ${id}, which does not bring its devices there.`;
        throw new DeltashipError(
          'MENDER_FAILED',
          message,
          `Abort it with "deltaship abort ${id}", and run the job again.`,
        );
      }
      this.#created.set(id, { id, artifact, devices: devices.length });
      if (opens || !this.#sent?.opens) this.#sent = decision;
      log.info(`Deploying ${artifact} to ${plural(devices.length, 'device')} as deployment ${id}.`);
    }
    // In this order, a job that is killed leaves no abort that the next one would take for a person's.
    await this.#withdraw(replaces);
    await this.#poll();
  }

  /** Asks once about each cohort that has no delta, and says whether that added an artifact. */
  async #provide(devices: Standing[]): Promise<boolean> {
    const { provide } = this.#rollout;
    const toKey = ({ devices: _, ...cohort }: Cohort): string => JSON.stringify(cohort);
    const lacking = groupDeltaCohorts(devices.filter((standing) => !chooseArtifact(standing, this.#added)?.base));
    const cohorts = lacking.filter((cohort) => !this.#provided.has(toKey(cohort)));
    if (!provide || cohorts.length === 0) return false;
    const added = await provide(cohorts);
    for (const cohort of cohorts) this.#provided.add(toKey(cohort));
    this.#added.push(...added);
    return added.length > 0;
  }

  async #withdraw(deployments: Deployment[]): Promise<void> {
    for (const { id } of deployments) {
      this.#context.log.info(
        `No device took up deployment ${id} in time, so it is aborted, and other devices go first.`,
      );
      this.#withdrawn.add(id);
      await this.#client.abortDeployment(id);
    }
  }

  async #stop(stop: Stop): Promise<Stop> {
    const { log } = this.#context;
    log.warn(`Nothing more is sent${stop.abort.length > 0 ? ', and what is still open is aborted' : ''}.`);
    for (const { id } of stop.abort) await this.#client.abortDeployment(id);
    for (const { id } of stop.shared) {
      log.warn(
        `Deployment ${id} stays open, as it has devices outside the target. "deltaship abort ${id}" ends it for all.`,
      );
    }
    // The numbers are only for the report, which a server that fails now must not take away.
    await this.#read().catch((error) => log.warn(`The last numbers could not be read: ${errorMessage(error)}`));
    return stop;
  }

  async #conclude(last: Decision): Promise<RolloutResult> {
    const situation = this.#situation as Situation;
    const { mode, pollMs } = situation.policy;
    const sent = this.#describeSent();
    const stop = last.action === 'stop' ? last : undefined;
    for (const { id, artifact, devices } of mode === 'send' ? sent.deployments : []) {
      if (!this.#created.has(id))
        this.#context.log.info(`Deployment ${id} of ${artifact} is still open for ${plural(devices, 'device')}.`);
    }
    if (mode === 'send' && !stop) return sent;

    const outcome = await addFailureLogs(this.#client, summarizeOutcome(situation), pollMs, this.#context);
    this.#progress.show(outcome.deployments);
    logFailures(outcome, this.#context.log);
    const result = { ...sent, outcome, ...(mode === 'resume' && describeState(last, this.#sent)) };
    const error = stop || last.action === 'finish' ? findRolloutError(situation, outcome, stop) : undefined;
    if (error) throw new IncompleteJobError(error, result);
    return result;
  }

  #describeSent(): Pick<RolloutResult, 'deployments' | 'tally'> {
    const deployments = this.#listDeployments();
    if (!this.#situation || deployments.length === 0) return { deployments };
    return { deployments, tally: tallyRollout(this.#situation, this.#added) };
  }

  /** Lists the deployments that the job made, and those of earlier jobs that it counts on. */
  #listDeployments(): RolloutResult['deployments'] {
    const counted = this.#situation ? summarizeOutcome(this.#situation).deployments : [];
    const all = [...counted.map(({ id, artifact, devices }) => ({ id, artifact, devices })), ...this.#created.values()];
    return [...new Map(all.map((deployment) => [deployment.id, deployment])).values()];
  }
}
