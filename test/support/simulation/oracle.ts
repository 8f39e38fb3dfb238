// Holds the jobs of a simulation to docs/rollouts.md. It sees only the double's state, the requests and the jobs' results.
//
// The server has no compare-and-swap, so a job answers for what was true at its last *look*: its last listing of the
// deployments. Between that and a send it may only read about deployments. What happens in that window, it must undo.
import {
  canTakeRelease,
  isFailure,
  isInTarget,
  isMisleading,
  isUnfinished,
  listHistory,
  listTries,
  predictRelease,
  readStatus,
} from './facts.ts';
import { parseRelease, readRunning } from './releases.ts';

/** A delta, another that fits after all, and the full artifact; and one more for a queue that changed meanwhile. */
const MAX_SENDS = 4;
const EXPECTED_ERRORS = /^(DEPLOYMENT_\w+|ROLLOUT_SUPERSEDED|ROLLBACK_IMPOSSIBLE|TARGET_EMPTY|USAGE)$/;

const waits = ({ options }) => Boolean(options.waitForDeploy || options.waves || options.maxFailures);
const mayDowngrade = ({ command }) => command === 'deploy' || command === 'rollback';

/** Watches one scenario, and collects the rules that were broken in `violations`. */
export class Oracle {
  violations = [];
  #server;
  #note;
  /** By run that has begun, what it could have known and what it did. */
  #accounts = new Map();
  /** By deployment: the `run` that sent it, its last `look` before that, and the true `failuresAtSend`. */
  #sends = new Map();
  #lastSend;
  /** `{deployment, run, devices, sent}`, where `sent` is the number of deployments that there were by then. */
  #aborts = [];
  /** `{run}` for each abort of a single device. */
  #takeOuts = [];
  /** By device id: `{from, to, deployment}` for each change of its release. */
  #moves = new Map();
  #running = new Map();
  #statuses = new Map();

  constructor(server, note) {
    this.#server = server;
    this.#note = note;
  }

  /** Opens the account of a run. */
  begin(run) {
    this.update();
    const [targeted, misleading, hadRelease] = [new Set(), new Set(), new Set()];
    this.#accounts.set(run, { targeted, misleading, hadRelease, found: [], sent: [], overtaken: [], isOpen: true });
    this.update();
  }

