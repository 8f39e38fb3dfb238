// Plays a scenario: the real commands against the Mender double. Nothing here depends on real time. Each request moves a
// faked Date on by a second, and the devices, the events and the turns of two jobs all go by the count of requests.
import { setImmediate } from 'node:timers/promises';
import { vi } from 'vitest';
import { abort, deploy, rollback, ship } from '../../../src/index.ts';
import { testContext } from '../context.ts';
import { startMenderServer } from '../mender/server.ts';
import { createDice } from '../random.ts';
import { isUnfinished, readStatus } from './facts.ts';
import { Oracle } from './oracle.ts';
import { parseRelease, readRunning, VERSION_KEY } from './releases.ts';

const START = Date.parse('2026-01-05T08:00:00Z');
const DEPLOY_TIMEOUT_S = 60;
/** A run that makes more requests than this is taken to be endless. */
const MAX_REQUESTS = 3000;
/** A schedule is given up once so many of its runs in a row have only waited, or after so many in all. */
const [MAX_IDLE_RUNS, MAX_RUNS] = [4, 25];
/** A job that starts just before another's send has the server to itself for so many requests. */
const HEAD_START = 30;
const SERVER_ERRORS = ['MENDER_FAILED', 'NETWORK'];

/** Plays a scenario. Gives the rules that were broken, a trace, the double, and each job with its `runs`. */
export async function play(scenario, releases) {
  vi.useFakeTimers({ toFake: ['Date'], now: START });
  const world = new World(scenario, releases);
  try {
    return await world.play();
  } finally {
    vi.useRealTimers();
  }
}

class World {
  #scenario;
  #releases;
  #dice;
  #server;
  #oracle;
  #trace = [];
  #jobs = [];
  /** By token, each run of a job: `{job, name, requests, controller, result, error, isCutShort}`. */
  #runs = new Map();
  #running = new Set();
  /** The requests that wait for their turn: `{run, proceed}`. */
  #held = [];
  #isDispatching = false;
  /** The phase in hand: `{steps, sends, events, unstarted, playing}`. */
  #phase;

  constructor(scenario, releases) {
    this.#scenario = scenario;
    this.#releases = releases;
    this.#dice = createDice(`turns ${scenario.seed}`);
  }

