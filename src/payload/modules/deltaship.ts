import * as z from 'zod/mini';
import { sum } from '../../core/sum.ts';
import { parseJson } from '../../core/validate.ts';
import { type Digest, digestToHex, hexToDigest } from '../../image/image.ts';
import { fileContent } from '../../io/content.ts';
import { type HashedContent, hashContent } from '../../io/scratch.ts';
import { readTar } from '../../io/tar-reader.ts';
import { createTar } from '../../io/tar-writer.ts';
import { type Base, chooseCodec } from '../base.ts';
import { FILE_DELTA_FORMAT, NATIVE_FILES_FORMAT } from '../delta-kinds.ts';
import { imageArchive, unpackBlob } from '../image-archive.ts';
import type { LayerTransfer } from '../layer-transfer.ts';
import { distinctTransfers, leaveOutLeadingLayers } from '../leading-layers.ts';
import { DEFAULT_HEALTH_TIMEOUT_S, type PayloadRequest, type UpdateModule } from '../update-module.ts';
import { type PackedFiles, PROJECT_FILE_NAMES, packProject, unpackProject } from './deltaship-project.ts';

/** Every version of the module reads format 1, so an artifact has that unless it asks for more. */
const FIRST_FORMAT = 1;
/** Adds `settleTime`, `lockTimeout` and `remove`. */
const SECOND_FORMAT = 2;
/** A device with no decoder joins a patch's sources into one file, so each costs it disk and time. */
const SOURCES_PER_LAYER = 8;
/** Unpacked, small files take whole blocks. */
const UNPACKED_GROWTH = 1.25;
const SPARE_BYTES = 4 << 20;
/** What the payload calls the codec of a layer that is no patch. */
const PLAIN_CODECS = { kept: 'kept', copy: 'copy', whole: 'none' };

const hexSchema = z.string().check(z.regex(/^[0-9a-f]{64}$/));
/** The part of the `update` meta-data that says which file holds each layer. */
const updateLayersSchema = z.object({
  layers: z.array(z.object({ id: z.string(), file: z.optional(z.string()), sources: z.optional(z.array(hexSchema)) })),
});
const updateSettingsSchema = z.object({
  project: z.string(),
  healthTimeout: z.number(),
  settleTime: z.optional(z.number()),
  lockTimeout: z.optional(z.number()),
  files: z.optional(z.object({})),
});

/** Our own module, `device/deltaship`. The payload is described in docs/formats.md. */
export const deltashipModule: UpdateModule = {
  name: 'deltaship',
  needsTagPerRelease: false,
  replacesFolder: false,
  renamesFolder: false,
  watchesServices: true,
  keepsModes: true,
  readsFileDeltas: true,
  readsNative: true,
  pullsImages: false,
  hasGzipFiles: false,
  projectFileNames: PROJECT_FILE_NAMES,

  async build(request, tools) {
    const { patcher } = tools;
    const { base } = request;
    const old = new Set(base?.images.flatMap(({ diffIds }) => diffIds));
    if (base) patcher.prefetch(base);
    const images = await leaveOutLeadingLayers(request.images, base);
    const layers = distinctTransfers(images.flatMap((image) => image.layers)).map(
      (layer): LayerTransfer =>
        layer.how === 'whole' && old.has(layer.diffId)
          ? { how: 'copy', diffId: layer.diffId, size: layer.size }
          : layer,
    );
    const codec = chooseCodec(base);
    const sources = base && { base, groups: [[...old]], sourcesPerLayer: SOURCES_PER_LAYER, codec };
    const transfers = sources ? (await patcher.patch(layers, sources)).transfers : layers;

    const listed = images.map(({ image, layers }) => ({
      image,
      layers: layers.map(({ diffId, size }): LayerTransfer => ({ how: 'kept', diffId, size })),
    }));
    const project = await packProject(request.files, base?.files, { ...tools, codec });
    const contents = [{ name: 'images.tar', content: createTar(imageArchive(listed)) }, ...project.contents];
    const files: { name: string; content: HashedContent }[] = [];
    for (const { name, content } of contents) files.push({ name, content: await hashContent(content) });
    for (const [index, transfer] of transfers.entries()) {
      const content = await readLayerFile(transfer);
      if (content) files.push({ name: layerFileName(index), content });
    }
    const update = await describeUpdate(request, transfers, files, project);
    const metaData = { update: JSON.stringify(update) };
    return { files, metaData, transfers, carriedFiles: project.delta?.carried, compression: request.compression };
  },

  async unpack({ name, chunks, metaData }, sink) {
    if (name === 'images.tar') for await (const entry of readTar(chunks, sink.refuse)) await unpackBlob(entry, sink);
    const { layers } = parseJson(String(metaData?.update), updateLayersSchema, sink.refuse);
    const layer = layers.find(({ file }) => file === name);
    if (!layer) return;
    const diffId = hexToDigest(layer.id);
    if (!layer.sources) return sink.addBlob(diffId, chunks);
    await sink.addPatch(diffId, chunks);
    sink.setPatchSources(diffId, layer.sources.map(hexToDigest));
  },

  async readProject(packed, scratch) {
    const { project, files, ...times } = parseJson(
      String(packed.metaData?.update),
      updateSettingsSchema,
      packed.refuse,
    );
    return { project, times, ...(await unpackProject(packed, files !== undefined, scratch)) };
  },
};