  /** Takes note of all that has changed on the server. */
  update() {
    for (const deployment of this.#server.deployments) {
      if (!this.#sends.has(deployment)) this.#addDeployment(deployment);
      for (const id of deployment.devices) this.#updateStatus(deployment, id);
    }
    for (const device of this.#server.devices.values()) {
      this.#running.set(device.id, readRunning(device));
      for (const [{ job }, account] of this.#accounts) {
        if (!account.isOpen || !job.target) continue;
        if (isInTarget(device, job.target)) account.targeted.add(device.id);
        if (isMisleading(this.#server, device)) account.misleading.add(device.id);
        if (satisfies(job, readRunning(device))) account.hadRelease.add(device.id);
      }
    }
  }

  /** Judges a request that the server is about to serve. */
  see(run, { method, path, query, body }) {
    this.update();
    const account = this.#accounts.get(run);
    // A device may come back after the run's last look at it.
    if (run.job.options.oneWave) account.hadStuckDevice ||= this.#hasStuckDevice();
    const isListing = method === 'GET' && path.endsWith('/deployments/deployments') && !query.has('name');
    const isSearch = path.endsWith('/search');
    const isWrite = method !== 'GET' && !isSearch;
    if (run.job.mustNotWrite && isWrite && account.misleading.size === 0)
      this.#blame('rollback', run, `repeats ${method} ${path}`);
    if (isListing) account.look = this.#look(run);
    else if (isSearch || path.endsWith('/artifacts')) this.#seeSlowRequest(run, body);
    else if (method === 'POST') this.#seeSend(run, body);
    else if (method === 'DELETE') this.#seeTakeOut(run, path.split('/').at(-1));
    else if (path.endsWith('/status')) this.#seeAbort(run, path.split('/').at(-2));
  }

  /** Judges the result of a run. */
  end(run) {
    this.update();
    const { job, error, result } = run;
    const account = this.#accounts.get(run);
    account.isOpen = false;
    if (run.isEndless) this.#blame('ends', run, 'does not end');
    if (run.isCutShort || run.isEndless || job.command === 'abort') return;
    if (error && !EXPECTED_ERRORS.test(error.code)) this.#blame('ends', run, `fails with ${error.stack}`);
    if (
      /was aborted/.test(error?.message) &&
      [...this.#aborts, ...this.#takeOuts].every((abort) => abort.run.job === job)
    )
      this.#blame('repeat', run, 'stops for an abort that the job made itself');
    if (account.sent.length > 0) this.#checkWithdrawn(run);
    const isDone = job.options.oneWave ? result?.state === 'done' : !error && waits(job);
    if (isDone && job.release !== undefined) this.#checkDone(run);
  }

  /** Judges a schedule that has had many turns. Only a device that never answers may keep it waiting. */
  checkStalled(run) {
    const hadCause = this.#accounts.get(run).hadStuckDevice || this.#hasStuckDevice();
    if (run.job.isAlone && !hadCause) this.#blame('ends', run, 'is still not done');
  }

  #hasStuckDevice() {
    return this.#listAccepted().some(
      ({ id, offline, silent }) =>
        (offline || silent) && listHistory(this.#server, id).some(({ status }) => isUnfinished(status)),
    );
  }

  /** Judges the devices after a rollback. Says whether it is complete, so that another must have nothing to do. */
  checkRollback(run) {
    const { job, error, result } = run;
    if (error || job.release !== undefined || (job.options.oneWave && result.state !== 'done')) return false;
    const accounts = job.runs.map((each) => this.#accounts.get(each));
    const undone = parseRelease(result.release);
    const isRollback = ({ deployment }) => this.#sends.get(deployment).run.job.command === 'rollback';
    // A rollback that sent nothing leaves no trace, and a target that has lost devices may have another last release.
    const accepted = this.#listAccepted().map(({ id }) => id);
    const hasLost = accounts.some(({ targeted }) => [...targeted].some((id) => !accepted.includes(id)));
    let isComplete = !hasLost || accounts.some(({ sent }) => sent.length > 0);
    for (const device of this.#listAccepted()) {
      const { id } = device;
      const history = listHistory(this.#server, id);
      const own = history.filter(({ deployment }) => this.#sends.get(deployment).run.job === job);
      const moves = (this.#moves.get(id) ?? []).filter(
        (move) => !own.some((each) => each.deployment === move.deployment),
      );
      const last = moves.at(-1);
      const ends = predictRelease(this.#server, device);
      if (!accounts.some(({ targeted }) => targeted.has(id))) continue;
      const isMisread = this.#wasEverMisread(id);
      const isBusy = history.some(({ status }) => isUnfinished(status));
      const hasFailed = !waits(job) && history.at(-1)?.status === 'failure';
      if (isMisread || hasFailed || (isBusy && !waits(job))) isComplete = false;
      if (isMisread || hasFailed) continue;
      const isQueuedOn = history.some((each) => isUnfinished(each.status) && !own.includes(each));
      if (last?.to === undone && !isRollback(last)) {
        const isFound = accounts.at(-1).found.includes(id) || own.length > 0;
        const runs = waits(job) ? readRunning(device) : ends;
        if (isFound && !isQueuedOn && runs !== last.from)
          this.#blame('rollback', run, `leaves ${id} on ${runs}, which ran ${last.from} before ${undone}`);
      } else if (!isQueuedOn && own.length > 0 && ends !== (last?.to ?? this.#moves.get(id)?.[0].from ?? ends))
        this.#blame('rollback', run, `moves ${id} to ${ends}, though it did not have ${undone}`);
      else if (ends === undone && readRunning(device) !== undone && accounts.at(-1).found.includes(id))
        this.#blame('rollback', run, `leaves ${undone} queued for ${id}`);
    }
    return isComplete;
  }

  #blame(rule, run, text) {
    this.violations.push(`${rule}: ${run.name} ${text}`);
    this.#note(`BROKEN ${this.violations.at(-1)}`);
  }

  #label(deployment) {
    return `#${this.#server.deployments.indexOf(deployment) + 1}`;
  }

  #listAccepted() {
    return [...this.#server.devices.values()].filter(({ status }) => status === 'accepted');
  }

  /** Lists the ids of the accepted devices that have yet to finish a deployment. */
  #listAffected(deployment) {
    const ids = this.#listAccepted().map(({ id }) => id);
    return ids.filter((id) => deployment.devices.includes(id) && isUnfinished(readStatus(deployment, id)));
  }

  #wasEverMisread(id) {
    return [...this.#accounts.values()].some(({ misleading }) => misleading.has(id));
  }

  #addDeployment(deployment) {
    const { run } = this.#lastSend;
    const account = this.#accounts.get(run);
    this.#sends.set(deployment, this.#lastSend);
    account.sent.push(deployment);
    account.isLookSpent = account.look === this.#lastSend.look;
    this.#note(`${run.name} sends ${this.#label(deployment)} ${deployment.name} to ${deployment.devices}`);
    for (const id of deployment.devices) {
      if (account.sent.filter(({ devices }) => devices.includes(id)).length > MAX_SENDS)
        this.#blame('ends', run, `keeps sending to ${id}`);
    }
  }

  #updateStatus(deployment, id) {
    const [key, status] = [`${deployment.id} ${id}`, readStatus(deployment, id)];
    if (this.#statuses.get(key) === status) return;
    this.#statuses.set(key, status);
    if (!isUnfinished(status)) this.#note(`${id}: ${status} in ${this.#label(deployment)}`);
    const [from, to] = [this.#running.get(id), parseRelease(deployment.artifact)];
    if (status !== 'success' || from === to) return;
    this.#moves.set(id, [...(this.#moves.get(id) ?? []), { from, to, deployment }]);
    if (to < from) this.#checkDowngrade(deployment, id, from);
  }

  /** Gives what a listing of the deployments tells a run. */
  #look(run) {
    const account = this.#accounts.get(run);
    account.isLookSpent = false;
    const isUnseen = (deployment) => this.#server.deployments.indexOf(deployment) >= account.look.sent;
    account.overtaken.push(...account.sent.filter((each) => isUnseen(each) && this.#isBehindNewer(each)));
    const predicted = new Map(this.#listAccepted().map((each) => [each.id, predictRelease(this.#server, each)]));
    const { length: sent } = this.#server.deployments;
    return { sent, predicted, aborts: this.#listAborts(run), ...this.#countFailures(run) };
  }

  /** An inventory search or an upload may take minutes, so a look before it is too old to send by. */
  #seeSlowRequest(run, { attributes = [], filters = [] }) {
    const account = this.#accounts.get(run);
    account.isLookSpent = true;
    if (!attributes.some(({ attribute }) => attribute === 'artifact_name')) return;
    // A search by id that the target does not call for is a follow-up to the one before.
    if (!run.job.target.ids && filters.some(({ attribute }) => attribute === 'id')) return;
    const found = this.#listAccepted().filter((device) => isInTarget(device, run.job.target));
    Object.assign(account, { found: found.map(({ id }) => id), foundAt: Date.now(), hadRelease: new Set() });
    this.update();
  }

  // No device outside the target is touched.

  #checkTargeted(run, ids, verb) {
    const outside = ids.filter((id) => !this.#accounts.get(run).targeted.has(id));
    if (outside.length > 0) this.#blame('target', run, `${verb} ${outside}, outside its target`);
  }

  #seeTakeOut(run, id) {
    this.#takeOuts.push({ run });
    this.#checkTargeted(run, [id], 'takes out');
  }

  #seeAbort(run, id) {
    const deployment = this.#server.deployments.find((each) => each.id === id);
    const devices = this.#listAffected(deployment);
    this.#note(`${run.name} aborts ${this.#label(deployment)}`);
    this.#aborts.push({ deployment, run, devices, sent: this.#server.deployments.length });
    if (run.job.command !== 'abort') this.#checkTargeted(run, devices, `aborts ${this.#label(deployment)} for`);
  }

  // No device is downgraded, unless `deploy` or `rollback` named the older release.

  #checkDowngrade(deployment, id, from) {
    const { run, look } = this.#sends.get(deployment);
    const account = this.#accounts.get(run);
    if (mayDowngrade(run.job) || account.misleading.has(id)) return;
    const { deployments } = this.#server;
    const cause = this.#moves.get(id).at(-2)?.deployment;
    // The newer release came in the window, and the device was quicker than the job's abort, or the job was killed.
    const isInWindow = deployments.indexOf(cause) >= look.sent;
    if (isInWindow && (account.isOpen || run.isCutShort)) return;
    // Someone had queued a way down for the device, which then failed or was aborted.
    if (!isInWindow && look.predicted.get(id) <= run.job.release && this.#hasWayDown(id, cause, deployment)) return;
    this.#blame('downgrade', run, `takes ${id} from ${from} to ${run.job.release} with ${this.#label(deployment)}`);
  }

  /** Says whether a deployment that must not downgrade is open, and a newer release got ahead of it in its window. */
  #isBehindNewer(deployment) {
    const { run, look } = this.#sends.get(deployment);
    const { deployments } = this.#server;
    const open = this.#listAffected(deployment);
    const isNewer = (each) =>
      parseRelease(each.artifact) > run.job.release &&
      open.some((id) => each.devices.includes(id) && !['aborted', 'failure'].includes(readStatus(each, id)));
    return !mayDowngrade(run.job) && deployments.slice(look.sent, deployments.indexOf(deployment)).some(isNewer);
  }

  #hasWayDown(id, cause, deployment) {
    const { deployments } = this.#server;
    const between = deployments.slice(deployments.indexOf(cause) + 1, deployments.indexOf(deployment));
    return between.some((each) => each.devices.includes(id) && mayDowngrade(this.#sends.get(each).run.job));
  }

  // No wave opens once the failures have passed the limit, or after an abort.

  /** Lists the aborts by others of what a run sent, or for a schedule, of what any of its runs sent. */
  #listAborts(run) {
    const { job } = run;
    const isOwn = (sender) => (job.options.oneWave ? sender.job === job : sender === run);
    const isRestart = (deployment) =>
      !this.#sends.get(deployment).run.job.options.oneWave && parseRelease(deployment.artifact) === job.release;
    const isAccepted = (id) => this.#server.devices.get(id)?.status === 'accepted';
    return this.#aborts.filter(
      ({ deployment, run: aborter, devices, sent }) =>
        isOwn(this.#sends.get(deployment).run) &&
        aborter.job !== job &&
        devices.some(isAccepted) &&
        // The job was replacing that wave in the same instant, and cannot tell whose abort it was.
        !this.#aborts.some((own) => own.run.job === job && own.deployment === deployment) &&
        !(job.options.oneWave && this.#server.deployments.slice(sent).some(isRestart)),
    );
  }

  /** Counts the devices that `failed` in this run, and those `atRisk`: also earlier failures, and the silent. */
  #countFailures(run) {
    const { job } = run;
    const { ended, found, foundAt, misleading } = this.#accounts.get(run);
    const { maxFailures = job.options.waves ? '0' : 'Infinity', deployTimeout, oneWave } = job.options;
    const counts = { failed: 0, atRisk: 0, reached: 0 };
    for (const device of this.#server.devices.values()) {
      const tries = this.#listOwnTries(job, device.id);
      if (listHistory(this.#server, device.id).some(({ release }) => release === (job.release ?? release)))
        counts.reached++;
      const isExcused = misleading.has(device.id) || (job.release !== undefined && satisfies(job, readRunning(device)));
      if (!found.includes(device.id) || device.status !== 'accepted' || isExcused) continue;
      const last = tries.at(-1);
      if (!last || last.status === 'success') continue;
      const isSilent = isUnfinished(last.status) && Date.parse(last.started) + 1000 * deployTimeout < foundAt;
      if (isFailure(last) && (oneWave || ended?.has(`${last.deployment.id} ${device.id}`) === false)) counts.failed++;
      if (isSilent || isFailure(last)) counts.atRisk++;
    }
    // Decommissioned devices may have been sent the release too.
    const gone = new Set(
      this.#server.deployments.flatMap(({ devices }) => devices.filter((id) => !this.#server.devices.has(id))),
    );
    const amount = Number.parseFloat(maxFailures);
    return {
      ...counts,
      limit: maxFailures.endsWith('%') ? Math.floor(((counts.reached + gone.size) * amount) / 100) : amount,
    };
  }

  #listOwnTries(job, id) {
    if (job.command !== 'rollback') return listTries(this.#server, id, job.release);
    const history = listHistory(this.#server, id);
    return history.slice(history.findLastIndex(({ deployment }) => this.#sends.get(deployment).run.job !== job) + 1);
  }

  #seeSend(run, { devices }) {
    const account = this.#accounts.get(run);
    const { look, isLookSpent } = account;
    // A run may retry the devices that had failed by the time of its first send.
    account.ended ??= new Set([...this.#statuses].filter(([, status]) => !isUnfinished(status)).map(([key]) => key));
    this.#lastSend = { run, look, failuresAtSend: this.#countFailures(run).failed };
    this.#checkTargeted(run, devices, 'sends to');
    if (isLookSpent) this.#blame('gate', run, 'sends with no fresh look at the deployments');
    const { failed, atRisk, limit, aborts } = look;
    const opens = devices.some((id) => this.#listOwnTries(run.job, id).length === 0 && !this.#wasOvertaken(run, id));
    if (failed > limit || (opens && atRisk > limit))
      this.#blame('gate', run, `sends to ${devices} with ${atRisk} failed or silent, and a limit of ${limit}`);
    if (aborts.length > 0) this.#blame('gate', run, `sends after the abort of ${this.#label(aborts[0].deployment)}`);
  }

  /** Says whether another job sent something to a device in a run's window. */
  #wasOvertaken(run, id) {
    return this.#server.deployments
      .slice(this.#accounts.get(run).look.sent)
      .some(({ devices }) => devices.includes(id));
  }

  /** Checks that a run looked again after its last send, and left nothing open that it should not have sent. */
  #checkWithdrawn(run) {
    const { sent, look, overtaken } = this.#accounts.get(run);
    const { deployments } = this.#server;
    if (look.sent <= deployments.indexOf(sent.at(-1))) this.#blame('gate', run, 'does not look after it has sent');
    for (const deployment of sent) {
      const index = deployments.indexOf(deployment);
      const label = this.#label(deployment);
      if (overtaken.includes(deployment) && !this.#aborts.some((abort) => abort.deployment === deployment))
        this.#blame('downgrade', run, `does not abort ${label}, which it sent behind a newer release`);
      if (this.#listAffected(deployment).length === 0) continue;
      const { failuresAtSend } = this.#sends.get(deployment);
      if (look.aborts.some((abort) => abort.sent <= index))
        this.#blame('gate', run, `leaves ${label} open, which it sent after an abort`);
      if (failuresAtSend > look.limit && look.failed > look.limit)
        this.#blame('gate', run, `leaves ${label} open, which it sent after too many failures`);
    }
  }

  // Exit 0 from a job that waits means that every device that can take the release has it.

  #checkDone(run) {
    const { job } = run;
    const { found, sent, hadRelease, misleading, look } = this.#accounts.get(run);
    for (const device of this.#listAccepted()) {
      const { id } = device;
      if (!canTakeRelease(device) || misleading.has(id)) continue;
      // A filter by version loses the devices that move on, whichever job moves them.
      const { on, notOn, ...lasting } = job.target;
      const isOurs = sent.includes(listHistory(this.#server, id).at(-1)?.deployment) && isInTarget(device, lasting);
      if (!found.includes(id) && !isOurs) continue;
      if (!hadRelease.has(id) && !(!mayDowngrade(job) && look.predicted.get(id) > job.release))
        this.#blame('done', run, `exits 0 with ${id} on ${readRunning(device)}`);
      else if (!satisfies(job, look.predicted.get(id)))
        this.#blame('done', run, `exits 0 with ${id} bound for ${look.predicted.get(id)}`);
    }
  }
}

function satisfies(job, release) {
  return mayDowngrade(job) ? release === job.release : release >= job.release;
}
