import type { Logger } from '../core/logger.ts';
import { Memo } from '../core/memo.ts';
import { sum } from '../core/sum.ts';
import type { MenderClient } from '../mender/client.ts';
import type { ServerRelease } from '../mender/release.ts';
import type { Inventory, ServerDeployment, Statistics } from '../mender/replies.ts';
import { parseTime } from '../mender/replies.ts';
import { isNewerRelease } from '../version/version.ts';
import { DepartureWatch, findDepartures } from './departures.ts';
import { fingerprint, parseDeploymentName } from './deployment-name.ts';
import { DeploymentReader } from './deployment-reader.ts';
import { listDeviceAttributes, readDevice } from './inventory.ts';
import type { Deployment, Device, ReleaseArtifact, Snapshot } from './snapshot.ts';
import type { Software } from './software.ts';
import type { Target } from './target.ts';
import { checkTarget, emptyTargetError, searchTarget } from './target-search.ts';

/** Says which devices and deployments a snapshot is about. */
export interface SnapshotScope {
  target: Target;
  software: Software;
  /** The version in hand. Every deployment of it to the target is read. */
  version: string;
  /** Whether that version is to be undone. Each device's deployment before it is then read too, however old. */
  isRollback?: boolean;
  /** Takes the warnings about the target. Give it to only one of a job's readers. */
  log?: Logger;
}

/** A device may report its inventory this long after a deployment, so one that ended since then may be news. */
const INVENTORY_DELAY_MS = 24 * 3_600_000;
/** The server's parts may disagree this much about the time. */
const CLOCK_SLACK_MS = 60_000;

/** Reads snapshots of one target. It keeps what cannot change, so that each after the first costs few requests. */
export class SnapshotReader {
  readonly #client: MenderClient;
  readonly #scope: SnapshotScope;
  readonly #departures: DepartureWatch;
  /** Every deployment of the server, as it was last listed. */
  readonly #listed = new Map<string, ServerDeployment>();
  readonly #readers = new Map<string, DeploymentReader>();
  readonly #artifacts = new Map<string, ReleaseArtifact[]>();
  /** The ids of the devices that were in the target at any time. */
  readonly #seen = new Set<string>();
  #last: Snapshot | undefined;

  constructor(client: MenderClient, scope: SnapshotScope) {
    this.#client = client;
    this.#scope = scope;
    this.#departures = new DepartureWatch(client);
  }

  /** The snapshot that was read last. There is one from the first `read` on. */
  get last(): Snapshot {
    return this.#last as Snapshot;
  }

