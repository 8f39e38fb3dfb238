import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { Clock } from './clock.ts';
import { found, Refusal } from './reply.ts';

const PAUSES = ['pause_before_installing', 'pause_before_committing', 'pause_before_rebooting'];
const ACTIVE = [...PAUSES, 'downloading', 'installing', 'rebooting', 'pending'];
/** A device's statuses, in the order in which the server lists a deployment's devices. */
export const STATUSES = [
  'failure',
  'aborted',
  ...ACTIVE,
  'success',
  'noartifact',
  'already-installed',
  'decommissioned',
];
const FINAL = STATUSES.filter((status) => !ACTIVE.includes(status));
/** The statuses that make a deployment `inprogress`. */
const STARTED = STATUSES.filter((status) => status !== 'pending' && status !== 'decommissioned');
/** The statuses that each word of the `status` filter stands for. */
export const STATUS_GROUPS = { pause: PAUSES, active: ACTIVE, finished: FINAL };

const createCounters = () => Object.fromEntries(STATUSES.map((status) => [status, 0]));

/** The server's state and rules, apart from HTTP, so that 100,000 simulated devices need no requests. */
export class Store {
  artifacts = [];
  deployments = [];
  devices = new Map();
  /** Goes up whenever a search could give another result. */
  revision = 0;
  /** By device id, the deployments that list the device, oldest first. */
  #queues = new Map();
  #clock = new Clock();

  addArtifact(artifact) {
    const conflict = this.release(artifact.name).find(
      (other) =>
        other.deviceTypes.some((type) => artifact.deviceTypes.includes(type)) &&
        isDeepStrictEqual(other.depends, artifact.depends),
    );
    if (conflict) {
      const metadata = { conflict: { ...conflict.depends, device_type: conflict.deviceTypes } };
      throw new Refusal(409, 'an artifact with the same name and depends exists', { metadata });
    }
    this.artifacts.push({ id: randomUUID(), modified: new Date().toISOString(), ...artifact });
    return this.artifacts.at(-1);
  }

  release(name) {
    return this.artifacts.filter((artifact) => artifact.name === name);
  }