/** Builds the meta-data of an artifact that takes a project off a device. It has no files. */
export function describeRemoval(project: string, withVolumes: boolean): Record<string, unknown> {
  const update = {
    format: SECOND_FORMAT,
    project,
    remove: withVolumes ? 'volumes' : 'application',
    healthTimeout: DEFAULT_HEALTH_TIMEOUT_S,
    space: { download: 0 },
  };
  return { update: JSON.stringify(update) };
}

function layerFileName(index: number): string {
  return `layer-${index}`;
}

async function readLayerFile(transfer: LayerTransfer): Promise<HashedContent | undefined> {
  if (transfer.how === 'patch') return hashContent(fileContent(transfer.patch.path, transfer.patch.size));
  if (transfer.how !== 'whole') return undefined;
  return { ...fileContent(transfer.blob.path, transfer.size), sha256: digestToHex(transfer.diffId) };
}

/** Builds the `update` meta-data: how the device gets each layer, and how much free space that takes. */
async function describeUpdate(
  request: PayloadRequest,
  transfers: LayerTransfer[],
  files: { name: string; content: HashedContent }[],
  project: PackedFiles,
): Promise<object> {
  const { base } = request;
  const { healthTimeout, settleTime, lockTimeout } = request.times;
  const sourceLayers = (transfer: LayerTransfer): Digest[] =>
    transfer.how === 'patch' ? transfer.patch.sources : transfer.how === 'copy' ? [transfer.diffId] : [];
  const sources = new Set(transfers.flatMap(sourceLayers));
  const kept = transfers.flatMap(({ how, diffId }) => (how === 'kept' ? [diffId] : []));
  const baseImages = (base?.images ?? []).filter(({ diffIds }) =>
    diffIds.some((id) => sources.has(id) || kept.includes(id)),
  );

  const totalSize = async (ids: Iterable<Digest>): Promise<number> =>
    sum(await Promise.all([...ids].map((id) => findLayerSize(id, transfers, base))));
  const bytesShipped = (...ways: LayerTransfer['how'][]): number =>
    sum(transfers.map(({ how, size }) => (ways.includes(how) ? size : 0)));
  const joined = await Promise.all(
    transfers
      .map(sourceLayers)
      .filter((ids) => ids.length > 1)
      .map(totalSize),
  );
  const images = await Promise.all(baseImages.map(({ diffIds }) => totalSize(diffIds)));
  const saved = images.filter((_, index) => baseImages[index]?.diffIds.some((id) => sources.has(id)));
  const kibibytes = (bytes: number): number => Math.ceil((bytes + SPARE_BYTES) / 1024);
  const timesFormat = settleTime === undefined && lockTimeout === undefined ? FIRST_FORMAT : SECOND_FORMAT;
  const filesFormat = project.delta?.update.codec ? NATIVE_FILES_FORMAT : FILE_DELTA_FORMAT;
  const patchBytes = sum(
    (project.delta?.carried ?? []).map(({ how, content }) => (how === 'patch' ? content.size : 0)),
  );
  return {
    format: project.delta ? filesFormat : timesFormat,
    project: request.project,
    healthTimeout: Math.ceil(healthTimeout),
    settleTime: settleTime && Math.ceil(settleTime),
    lockTimeout: lockTimeout && Math.ceil(lockTimeout),
    tags: request.images.map(({ tag }) => tag),
    baseImages: baseImages.map(({ tag, diffIds }) => ({ tag, layers: diffIds.map(digestToHex) })),
    layers: transfers.map((transfer, index) => ({
      id: digestToHex(transfer.diffId),
      codec: transfer.how === 'patch' ? chooseCodec(base) : PLAIN_CODECS[transfer.how],
      ...((transfer.how === 'whole' || transfer.how === 'patch') && { file: layerFileName(index) }),
      ...(transfer.how === 'patch' && { sources: transfer.patch.sources.map(digestToHex) }),
    })),
    files: project.delta?.update,
    // These are for `docker save` and xdelta3. A module that needs neither asks for less, by the sizes in the record.
    space: {
      download: kibibytes(sum(files.map(({ content }) => content.size))),
      work: kibibytes((await totalSize(sources)) + Math.max(0, ...joined) + bytesShipped('patch')),
      // Docker holds a copy of what it loads beside the unpacked files, and a copy of an image while it saves it.
      engine: kibibytes(Math.max((1 + UNPACKED_GROWTH) * bytesShipped('whole', 'patch', 'copy'), ...saved)),
      image: images.length > 0 ? kibibytes(Math.max(...images)) : undefined,
      project: kibibytes(2 * UNPACKED_GROWTH * project.unpackedBytes + patchBytes),
    },
  };
}

async function findLayerSize(diffId: Digest, transfers: LayerTransfer[], base: Base | undefined): Promise<number> {
  const known = transfers.find((transfer) => transfer.diffId === diffId)?.size ?? base?.sizes.get(diffId);
  return known ?? (await base?.layer(diffId))?.size ?? 0;
}
