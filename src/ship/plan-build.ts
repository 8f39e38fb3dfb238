import type { RecordCache } from '../cache/records.ts';
import { DeltashipError } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import { plural } from '../io/text.ts';
import type { MenderClient } from '../mender/client.ts';
import type { Base } from '../payload/base.ts';
import type { ShippedArtifact } from '../payload/unpack.ts';
import { sortFleet } from '../rollout/sort.ts';
import { type FleetSummary, summarizeFleet, surveyFleet } from '../rollout/survey.ts';
import type { Target } from '../rollout/target.ts';
import { findVersionTag } from '../version/release-tags.ts';
import { isNewerRelease } from '../version/version.ts';
import { openBaseFiles } from './base/files.ts';
import { type BaseFinder, baseFinder, type WantedBase } from './base/find.ts';
import { githubArchive } from './base/github.ts';
import { archiveOfFiles, History } from './base/history.ts';
import { serverArchive } from './base/mender-server.ts';
import type { Job } from './job.ts';
import type { Release } from './resolve-release.ts';
import type { Workspace } from './workspace.ts';

/** Which artifacts to build, and for which devices. With no target, the lists of devices are empty. */
export interface BuildPlan {
  previousVersion: string | null;
  deltas: { base: Base; devices: string[] }[];
  /** Absent where no full artifact is needed, as long as the deltas can be built. */
  full?: { devices: string[] };
  fleet?: FleetSummary;
  /** The target's devices, in the order in which waves take them. */
  order: string[];
}

const DEFAULT_MAX_BASES = 5;

export async function planRelease(
  job: Job,
  release: Release,
  records: RecordCache,
  workspace: Workspace,
): Promise<BuildPlan> {
  const { client, github, target } = job;
  const files = await openBaseFiles(job, workspace.log);
  const given = archiveOfFiles(
    '--base',
    files.filter((file) => file !== undefined),
  );
  const archives = [
    given,
    records,
    ...(client ? [serverArchive(job, client)] : []),
    ...(github ? [githubArchive(job, github)] : []),
  ];
  const history = new History(
    archives,
    release.images.flatMap(({ layers }) => layers),
    workspace,
  );
  const findBase = baseFinder(job, history, workspace);
  const previous = files.length > 0 ? previousFromFile(files.at(-1), job, release, workspace.log) : release.previous;
  if (!client || !target) return planForBase(job, previous, findBase, workspace.log);
  const plan = await planForFleet({ ...job, client, target }, release, findBase, workspace);
  return { ...plan, previousVersion: plan.previousVersion ?? previous?.version ?? null };
}

function previousFromFile(
  file: ShippedArtifact | undefined,
  { options }: Job,
  release: Release,
  log: Logger,
): WantedBase | undefined {
  if (!file) return undefined;
  const { version } = file.record;
  const asked = options.previousVersion && release.previous?.version;
  if (version === release.version || (asked && asked !== version)) {
    const message = `--base is version ${version}, but this job builds ${release.version}${asked ? ` from ${asked}` : ''}.`;
    throw new DeltashipError('USAGE', message, 'Give the artifact of the previous version.');
  }
  log.info(`Previous version ${version}: from --base, which comes before the other rules.`);
  return { version };
}

async function planForBase(
  { options }: Job,
  previous: WantedBase | undefined,
  findBase: BaseFinder,
  log: Logger,
): Promise<BuildPlan> {
  const base = previous && options.delta !== false ? await findBase(previous) : undefined;
  if (typeof base === 'string') log.warn(`There is no delta from ${previous?.version}, only a full artifact: ${base}.`);
  const deltas = typeof base === 'object' ? [{ base, devices: [] }] : [];
  const needsFull = typeof base !== 'object' || (options.full ?? (options.release || !base.recorded));
  return { previousVersion: previous?.version ?? null, deltas, order: [], ...(needsFull && { full: { devices: [] } }) };
}

async function planForFleet(
  job: Job & { client: MenderClient; target: Target },
  release: Release,
  findBase: BaseFinder,
  workspace: Workspace,
): Promise<BuildPlan> {
  const { options, repository } = job;
  const { log } = workspace;
  log.info('The bases are decided by what the devices report.');
  const devices = await surveyFleet(
    job.client,
    job.target,
    { software: job.software, version: release.version },
    workspace,
  );
  const sorted = sortFleet(devices, {
    version: release.version,
    images: release.imagesDigest,
    deviceTypes: job.deviceTypes,
    module: job.module.name,
    isNewer: (version) => options.release === true && isNewerRelease(version, release.version),
  });
  // Of several platforms that are built for one rollout, some may have no device yet.
  if (options.deploy === false && sorted.leftOut.length === devices.length) {
    log.warn(`No device of the target can take ${job.platformName}, so only the full artifact is built.`);
    return { previousVersion: null, deltas: [], full: { devices: [] }, order: [] };
  }
  const fleet = summarizeFleet(sorted, release.version, log);
  const maxBases = options.delta === false ? 0 : (options.maxBases ?? DEFAULT_MAX_BASES);
  const deltas: BuildPlan['deltas'] = [];
  let others: string[] = [];
  for (const { version, images, devices: ids } of sorted.behind) {
    // Two deltas from one version would have one name.
    const isNew = version !== release.version && deltas.every(({ base }) => base.version !== version);
    const isCandidate = version && images && isNew && deltas.length < maxBases;
    const ref = isCandidate && repository ? await findVersionTag(repository, version, options.tagPrefix) : undefined;
    const base = isCandidate ? await findBase({ version, images, ref }) : undefined;
    if (typeof base === 'string')
      log.warn(`${plural(ids.length, 'device')} on ${version} will get the full artifact: ${base}.`);
    if (typeof base === 'object') deltas.push({ base, devices: ids });
    else others = others.concat(ids);
  }
  const needsFull = others.length > 0 || (options.full ?? options.release);
  const order = devices.map(({ id }) => id);
  return {
    previousVersion: deltas[0]?.base.version ?? null,
    deltas,
    fleet,
    order,
    ...(needsFull && { full: { devices: others } }),
  };
}