  /** Reads all that a decision to send needs. The first read fails if the target is empty, unless the release has emptied it. */
  async read(): Promise<Snapshot> {
    const { target, software } = this.#scope;
    const inventories = await searchTarget(this.#client, target, listDeviceAttributes(software));
    if (!this.#last) await checkTarget(this.#client, target, inventories, this.#scope.log);
    const followed = await this.#followMovedDevices(new Set(inventories.map(({ id }) => id)));
    const devices = [...inventories, ...followed].map((inventory) => readDevice(inventory, software));
    for (const { id } of devices) this.#seen.add(id);

    await this.#list([...this.#listed.values()].filter(({ status }) => status !== 'finished').map(createdTime));
    const deployments = await this.#readDeployments(devices, { isThorough: true });
    const current = new Set(devices.map(({ id }) => id));
    const sentTo = deployments.filter(({ isOwn }) => isOwn).flatMap((deployment) => deployment.devices);
    const departed = await findDepartures(
      this.#client,
      [...new Set([...this.#seen, ...sentTo])].filter((id) => !current.has(id)),
    );
    if (!this.#last && devices.length === 0 && ![...departed.values()].includes('moved'))
      throw emptyTargetError(target);
    this.#last = { devices, deployments, departed, now: this.#client.now() };
    return this.#last;
  }

  /**
   * Brings the last snapshot up to date on new deployments, aborts and failures, with a number of requests that does not
   * grow with the fleet. Its inventory and its successes may be out of date.
   */
  async poll(): Promise<Snapshot> {
    const last = this.#last;
    if (!last) return this.read();
    await this.#list(last.deployments.filter(({ isOpen }) => isOpen).map(({ createdAt }) => createdAt));
    const deployments = await this.#readDeployments(last.devices, { isThorough: false });
    this.#last = { ...last, deployments, now: this.#client.now() };
    return this.#last;
  }

  /** Says whether the last poll left out enough to end a wait for the `awaited` devices: as many successes, or a departure. */
  async mayBeStale(awaited: readonly string[]): Promise<boolean> {
    const unread = sum(
      (this.#last?.deployments ?? []).map(({ id }) =>
        this.#reader(id).countUnreadSuccesses(this.#listed.get(id) as ServerDeployment),
      ),
    );
    return awaited.length > 0 && (unread >= awaited.length || (await this.#departures.hasAnyLeft(awaited)));
  }

  /** Gives the server's own counters of a deployment, as of the last read or poll. */
  counters(id: string): Statistics {
    return this.#listed.get(id)?.statistics ?? {};
  }

  /**
   * Finds the devices that the rollout has reached, and that a filter on inventory has lost since the last read. A report
   * may come late, or show a failed install, and the job still answers for what it sent.
   */
  async #followMovedDevices(found: ReadonlySet<string>): Promise<Inventory[]> {
    const { target, software } = this.#scope;
    const filters = target.filters?.filter(({ scope }) => scope !== 'inventory');
    if (!this.#last || filters?.length === target.filters?.length) return [];
    const reached = new Set(this.#last.deployments.filter(({ isOwn }) => isOwn).flatMap(({ devices }) => devices));
    const devices = this.#last.devices.map(({ id }) => id).filter((id) => reached.has(id) && !found.has(id));
    if (devices.length === 0) return [];
    return searchTarget(this.#client, { ...target, devices, filters }, listDeviceAttributes(software));
  }

  /** Lists the deployments that are new, and those made at or after any of `times`. */
  async #list(times: number[]): Promise<void> {
    const newest = [...this.#listed.values()].reduce((max, each) => Math.max(max, createdTime(each)), 0);
    const since = times.reduce((min, time) => Math.min(min, time), newest) - CLOCK_SLACK_MS;
    const found = await this.#client.findDeployments(since > 0 ? { createdAfter: new Date(since) } : {});
    for (const deployment of found.reverse()) this.#listed.set(deployment.id, deployment);
  }

  /** Goes back from the newest deployment. Behind another release, a device's history has no bearing on this one. */
  async #readDeployments(devices: readonly Device[], depth: { isThorough: boolean }): Promise<Deployment[]> {
    const { target, software, version, isRollback } = this.#scope;
    const byId = new Map(devices.map((device) => [device.id, device]));
    const unsettled = new Set(byId.keys());
    const all = [...this.#listed.values()].sort((a, b) => createdTime(a) - createdTime(b));
    // Our artifacts have their version in their names, and another tool's release is known by its name.
    const mayBeWanted = ({ artifact_name: name }: ServerDeployment): boolean => name.includes(version);
    // A device that reports no version may have had any later one, however long ago.
    const hasUnknown = devices.some(({ reported }) => !reported.version);
    const isNewer = ({ artifact_name: name }: ServerDeployment): boolean =>
      hasUnknown && isNewerRelease(software.readInstalled(name, () => undefined).version ?? '', version);
    const first = all.find((each) => mayBeWanted(each) || isNewer(each));
    const recent = Math.min(first ? createdTime(first) : Infinity, this.#client.now() - INVENTORY_DELAY_MS);
    const releases = new Memo<ServerRelease | undefined>();
    const deployments: Deployment[] = [];

    for (const listed of all.reverse()) {
      const isOpen = listed.status !== 'finished';
      const finishedAt = parseTime(listed.finished);
      const mayBeNews = unsettled.size > 0 && (isRollback || (finishedAt ?? createdTime(listed)) >= recent);
      const mark = parseDeploymentName(listed.name);
      if (!isOpen && !mayBeWanted(listed) && !mayBeNews && !(isRollback && mark?.isRollback)) continue;
      const artifacts = await this.#readArtifacts(listed, releases);
      if (!isOpen && artifacts.length === 0) continue;
      const reader = this.#reader(listed.id);
      const ids = await reader.listDevices();
      const isWanted = artifacts.some(({ installs }) => installs.version === version);
      const isInHand = isWanted || (mark?.isRollback === true && isRollback === true);
      const concerned = isOpen || isInHand ? this.#seen : unsettled;
      const isOwn = mark?.target === fingerprint(target) && (isRollback ? mark.isRollback === true : isWanted);
      if (!isOwn && !ids.some((id) => concerned.has(id))) continue;

      let reports = await reader.readReports(listed, depth);
      if (isInHand && artifacts.every(({ base }) => base))
        reports = await reader.judgeFailures(artifacts[0]?.module, (id) => isOwn || byId.has(id));
      if (!isOpen && !isInHand) for (const [id, { status }] of reports) if (status === 'success') unsettled.delete(id);
      const { id, artifact_name: artifactName } = listed;
      deployments.push({
        id,
        artifactName,
        artifacts,
        mark,
        isOwn,
        createdAt: createdTime(listed),
        finishedAt,
        isOpen,
        devices: ids,
        reports,
      });
    }
    return deployments.reverse();
  }

  /** A release can gain artifacts, so it is looked up anew for each deployment that is new. */
  async #readArtifacts(
    { id, artifact_name: name }: ServerDeployment,
    releases: Memo<ServerRelease | undefined>,
  ): Promise<ReleaseArtifact[]> {
    const known = this.#artifacts.get(id);
    if (known) return known;
    // A name with a slash cannot be looked up, and is none of ours.
    const release = name.includes('/') ? undefined : await releases.get(name, () => this.#client.release(name));
    const artifacts = release?.artifacts.flatMap((artifact) => this.#scope.software.describe(artifact) ?? []) ?? [];
    this.#artifacts.set(id, artifacts);
    return artifacts;
  }

  #reader(id: string): DeploymentReader {
    const reader = this.#readers.get(id) ?? new DeploymentReader(this.#client, id);
    this.#readers.set(id, reader);
    return reader;
  }
}

function createdTime({ created }: ServerDeployment): number {
  return parseTime(created) ?? 0;
}
