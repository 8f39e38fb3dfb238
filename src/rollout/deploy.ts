import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { plural } from '../core/wording.ts';
import { sha256 } from '../io/hash.ts';
import type { Filter, MenderClient } from '../mender/client.ts';
import { cutToFit, MAX_NAME_BYTES, splitToFit } from '../mender/limits.ts';
import type { ServerRelease } from '../mender/release.ts';
import type { ServerDeployment } from '../mender/replies.ts';
import { type Deployment, resultOf, SUBSET } from './deployment.ts';
import { inventoryAttributes, reportedValue } from './fleet.ts';
import { openDeployments } from './queue.ts';

export interface Step {
  artifact: string;
  devices: readonly string[];
}

export interface DeploymentNaming {
  /** Tells deployments of one artifact name apart for people: a platform, say. */
  label: string;
}

/** A step, with the devices that no deployment covers yet. */
interface Work {
  release: ServerRelease;
  mark: string;
  remaining: Set<string>;
}

/**
 * Makes sure that each device is in one deployment that will bring it to its step's release: an open one from an
 * earlier job, or else a new one. A device that is in several steps belongs to the first.
 */
export async function createDeployments(
  client: MenderClient,
  steps: readonly Step[],
  { label }: DeploymentNaming,
  { log }: Context,
): Promise<Deployment[]> {
  const works = await resolveSteps(client, steps);
  if (works.length === 0) return [];
  const deployments: Deployment[] = [];
  for (const open of await openDeployments(client)) {
    const related = works.filter(({ mark }) => open.name.includes(mark));
    const adopted = related.length > 0 && (await adopt(client, open, related));
    if (!adopted) continue;
    log.info(`Deployment ${open.id} of ${adopted.artifact} is still open for ${plural(adopted.devices, 'device')}.`);
    deployments.push(adopted);
  }
  for (const { release, mark, remaining } of works) {
    const artifact = release.name;
    const impostors = await findDevicesToForce(client, release, remaining);
    for (const force of [false, true]) {
      for (const devices of splitToFit([...remaining].filter((id) => impostors.has(id) === force).sort())) {
        const suffix = `${mark}${digest([artifact, force, devices])}]`;
        const name = cutToFit(`${artifact} ${label}`.trim(), MAX_NAME_BYTES - suffix.length) + suffix;
        const id = await client.createDeployment({ name, artifact, devices, force });
        log.info(`Deploying ${artifact} to ${plural(devices.length, 'device')} as deployment ${id}.`);
        deployments.push({ id, artifact, devices: devices.length });
      }
    }
  }
  return deployments;
}

async function resolveSteps(client: MenderClient, steps: readonly Step[]): Promise<Work[]> {
  const seen = new Set<string>();
  const works = new Map<string, Work>();
  for (const { artifact, devices } of steps) {
    for (const id of devices) {
      if (seen.has(id)) continue;
      seen.add(id);
      const work = works.get(artifact) ?? (await newWork(client, artifact));
      works.set(artifact, work);
      work.remaining.add(id);
    }
  }
  return [...works.values()];
}

// The mark in a deployment's name says that it is ours, and which version it installs. A delta and the full artifact
// share it, so a device that waits for one is not also sent the other.
async function newWork(client: MenderClient, artifact: string): Promise<Work> {
  const release = await client.release(artifact);
  if (!release) {
    throw new DeltashipError('MENDER_FAILED', `The server has no artifact named ${artifact}.`, 'Upload it first.');
  }
  const provides = release.artifacts.flatMap((stored) => Object.entries(stored.provides));
  const versions = new Set(provides.filter(([key]) => key.endsWith('.version')).map((entry) => entry.join('=')));
  const installs = versions.size > 0 ? [...versions].sort() : artifact;
  return { release, mark: ` [deltaship ${digest(installs)}-`, remaining: new Set() };
}

function digest(value: unknown): string {
  return sha256(JSON.stringify(value)).slice(0, 10);
}

/** Takes out of `works` the devices that an open deployment covers. One that failed there needs a new deployment. */
async function adopt(client: MenderClient, open: ServerDeployment, works: Work[]): Promise<Deployment | undefined> {
  const targets = await client.deploymentTargets(open.id);
  const covered = new Set(targets.filter((id) => works.some(({ remaining }) => remaining.has(id))));
  if (covered.size === 0) return undefined;
  const succeeded: string[] = [];
  for (const { id, status } of await client.deploymentDevices(open.id, 'finished')) {
    if (covered.delete(id) && resultOf(status) === 'success') succeeded.push(id);
  }
  // One offline device keeps a deployment open for months, and those that succeeded may have been sent back since.
  for (const filters of namesakeFilters(open.artifact_name, succeeded)) {
    for (const { id } of await client.searchDevices(filters, inventoryAttributes(['artifact_name']))) covered.add(id);
  }
  if (covered.size === 0) return undefined;
  for (const { remaining } of works) for (const id of covered) remaining.delete(id);
  const deployment = { id: open.id, artifact: open.artifact_name, devices: covered.size };
  return covered.size === targets.length ? deployment : { ...deployment, [SUBSET]: covered };
}

/**
 * The devices that report the release's name but not its provides. The server goes by the name alone, and would call
 * them up to date unless forced. Forcing the rest would fail a delta on a device that has just installed it.
 */
async function findDevicesToForce(
  client: MenderClient,
  release: ServerRelease,
  devices: Iterable<string>,
): Promise<Set<string>> {
  const keys = new Set(release.artifacts.flatMap(({ provides }) => Object.keys(provides)));
  const impostors = new Set<string>();
  for (const filters of namesakeFilters(release.name, devices)) {
    for (const inventory of await client.searchDevices(filters, inventoryAttributes([...keys]))) {
      const isGenuine = release.artifacts.some(({ provides }) =>
        Object.entries(provides).every(([key, value]) => reportedValue(inventory, key) === value),
      );
      if (!isGenuine) impostors.add(inventory.id);
    }
  }
  return impostors;
}

/** Searches that together find those of `devices` whose last artifact had this name. */
function namesakeFilters(artifact: string, devices: Iterable<string>): Filter[][] {
  return splitToFit(devices).map((ids) => [
    { scope: 'inventory', attribute: 'artifact_name', type: '$eq', value: artifact },
    { scope: 'identity', attribute: 'id', type: '$in', value: ids },
  ]);
}