  addDevice({ id = randomUUID(), status = 'accepted', tags = {}, ...rest }) {
    this.devices.set(id, { id, status, tags, inventory: {}, created: this.#clock.now(), ...rest });
    this.revision++;
    return this.devices.get(id);
  }

  /** Finds the device that joined with this identity. */
  findDevice(identity) {
    return [...this.devices.values()].find((device) => isDeepStrictEqual(device.identity, identity));
  }

  /** Saves a device's report. The same values again are saved, and move `updated`, only on a later day (UTC). */
  setInventory(device, inventory) {
    const updated = this.#clock.stampDevice(device.id);
    const isSameDay = device.updated?.slice(0, 10) === updated.slice(0, 10);
    if (!isSameDay || !isDeepStrictEqual(device.inventory, inventory)) this.#change(device, { inventory, updated });
  }

  setStatus(id, status) {
    this.#change(this.devices.get(id), { status });
  }

  setGroup(id, group) {
    this.#change(this.devices.get(id), { group });
  }

  /** Replaces a device's tags. */
  setTags(id, tags) {
    this.#change(this.devices.get(id), { tags });
  }

  /** Ids are neither checked nor de-duplicated: an unknown or repeated one keeps the deployment open. */
  addDeployment({ name, artifact, devices, force = false }) {
    if (this.release(artifact).length === 0) throw new Refusal(422, 'No artifact for the deployment');
    const isTwin = (other) =>
      other.status !== 'finished' &&
      isDeepStrictEqual([other.name, other.artifact, other.force, other.devices], [name, artifact, force, devices]);
    if (this.deployments.some(isTwin)) throw new Refusal(409, 'an active deployment with the same parameters exists');
    const deployment = {
      ...{ id: randomUUID(), name, artifact, devices, force, status: 'pending', created: this.#clock.stampCreation() },
      statistics: { ...createCounters(), pending: devices.length },
      /** By device id, for the devices that have polled: `{id, status, started, finished, artifact, log}`. */
      attempts: new Map(),
    };
    this.deployments.push(deployment);
    for (const id of devices) this.#queues.set(id, [...(this.#queues.get(id) ?? []), deployment]);
    return deployment;
  }

  deployment(id) {
    return found(this.deployments.find((deployment) => deployment.id === id));
  }

  /** Aborts a deployment. Its counters are made anew, from the devices that have an attempt. */
  abort(id) {
    const deployment = this.deployments.find((each) => each.id === id && each.status !== 'finished');
    if (!deployment) throw new Refusal(422, 'Deployment already finished');
    const statistics = Object.assign(deployment.statistics, createCounters());
    for (const attempt of deployment.attempts.values()) {
      if (ACTIVE.includes(attempt.status)) attempt.status = 'aborted';
      statistics[attempt.status]++;
    }
    this.#finish(deployment);
  }

  /** A device's poll. Gives `{deployment, artifact}`, or nothing. */
  next(id, artifactName, deviceType) {
    const deployment = this.#findActive(id) ?? this.#findWaiting(id);
    if (!deployment) return undefined;
    if (!deployment.attempts.has(id)) {
      // The smallest artifact for the device's type, whatever it depends on.
      const [artifact] = this.release(deployment.artifact)
        .filter(({ deviceTypes }) => deviceTypes.includes(deviceType))
        .sort((a, b) => a.size - b.size);
      deployment.attempts.set(id, { id, status: 'pending', artifact, artifactName, deviceType });
    }
    const attempt = deployment.attempts.get(id);
    if (attempt.artifactName !== artifactName || attempt.deviceType !== deviceType) {
      this.#move(deployment, attempt, 'failure');
      throw new Refusal(409, 'Device provided conflicting request data');
    }
    const isInstalled = !deployment.force && artifactName === deployment.artifact;
    if (attempt.artifact && !isInstalled) return { deployment, artifact: attempt.artifact };
    this.#move(deployment, attempt, attempt.artifact ? 'already-installed' : 'noartifact');
    return undefined;
  }

  /** Saves a device's status. Gives false once it was aborted or decommissioned, which is how it learns of that. */
  report(deployment, id, status) {
    const attempt = found(deployment.attempts.get(id));
    if (attempt.status === 'aborted' || attempt.status === 'decommissioned') return false;
    this.#move(deployment, attempt, status);
    return true;
  }

  saveLog(deployment, id, messages) {
    const lines = messages.map(({ timestamp, level, message }) => `${timestamp} ${level}: ${message}\n`);
    found(deployment.attempts.get(id)).log = lines.join('');
  }

  abortDevice(id) {
    this.#withdraw(id, 'aborted');
  }

  decommission(id) {
    this.#withdraw(id, 'decommissioned');
    this.devices.delete(id);
    this.revision++;
  }

  #change(device, fields) {
    Object.assign(device, fields);
    this.revision++;
  }

  #findActive(id) {
    return this.#queues.get(id)?.find(({ attempts }) => ACTIVE.includes(attempts.get(id)?.status));
  }

  /** Finds the oldest open deployment that is newer than every one in which the device has an attempt. */
  #findWaiting(id) {
    const queue = this.#queues.get(id) ?? [];
    const last = queue.findLastIndex(({ attempts }) => attempts.has(id));
    return queue.find(({ status }, index) => index > last && status !== 'finished');
  }

  /**
   * Ends a device's active deployment and one waiting deployment, and no others. As on the real server, the waiting
   * one still counts the device as pending, and so never finishes by itself.
   */
  #withdraw(id, status) {
    const active = this.#findActive(id);
    if (active) this.#move(active, active.attempts.get(id), status);
    this.#findWaiting(id)?.attempts.set(id, { id, status, started: this.#clock.stampDevice(id) });
  }

  #move(deployment, attempt, status) {
    if (attempt.status === status) return;
    if (attempt.status === 'pending') attempt.started = this.#clock.stampDevice(attempt.id);
    if (FINAL.includes(status)) attempt.finished = this.#clock.stampDevice(attempt.id);
    const { statistics } = deployment;
    statistics[attempt.status]--;
    statistics[status]++;
    attempt.status = status;
    if (deployment.status === 'finished') return;
    if (ACTIVE.every((key) => statistics[key] === 0)) this.#finish(deployment);
    else deployment.status = STARTED.some((key) => statistics[key] > 0) ? 'inprogress' : 'pending';
  }

  #finish(deployment) {
    Object.assign(deployment, { status: 'finished', finished: this.#clock.now() });
  }
}
