import { type ArtifactHeader, checkNames } from '../artifact/header.ts';
import { assembleArtifact } from '../artifact/writer.ts';
import { hasCode } from '../core/errors.ts';
import { compress, gzip } from '../io/compress.ts';
import { type Chunks, type Content, withProgress } from '../io/content.ts';
import type { Base } from '../payload/base.ts';
import { LayerPatcher } from '../payload/layer-patcher.ts';
import type { LayerTransfer } from '../payload/layer-transfer.ts';
import { createRecord, type ReleaseRecord, recordAsMetaData } from '../payload/record.ts';
import type { BuiltPayload } from '../payload/update-module.ts';
import type { Job } from './job.ts';
import { artifactName } from './names.ts';
import type { BuildPlan } from './plan-build.ts';
import { identityOf, type Release } from './resolve-release.ts';
import type { Workspace } from './workspace.ts';

const DEFAULT_HEALTH_TIMEOUT_S = 120;
/** A delta up to this size gets our own deflate, which is smaller than zlib's and several times slower. */
const MAX_SQUEEZED_BYTES = 256 << 20;
/** Small enough to share even a small delta among the threads. */
const SQUEEZED_PIECE = 256 << 10;

/** As much of a job, and of a release, as goes into an artifact. */
export type Recipe = Pick<
  Job,
  'name' | 'project' | 'software' | 'module' | 'compression' | 'platformName' | 'deviceTypes'
> & {
  signers?: Job['signers'];
  options: Pick<Job['options'], 'legacyDocker' | 'healthTimeout' | 'sameName'>;
};
type Contents = Omit<Release, 'previous'>;

/** An artifact whose parts are ready, and which only needs writing out. */
export interface BuiltArtifact {
  header: ArtifactHeader & { depends: Record<string, string> };
  record: ReleaseRecord;
  base: Base | undefined;
  payload: BuiltPayload;
  content: Content;
  devices: string[];
}

/** Builds the plan's artifacts, deltas first. The devices of a delta that cannot be built, or saves nothing, get the full one. */
export async function buildArtifacts(
  job: Recipe,
  release: Contents,
  plan: Pick<BuildPlan, 'deltas' | 'full'>,
  workspace: Workspace,
): Promise<BuiltArtifact[]> {
  const { log } = workspace;
  const build = artifactBuilder(job, release, workspace);
  const deltas: BuiltArtifact[] = [];
  let others = plan.full?.devices;
  for (const { base, devices } of plan.deltas) {
    try {
      deltas.push({ ...(await build(base)), devices });
    } catch (error) {
      if (!hasCode(error, 'BASE_UNAVAILABLE')) throw error;
      log.warn(`There is no delta from ${base.version}, only a full artifact. ${error.message} ${error.hint}`);
      others = (others ?? []).concat(devices);
    }
  }
  // One that takes nothing from its base can still be smaller by the luck of padding.
  const usesBase = ({ payload }: BuiltArtifact): boolean => payload.transfers.some(({ how }) => how !== 'whole');
  if (!others && deltas.every(usesBase)) return deltas;

  const full = await build(undefined);
  const worthwhile = deltas.filter((delta) => usesBase(delta) && delta.content.size < full.content.size);
  for (const delta of deltas.filter((each) => !worthwhile.includes(each))) {
    log.info(`${delta.header.name} is dropped, as it saves nothing.`);
    others = (others ?? []).concat(delta.devices);
  }
  return others ? [...worthwhile, { ...full, devices: others }] : worthwhile;
}

/** Builds a delta from the base that it is given, or with none the full artifact. The builds share what they learn of layers. */
export function artifactBuilder(
  job: Recipe,
  release: Contents,
  workspace: Workspace,
): (base: Base | undefined) => Promise<Omit<BuiltArtifact, 'devices'>> {
  const diffIds = release.images.flatMap(({ layers }) => layers.map(({ diffId }) => diffId));
  const patcher = new LayerPatcher(diffIds, job.compression, workspace);
  return (base) => buildArtifact(job, release, base, patcher, workspace);
}

async function buildArtifact(
  job: Recipe,
  release: Contents,
  base: Base | undefined,
  patcher: LayerPatcher,
  { log, scratch, pool }: Workspace,
): Promise<Omit<BuiltArtifact, 'devices'>> {
  const { software, deviceTypes, compression } = job;
  const { version, images, files } = release;
  const name = artifactName(job, version, base?.version);
  checkNames({ name, deviceTypes });
  log.info(base ? `Building the delta from ${base.version}.` : 'Building the full artifact.');
  const { legacyDocker = false, healthTimeout = DEFAULT_HEALTH_TIMEOUT_S } = job.options;
  const request = {
    project: job.project,
    version,
    platform: job.platformName,
    images,
    files,
    base,
    compression,
    legacyDocker,
    healthTimeout,
  };
  function squeeze(plain: Content): Chunks {
    const content = withProgress(plain, `Compressing ${name}`, log);
    if (!base || compression !== 'gzip' || content.size > MAX_SQUEEZED_BYTES) return compress(content, compression);
    return gzip(content.read(), (piece) => pool.run('deflate', piece), SQUEEZED_PIECE);
  }
  const payload = {
    ...(await job.module.build(request, { scratch, patcher, compress: squeeze })),
    key: job.signers?.key,
  };
  const record = recordOf(job, release, base, payload.transfers);
  const state = (of: { version: string; imagesDigest: string }): Record<string, string> => ({
    [`${software}.version`]: of.version,
    [`${software}.images`]: of.imagesDigest,
  });
  const header = {
    name,
    type: job.module.name,
    deviceTypes,
    provides: state(release),
    depends: base ? state(base) : {},
    clears: [`${software}.*`],
    metaData: { ...payload.metaData, ...recordAsMetaData(record) },
  };
  const content = await assembleArtifact(header, payload, { scratch, compress: squeeze });
  await patcher.checked();
  return { header, record, base, payload, content };
}

function recordOf(job: Recipe, release: Contents, base: Base | undefined, transfers: LayerTransfer[]): ReleaseRecord {
  const sizes = new Map(transfers.map(({ diffId, size }) => [diffId, size]));
  return createRecord({
    name: job.name,
    version: release.version,
    module: job.module.name,
    platform: job.platformName,
    images: release.images.map((image) => ({
      ...identityOf(image),
      origin: image.origin,
      layers: (job.module.pullsImages ? [] : image.layers).map(({ diffId }) => ({
        diffId,
        size: sizes.get(diffId) as number,
      })),
    })),
    files: release.filesDigest,
    base: base ? { version: base.version, images: base.imagesDigest } : null,
  });
}
