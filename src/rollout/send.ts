import type { NewDeployment } from '../mender/client.ts';
import { splitToFit } from '../mender/limits.ts';
import type { ArtifactAssignment } from './assign.ts';
import type { DeploymentMark } from './deployment-name.ts';
import { formatDeploymentName, formatPreviousVersion, MAX_PREVIOUS_BYTES } from './deployment-name.ts';
import type { Deployment } from './snapshot.ts';
import type { Standing } from './standing.ts';

/** A deployment that is yet to be made. */
export interface PlannedDeployment extends NewDeployment {
  /** The number of its devices that get the full artifact because they refused a delta. */
  afterRefusal: number;
}

/**
 * Splits assignments into deployments that the server takes. `label` tells deployments of one artifact name apart for
 * people: a platform, say.
 */
export function planDeployments(
  assignments: ArtifactAssignment[],
  label: string,
  mark: DeploymentMark,
): PlannedDeployment[] {
  return assignments.flatMap(({ artifact, isDelta, devices }) =>
    // The server goes by the name alone, and would call a device up to date that has other content under it.
    [false, true].flatMap((force) => {
      const chosen = devices.filter(({ base }) => (base.artifactName === artifact) === force);
      const refused = new Set(chosen.filter(({ needsFull }) => needsFull).map(({ device }) => device.id));
      const follows = findLastOpen(chosen)?.id;
      // A delta's depends say what its devices ran. For a full artifact, only the deployment's name can.
      return packDevices(chosen, ({ running, base }) =>
        isDelta ? undefined : formatPreviousVersion(running.version, base.version),
      ).map(({ ids, previous }) => {
        const deployment = { artifact, devices: ids, force };
        const name = formatDeploymentName(`${artifact} ${label}`.trim(), deployment, { ...mark, previous }, follows);
        return { ...deployment, name, afterRefusal: ids.filter((id) => refused.has(id)).length };
      });
    }),
  );
}

function findLastOpen(devices: Standing[]): Deployment | undefined {
  let last: Deployment | undefined;
  for (const { deployment } of devices.flatMap(({ entries }) => entries)) {
    if (deployment.isOpen && deployment.createdAt >= (last?.createdAt ?? 0)) last = deployment;
  }
  return last;
}

interface Batch {
  ids: string[];
  previous: NonNullable<DeploymentMark['previous']>;
}

/** Orders devices by the version that they run, and cuts the list wherever a request or a name would overflow. */
function packDevices(devices: Standing[], readVersion: (standing: Standing) => string | undefined): Batch[] {
  const byVersion = new Map<string | undefined, string[]>();
  for (const standing of devices) {
    const key = readVersion(standing);
    if (!byVersion.get(key)?.push(standing.device.id)) byVersion.set(key, [standing.device.id]);
  }
  // Those whose version is unknown sort last, where a name need not count them.
  const versions = [...byVersion.keys()].sort();
  const versionById = new Map(
    versions.flatMap((version) => (byVersion.get(version) ?? []).sort().map((id) => [id, version])),
  );

  const batches: Batch[] = [];
  for (const ids of splitToFit(versionById.keys())) {
    let batch: Batch = { ids: [], previous: [] };
    let room = MAX_PREVIOUS_BYTES;
    batches.push(batch);
    for (const id of ids) {
      const version = versionById.get(id);
      const run = batch.previous.at(-1);
      if (version !== undefined && run?.version === version) run.devices++;
      else if (version !== undefined) {
        const size = `${version}*${ids.length},`.length;
        if (size > room) {
          batch = { ids: [], previous: [] };
          room = MAX_PREVIOUS_BYTES;
          batches.push(batch);
        }
        room -= size;
        batch.previous.push({ version, devices: 1 });
      }
      batch.ids.push(id);
    }
  }
  return batches;
}