  async play() {
    const { devices, missing = [], phases } = this.#scenario;
    const server = await startMenderServer({ onRequest: (request) => this.#serve(request) });
    this.#server = server;
    this.#oracle = new Oracle(server, (line) => this.#note(line));
    try {
      server.artifacts.push(...this.#releases.artifacts.filter(({ name }) => !missing.includes(name)));
      for (const device of devices) this.#addDevice(device);
      for (const phase of phases) await this.#playPhase(phase);
    } finally {
      await server.stop();
    }
    return { violations: this.#oracle.violations, trace: this.#trace, server, jobs: this.#jobs };
  }

  #note(line) {
    this.#trace.push(`${String((Date.now() - START) / 1000).padStart(6)} ${line}`);
  }

  #addDevice({ runs, claims, site, ...settings }) {
    const { findProvides } = this.#releases;
    const defaults = { group: 'prod', deviceType: 'pi', tags: { site } };
    const device = this.#server.addDevice({ ...defaults, provides: findProvides(claims ?? runs), ...settings });
    if (claims !== undefined) device.provides = findProvides(runs);
  }

  async #playPhase({ jobs, events = [], rest = 0 }) {
    const unstarted = jobs.map((job, index) => ({
      ...job,
      options: { deployTimeout: DEPLOY_TIMEOUT_S, ...job.options },
      name: String.fromCharCode(65 + this.#jobs.length + index),
      isAlone: jobs.length === 1,
      runs: [],
      writes: 0,
    }));
    this.#jobs.push(...unstarted);
    const [first] = unstarted;
    this.#phase = { steps: 0, sends: 0, events, unstarted, playing: [] };
    this.#startDueJobs();
    // The list grows as later jobs start.
    for (const playing of this.#phase.playing) await playing;
    await this.#rest(rest);
    if (first.command !== 'rollback' || !first.isAlone || !this.#oracle.checkRollback(first.runs.at(-1))) return;
    this.#phase.events = [];
    await this.#run({ ...first, name: `${first.name}'`, runs: [], mustNotWrite: true });
  }

  #startDueJobs() {
    const phase = this.#phase;
    const isDue = ({ after = 0, beforeSend = 0, command }) =>
      after <= phase.steps && beforeSend <= phase.sends && (command !== 'abort' || this.#findAbortable());
    for (const job of phase.unstarted.filter(isDue)) {
      phase.unstarted = phase.unstarted.filter((each) => each !== job);
      phase.playing.push(this.#playJob(job));
    }
  }

  #findAbortable() {
    return this.#server.deployments.findLast((each) => each.devices.some((id) => isUnfinished(readStatus(each, id))));
  }

  /** Runs a job again if it was cut short, and one with `oneWave` as a schedule would. */
  async #playJob(job) {
    const ids = [this.#findAbortable()?.id];
    const place = { job, requests: 0 };
    if (job.fault) {
      const isDue = (request) => this.#findRun(request).job === job && place.requests++ >= job.fault.at;
      this.#server.fail(isDue, job.fault);
    }
    for (let idleRuns = 0; ; ) {
      const { isCutShort, result } = await this.#run(job, { ids });
      if (isCutShort) continue;
      if (!['going-on', 'waiting'].includes(result?.state)) return;
      idleRuns = result.state === 'waiting' ? idleRuns + 1 : 0;
      if (idleRuns >= MAX_IDLE_RUNS || job.runs.length >= MAX_RUNS) return this.#oracle.checkStalled(job.runs.at(-1));
      if (this.#running.size > 0) continue;
      await this.#rest(idleRuns < 2 ? 2 : 12);
      if (idleRuns >= 2) vi.setSystemTime(Date.now() + job.options.deployTimeout * 1000);
    }
  }

  async #run(job, abortOptions) {
    const token = this.#server.issueToken();
    const run = { job, name: `${job.name}${job.runs.length + 1}`, requests: 0, controller: new AbortController() };
    job.runs.push(run);
    this.#runs.set(token, run);
    this.#running.add(run);
    this.#oracle.begin(run);
    const { log, env } = testContext({ MENDER_HOST: this.#server.url, MENDER_PAT: token, DELTASHIP_POLL_MS: '1' });
    log.warn = (message) => this.#note(`${run.name} warns: ${message}`);
    this.#note(`${run.name} starts: ${job.command} ${job.release ?? ''} ${JSON.stringify(job.target ?? {})}`);
    try {
      run.result = await this.#call(job, abortOptions, { log, env, signal: run.controller.signal });
    } catch (error) {
      run.error = error;
    }
    run.isCutShort =
      run.error !== undefined && !run.isEndless && (run.controller.signal.aborted || this.#wasFaulted(run));
    this.#note(
      `${run.name} ends: ${run.error ? `${run.error.code} ${run.error.message}` : (run.result.state ?? 'ok')}`,
    );
    this.#oracle.end(run);
    this.#running.delete(run);
    this.#dispatch();
    return run;
  }

  #wasFaulted({ job, error }) {
    return (
      job.fault !== undefined &&
      job.runs.filter((run) => run.isCutShort).length < 3 &&
      SERVER_ERRORS.includes(error.code)
    );
  }

  #call({ command, release, target, options }, abortOptions, context) {
    if (command === 'abort') return abort(abortOptions, context);
    const all = { ...toTargetOptions(target), ...options };
    if (command === 'ship') return ship({ ...this.#releases.shipOptions(release), ...all }, context);
    if (command === 'rollback')
      return rollback({ ...all, to: release === undefined ? undefined : `1.${release}.0` }, context);
    return deploy({ ...all, releaseName: `shop-1.${release}.0`, downgrade: command === 'deploy' }, context);
  }

  #findRun({ headers }) {
    return this.#runs.get(headers.authorization?.replace('Bearer ', '')) ?? {};
  }

  async #serve(request) {
    const run = this.#findRun(request);
    await new Promise((proceed) => {
      this.#held.push({ run, proceed });
      this.#dispatch();
    });
    const { job } = run;
    // A job looks for a deployment of the same name just before it makes one.
    if (request.path.endsWith('/deployments') && request.query.has('name')) this.#phase.sends++;
    if (this.#running.has(run)) await this.#step();
    this.#oracle.see(run, request);
    run.isEndless = ++run.requests > MAX_REQUESTS;
    const requests = job.runs.reduce((sum, each) => sum + each.requests, 0);
    const isWrite = request.method !== 'GET' && !request.path.endsWith('/search');
    const isKilled = requests === job.killAt || (isWrite && ++job.writes === job.killAtWrite);
    if (run.isEndless || (isKilled && !job.mustNotWrite)) run.controller.abort();
  }

  /** Lets one request through at a time, and only once every run has one waiting, so that the dice decide the order. */
  async #dispatch() {
    if (this.#isDispatching) return;
    this.#isDispatching = true;
    await setImmediate();
    while (this.#held.length > 0 && [...this.#running].every((run) => this.#held.some((each) => each.run === run))) {
      const runs = [...this.#running];
      const isAhead = ({ job, requests }) => job.beforeSend && job.runs.length === 1 && requests < HEAD_START;
      const run = runs.find(isAhead) ?? this.#dice.pick(runs);
      const index = this.#held.findIndex((each) => each.run === run || !this.#running.has(each.run));
      this.#held.splice(index, 1)[0].proceed();
      await setImmediate();
    }
    this.#isDispatching = false;
  }

  async #step() {
    const steps = ++this.#phase.steps;
    vi.setSystemTime(Date.now() + 1000);
    this.#oracle.update();
    for (const event of this.#phase.events.filter(({ at }) => at === steps)) this.#apply(event);
    if (steps % this.#scenario.pace === 0) await this.#runDevices();
    this.#startDueJobs();
  }

  #apply({ kind, device: id }) {
    const device = this.#server.devices.get(id);
    if (!device) return;
    this.#note(`${id}: ${kind}`);
    if (kind === 'online' || kind === 'offline') device.offline = kind === 'offline';
    else if (kind === 'regroup') this.#server.setGroup(id, device.group === 'prod' ? 'lab' : 'prod');
    else this.#server[kind](id);
  }

  async #runDevices() {
    await this.#server.runDevices({ install: (device, artifact) => this.#install(device, artifact) });
    this.#oracle.update();
  }

  #install(device, { name }) {
    if (device.failsOn !== parseRelease(name)) return true;
    if (device.recovers) device.failsOn = undefined;
    return false;
  }

  async #rest(rest) {
    this.#oracle.update();
    for (let round = 0; round < (rest === 'days' ? 40 : rest); round++) {
      vi.setSystemTime(Date.now() + 1000 * this.#scenario.pace);
      await this.#runDevices();
    }
    if (rest === 'days') vi.setSystemTime(Date.now() + 2 * 86_400_000);
  }
}

function toTargetOptions({ group, ids, site, on, notOn }) {
  const list = (releases) => releases.map((release) => `1.${release}.0`).join('|');
  const filters = [
    site && `tags:site=${site}`,
    on && `${VERSION_KEY}=${list(on)}`,
    notOn && `${VERSION_KEY}!=${list(notOn)}`,
  ].filter(Boolean);
  return { deviceGroup: group, devices: ids, filters, allDevices: !group && !ids && filters.length === 0 };
}

/** Gives the release that each device runs, by id. */
export function listRunning({ devices }) {
  return Object.fromEntries([...devices.values()].map((device) => [device.id, readRunning(device)]));
}
