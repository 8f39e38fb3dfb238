import { hasCode } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import type { Base } from '../payload/base.ts';
import type { ArtifactBuilder, BuiltArtifact } from './artifact-builder.ts';
import type { BuildPlan } from './plan-build.ts';

/** A built artifact, and the ids of the devices that are to get it. */
export interface AssignedArtifact extends BuiltArtifact {
  devices: string[];
  /** For a full artifact: the deltas that were dropped for it, as they save nothing. */
  replaces?: BuiltArtifact[];
}

/**
 * Builds a plan's artifacts, deltas first. A delta that cannot be built, or saves nothing, is dropped, and its devices
 * get the full artifact.
 */
export async function buildArtifacts(
  builder: ArtifactBuilder,
  plan: Pick<BuildPlan, 'deltas' | 'full'>,
  log: Logger,
): Promise<AssignedArtifact[]> {
  const deltas: AssignedArtifact[] = [];
  let fullDevices = plan.full?.devices;
  for (const { base, devices } of plan.deltas) {
    try {
      const built = deltas.find((delta) => standsFor(delta, base)) ?? (await builder.build(base));
      // A native delta that has no patch takes the name of the plain one, which may be built already.
      const twin = deltas.find((delta) => delta.base === built.base);
      if (twin) twin.devices = twin.devices.concat(devices);
      else deltas.push({ ...built, devices });
    } catch (error) {
      if (!hasCode(error, 'BASE_UNAVAILABLE')) throw error;
      log.warn(`There is no delta from ${base.version}, only a full artifact. ${error.message} ${error.hint}`);
      fullDevices = (fullDevices ?? []).concat(devices);
    }
  }
  if (!fullDevices && deltas.every(usesBase)) return deltas;

  const full = await builder.build();
  const worthwhile = deltas.filter((delta) => savesBytes(delta, full));
  const replaces = deltas.filter((each) => !worthwhile.includes(each));
  for (const delta of replaces) {
    log.info(`${delta.header.name} is dropped, as it saves nothing.`);
    fullDevices = (fullDevices ?? []).concat(delta.devices);
  }
  return fullDevices ? [...worthwhile, { ...full, devices: fullDevices, replaces }] : worthwhile;
}

/** Says whether a delta that came out with no patch makes the VCDIFF delta from the same base needless. */
function standsFor({ codec, base: built }: BuiltArtifact, base: Base): boolean {
  return !codec && !base.native && built?.version === base.version && built.files === base.files;
}

/** Says whether a delta is worth sending in place of the full artifact. */
export function savesBytes(delta: BuiltArtifact, full: BuiltArtifact): boolean {
  return usesBase(delta) && delta.content.size < full.content.size;
}

/**
 * Says whether a delta takes anything from its base. Size alone does not tell: one that takes nothing can still be
 * a little smaller than the full artifact, as tar rounds each file up to whole blocks.
 */
export function usesBase({ payload }: BuiltArtifact): boolean {
  return payload.carriedFiles !== undefined || payload.transfers.some(({ how }) => how !== 'whole');
}
