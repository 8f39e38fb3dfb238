import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { extendResult } from '../core/job.ts';
import { plural } from '../core/wording.ts';
import type { MenderClient } from '../mender/client.ts';
import { connectMender, type ServerOptions } from '../mender/connect.ts';
import type { ServerArtifact } from '../mender/release.ts';
import type { Step } from './deploy.ts';
import type { Device } from './fleet.ts';
import { parseRolloutPolicy, type RolloutOptions } from './policy.ts';
import { type RolloutResult, rollOut } from './roll-out.ts';
import { type SortedFleet, sortFleet } from './sort.ts';
import { type FleetSummary, findNewerDevices, summarizeFleet, surveyFleet } from './survey.ts';
import { parseTarget, TARGET_HINT, type TargetOptions } from './target.ts';

export interface DeployReleaseOptions extends ServerOptions, TargetOptions, RolloutOptions {
  /** The release's name on the server, such as `shop-1.1.0`. */
  releaseName: string;
  dryRun?: boolean;
}

/** What `deploy --json` prints. */
export interface DeployResult extends RolloutResult {
  release: string;
  fleet: FleetSummary;
  /** How many devices each artifact is for. */
  steps: { artifact: string; devices: number }[];
}

/** Rolls out a release that the server has, older ones too. Each device gets the smallest of its artifacts that fits. */
export async function deployRelease(
  options: DeployReleaseOptions,
  isAhead: ((running: string, offered: string) => boolean) | undefined,
  context: Context,
): Promise<DeployResult> {
  const { releaseName: name } = options;
  const target = parseTarget(options);
  if (!target) throw new DeltashipError('USAGE', 'A deployment needs a target.', TARGET_HINT);
  const policy = parseRolloutPolicy(options, target);
  const client = await connectMender(options, context, 'A deployment');
  const artifacts = await listReleaseArtifacts(client, name);
  if (artifacts.length === 0) {
    throw new DeltashipError(
      'MENDER_FAILED',
      `The server has no release named ${name}.`,
      'See "deltaship releases" for those that it has.',
    );
  }
  // Only our artifacts provide `.images`. Of another tool's, inventory says nothing that can be relied on.
  const software =
    Object.keys(artifacts[0]?.provides ?? {})
      .find((key) => key.endsWith('.images'))
      ?.slice(0, -'.images'.length) ?? 'unknown';
  const version = artifacts[0]?.provides[`${software}.version`] ?? name;
  const devices = await surveyFleet(client, target, { software, version }, context);
  const wanted = { software, version, isNewer: (running: string): boolean => isAhead?.(running, version) ?? false };
  const { fleet, steps } = assign(devices, artifacts, wanted);

  const counted = steps.map(({ artifact, devices }) => ({ artifact, devices: devices.length }));
  const result: DeployResult = {
    release: name,
    fleet: summarizeFleet(fleet, version, context.log),
    steps: counted,
    deployments: [],
  };
  if (options.dryRun) return result;
  const full = artifacts.find(({ depends }) => !(`${software}.version` in depends));
  const rollout = {
    steps,
    order: devices.map(({ id }) => id),
    upToDate: fleet.upToDate.length,
    label: '',
    full,
    overtaken: isAhead && (() => findNewerDevices(client, target, wanted)),
  };
  return extendResult(result, rollOut(client, rollout, policy, context));
}

/** The artifacts of a release, and the deltas to it, which have releases of their own. */
export async function listReleaseArtifacts(client: MenderClient, name: string): Promise<ServerArtifact[]> {
  const prefix = `${name}-from-`;
  const [release, others] = await Promise.all([client.release(name), client.releases(prefix)]);
  const deltas = others.filter((other) => other.name.startsWith(prefix)).flatMap(({ artifacts }) => artifacts);
  const isOurs = ({ depends }: ServerArtifact): boolean => Object.keys(depends).some((key) => key.endsWith('.images'));
  return [...(release?.artifacts ?? []), ...deltas.filter(isOurs)];
}

/** Each platform has its own images and device types. A device that one leaves out is offered to the next. */
function assign(
  devices: Device[],
  artifacts: ServerArtifact[],
  { software, version, isNewer }: { software: string; version: string; isNewer(running: string): boolean },
): { fleet: SortedFleet; steps: Step[] } {
  const [versionKey, imagesKey] = [`${software}.version`, `${software}.images`];
  const fleet: SortedFleet = { upToDate: [], newer: [], leftOut: [], behind: [] };
  const steps: Step[] = [];
  let remaining = devices;
  for (const key of new Set(artifacts.map(({ deviceTypes }) => deviceTypes.join()))) {
    const offered = artifacts
      .filter(({ deviceTypes }) => deviceTypes.join() === key)
      .sort((a, b) => (a.bytes ?? 0) - (b.bytes ?? 0));
    const { deviceTypes, provides, type } = offered[0] as ServerArtifact;
    // The client installs a root file system by itself, and an artifact with no type needs no module.
    const module = type === 'rootfs-image' ? undefined : type;
    const sorted = sortFleet(remaining, {
      version,
      images: provides[imagesKey] ?? '',
      deviceTypes,
      module,
      isNewer,
    });
    fleet.upToDate = fleet.upToDate.concat(sorted.upToDate);
    fleet.newer = fleet.newer.concat(sorted.newer);
    fleet.leftOut = sorted.leftOut;
    for (const cohort of sorted.behind) {
      const fitting = offered.find(
        ({ depends }) =>
          !depends[versionKey] || (depends[versionKey] === cohort.version && depends[imagesKey] === cohort.images),
      );
      if (!fitting) {
        const message = `${plural(cohort.devices.length, 'device')} on ${cohort.version ?? 'no known release'} would need a full artifact, and the server has none of ${version}.`;
        throw new DeltashipError(
          'BASE_UNAVAILABLE',
          message,
          'Build it with --full, or narrow the target with --filter.',
        );
      }
      fleet.behind.push(cohort);
      steps.push({ artifact: fitting.name, devices: cohort.devices });
    }
    const left = new Set(fleet.leftOut.map(({ id }) => id));
    remaining = remaining.filter(({ id }) => left.has(id));
  }
  const names = [...new Set(steps.map(({ artifact }) => artifact))];
  return {
    fleet,
    steps: names.map((artifact) => ({
      artifact,
      devices: steps.flatMap((step) => (step.artifact === artifact ? step.devices : [])),
    })),
  };
}
