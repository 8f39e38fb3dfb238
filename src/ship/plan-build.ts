import { DeltashipError } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import { plural } from '../core/wording.ts';
import type { Base } from '../payload/base.ts';
import type { ShippedArtifact } from '../payload/unpack.ts';
import type { Device } from '../rollout/fleet.ts';
import { sortFleet } from '../rollout/sort.ts';
import type { FleetSummary } from '../rollout/survey.ts';
import { summarizeFleet, surveyFleet } from '../rollout/survey.ts';
import type { Target } from '../rollout/target.ts';
import { isNewerRelease } from '../version/version.ts';
import type { Application } from './application.ts';
import { openBaseFiles } from './base/files.ts';
import type { BaseSettings, WantedBase } from './base/find.ts';
import { BaseFinder } from './base/find.ts';
import { ReleaseHistory } from './base/history.ts';
import type { BaseScope } from './base/sources.ts';
import { listBaseSources } from './base/sources.ts';
import type { Release } from './resolve-release.ts';
import type { Workspace } from './workspace.ts';

/** The settings that decide which artifacts are built. */
export interface PlanSettings extends BaseSettings {
  /** False for a development build. */
  isRelease: boolean;
  buildsDeltas: boolean;
  /** Whether to build a full artifact that no device needs yet. Default: for a release. */
  buildsFull: boolean | undefined;
  /** The most deltas to build for a fleet. */
  maxBases: number;
  /** The rollout is left to another job, which may bring the artifacts of other platforms too. */
  deploysLater: boolean;
}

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

/** Decides which deltas to build: one for each release that the target's devices run, or else one from the previous. */
export async function planBuild(
  scope: BaseScope & { target: Target | undefined },
  release: Release,
  settings: PlanSettings,
  workspace: Workspace,
): Promise<BuildPlan> {
  const { application, mender, target } = scope;
  const { log } = workspace;
  const files = await openBaseFiles(settings.baseFiles, application, log);
  const sources = listBaseSources(scope, files, settings.tagPrefix);
  const history = new ReleaseHistory(
    sources,
    release.images.flatMap(({ layers }) => layers),
    workspace,
  );
  const finder = new BaseFinder(history, scope, settings, workspace);
  const previous = files.length > 0 ? previousFromFile(files.at(-1), release, log) : release.previous;
  if (!mender || !target) return planFromPrevious(previous, finder, settings, log);

  log.info('The bases are decided by what the devices report.');
  const devices = await surveyFleet(
    mender,
    target,
    { software: application.software, version: release.version },
    workspace,
  );
  const plan = await planForFleet(devices, application, release, finder, settings, log);
  return { ...plan, previousVersion: plan.previousVersion ?? previous?.version ?? null };
}

function previousFromFile(file: ShippedArtifact | undefined, release: Release, log: Logger): WantedBase | undefined {
  if (!file) return undefined;
  const { version } = file.record;
  const asked = release.previous?.rule === 'flag' && release.previous.version;
  if (version === release.version || (asked && asked !== version)) {
    const message = `--base is version ${version}, but this job builds ${release.version}${asked ? ` from ${asked}` : ''}.`;
    throw new DeltashipError('USAGE', message, 'Give the artifact of the previous version.');
  }
  log.info(`Previous version ${version}: from --base, which comes before the other rules.`);
  return { version };
}

async function planFromPrevious(
  previous: WantedBase | undefined,
  finder: BaseFinder,
  { buildsDeltas, buildsFull, isRelease }: PlanSettings,
  log: Logger,
): Promise<BuildPlan> {
  const { base, problem } = previous && buildsDeltas ? await finder.find(previous) : {};
  if (problem) log.warn(`There is no delta from ${previous?.version}, only a full artifact: ${problem}.`);
  const needsFull = !base || (buildsFull ?? (isRelease || !base.recorded));
  return {
    previousVersion: previous?.version ?? null,
    deltas: base ? [{ base, devices: [] }] : [],
    order: [],
    ...(needsFull && { full: { devices: [] } }),
  };
}

async function planForFleet(
  devices: Device[],
  application: Application,
  release: Release,
  finder: BaseFinder,
  { isRelease, buildsDeltas, buildsFull, maxBases, deploysLater }: PlanSettings,
  log: Logger,
): Promise<BuildPlan> {
  const sorted = sortFleet(devices, {
    version: release.version,
    images: release.imagesDigest,
    deviceTypes: application.deviceTypes,
    module: application.module.name,
    isNewer: (version) => isRelease && isNewerRelease(version, release.version),
  });
  // Of several platforms that are built for one rollout, some may have no device yet.
  if (deploysLater && sorted.leftOut.length === devices.length) {
    log.warn(`No device of the target can take ${application.platformName}, so only the full artifact is built.`);
    return { previousVersion: null, deltas: [], full: { devices: [] }, order: [] };
  }
  const fleet = summarizeFleet(sorted, release.version, log);
  const deltas: BuildPlan['deltas'] = [];
  let fullDevices: string[] = [];
  for (const { version, images, devices: ids } of sorted.behind) {
    // Two deltas from one version would have one name.
    const isNew = version !== release.version && deltas.every(({ base }) => base.version !== version);
    const isCandidate = buildsDeltas && version && images && isNew && deltas.length < maxBases;
    const { base, problem } = isCandidate ? await finder.findReported(version, images) : {};
    if (problem) log.warn(`${plural(ids.length, 'device')} on ${version} will get the full artifact: ${problem}.`);
    if (base) deltas.push({ base, devices: ids });
    else fullDevices = fullDevices.concat(ids);
  }
  const needsFull = fullDevices.length > 0 || (buildsFull ?? isRelease);
  return {
    previousVersion: deltas[0]?.base.version ?? null,
    deltas,
    fleet,
    order: devices.map(({ id }) => id),
    ...(needsFull && { full: { devices: fullDevices } }),
  };
}
