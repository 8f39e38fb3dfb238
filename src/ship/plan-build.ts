import { DeltashipError } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import type { ShippedArtifact } from '../payload/unpack.ts';
import type { Cohort } from '../rollout/assign.ts';
import { groupDeltaCohorts } from '../rollout/assign.ts';
import type { FleetSummary } from '../rollout/fleet-summary.ts';
import { reportFleet } from '../rollout/fleet-summary.ts';
import type { ReleaseArtifact } from '../rollout/snapshot.ts';
import { SnapshotReader } from '../rollout/snapshot-reader.ts';
import { applicationSoftware } from '../rollout/software.ts';
import type { Goal, Standing } from '../rollout/standing.ts';
import { isBehind, listStandings } from '../rollout/standing.ts';
import type { Target } from '../rollout/target.ts';
import { readVersionSources } from '../version/infer-version.ts';
import { findLastReleased } from '../version/last-released.ts';
import type { Application } from './application.ts';
import { openBaseFiles } from './base/files.ts';
import type { BaseSettings, FoundBase, WantedBase } from './base/find.ts';
import { BaseFinder } from './base/find.ts';
import { ReleaseHistory } from './base/history.ts';
import type { BaseScope } from './base/sources.ts';
import { listBaseSources } from './base/sources.ts';
import { DeltaChooser, type DeltaPolicy } from './delta-chooser.ts';
import type { PlannedDelta } from './delta-planner.ts';
import { DeltaPlanner } from './delta-planner.ts';
import { artifactName } from './names.ts';
import type { CheckedRelease, Release } from './resolve-release.ts';
import { findUnchangedDevices, type UnchangedDevices } from './unchanged-devices.ts';
import type { Workspace } from './workspace.ts';

/** The settings that decide which artifacts are built. */
export interface PlanSettings extends BaseSettings {
  /** False for a development build. */
  isRelease: boolean;
  buildsDeltas: boolean;
  deltaPolicy: DeltaPolicy;
  /** Whether to build a full artifact that no device needs yet. Default: for a release. */
  buildsFull: boolean | undefined;
  /** The most deltas to build for a fleet. */
  maxBases: number;
  /** Set by `--no-deploy`, with which several platforms are built for one later `deploy`. */
  deploysLater: boolean;
  /** Whether to leave devices alone that have the same images and files under another version. */
  skipsUnchanged: boolean;
}

/** Which artifacts to build, and for which devices. With no target, the lists of devices are empty. */
export interface BuildPlan {
  previousVersion: string | null;
  deltas: PlannedDelta[];
  /** Absent where no full artifact is needed, as long as the deltas can be built. */
  full?: { devices: string[] };
  fleet?: FleetSummary;
  /** The devices that are left alone, as they have the same already. Absent if there are none. */
  unchanged?: UnchangedDevices;
  /** Plans for more devices, should the fleet have changed by the time that they are sent the release. */
  extend?(cohorts: Cohort[]): Promise<Pick<BuildPlan, 'deltas' | 'full'>>;
  /** Finds the last release as a base, whether or not the plan has a delta from it. Gives nothing if there is none. */
  findLastRelease(): Promise<(FoundBase & { version: string }) | undefined>;
}

type ArtifactPlan = Omit<BuildPlan, 'findLastRelease'>;

/** Decides which deltas to build: one for each release that the target's devices run, or else one from the previous. */
export async function planBuild(
  scope: BaseScope & { target: Target | undefined },
  release: CheckedRelease,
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
  const chooser = new DeltaChooser(settings.deltaPolicy, release.files, log);
  /** Finds a base for devices of which nothing is known. */
  const findBase = async (wanted: WantedBase): Promise<FoundBase> => {
    const found = await finder.find(wanted);
    return found.base ? { base: await chooser.choose(found.base) } : found;
  };
  const previous = files.length > 0 ? previousFromFile(files.at(-1), release, log) : release.previous;
  const findLastRelease: BuildPlan['findLastRelease'] = async () => {
    // A development build's previous version may be another development build, unless the user named it.
    const isKnown = settings.isRelease || files.length > 0 || release.previous?.rule === 'flag';
    const { tagPrefix, buildsDeltas } = settings;
    const last = isKnown
      ? previous
      : await findLastReleased(await readVersionSources({ ...scope.checkout, tagPrefix }), log);
    if (!last) return undefined;
    return {
      version: last.version,
      ...(buildsDeltas ? await findBase(last) : { problem: 'this job builds no deltas' }),
    };
  };
  if (!mender || !target) return { ...(await planFromPrevious(previous, findBase, settings, log)), findLastRelease };

  log.info('The bases of deltas are the releases that the devices report.');
  const software = applicationSoftware(application.name, application.software);
  const snapshot = await new SnapshotReader(mender, { target, software, version: release.version, log }).read();
  const wanted = { version: release.version, artifacts: [describeRelease(application, release)] };
  const goal: Goal = { releaseFor: () => wanted, mayDowngrade: false, canBuildFull: true, mode: 'send' };
  const planner = new DeltaPlanner(finder, chooser, settings.buildsDeltas ? settings.maxBases : 0, log);
  const all = listStandings(snapshot, goal);
  const unchanged = settings.skipsUnchanged ? await findUnchangedDevices(all, release, application, mender) : undefined;
  const standings = all.map(
    (each): Standing => (unchanged?.ids.has(each.device.id) ? { ...each, kind: 'upToDate' } : each),
  );
  const plan = await planForFleet(
    standings,
    application,
    unchanged ? 'the same images and files' : release.version,
    planner,
    settings,
    log,
  );
  return { ...plan, unchanged, previousVersion: plan.previousVersion ?? previous?.version ?? null, findLastRelease };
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
  findBase: (wanted: WantedBase) => Promise<FoundBase>,
  { buildsDeltas, buildsFull, isRelease }: PlanSettings,
  log: Logger,
): Promise<ArtifactPlan> {
  const { base, problem } = previous && buildsDeltas ? await findBase(previous) : {};
  if (problem) log.warn(`There is no delta from ${previous?.version}, only a full artifact: ${problem}.`);
  const needsFull = !base || (buildsFull ?? (isRelease || !base.isConfirmed));
  return {
    previousVersion: previous?.version ?? null,
    deltas: base ? [{ base, devices: [] }] : [],
    ...(needsFull && { full: { devices: [] } }),
  };
}

/** Describes the release's full artifact before it is built. That is enough to tell which devices need the release. */
function describeRelease(
  { name, deviceTypes, module }: Application,
  { version, imagesDigest }: Release,
): ReleaseArtifact {
  const installs = { version, images: imagesDigest };
  return {
    name: artifactName(name, { version, baseVersion: undefined }),
    deviceTypes,
    module: module.name,
    bytes: 0,
    installs,
  };
}

async function planForFleet(
  standings: Standing[],
  { platformName }: Application,
  version: string,
  planner: DeltaPlanner,
  settings: PlanSettings,
  log: Logger,
): Promise<ArtifactPlan> {
  // Of several platforms that are built for one rollout, some may have no device yet.
  if (settings.deploysLater && standings.every(({ kind }) => kind === 'leftOut')) {
    log.warn(`No device of the target can take ${platformName}, so only the full artifact is built.`);
    return { previousVersion: null, deltas: [], full: { devices: [] } };
  }
  const fleet = reportFleet(standings, version, log);
  const { deltas, full } = await planner.plan(groupDeltaCohorts(standings.filter(isBehind)));
  return {
    previousVersion: deltas[0]?.base.version ?? null,
    deltas,
    fleet,
    ...((full || (settings.buildsFull ?? settings.isRelease)) && { full: full ?? { devices: [] } }),
    extend: (cohorts) => planner.plan(cohorts),
  };
}
