import * as z from 'zod/mini';
import { DeltashipError } from '../../core/errors.ts';
import { sum } from '../../core/sum.ts';
import { parseJson } from '../../core/validate.ts';
import { type Digest, digestToHex, hexToDigest } from '../../image/image.ts';
import { collect, fileContent, memoryContent } from '../../io/content.ts';
import { hashChunks, sha256 } from '../../io/hash.ts';
import { type HashedContent, hashContent } from '../../io/scratch.ts';
import { readTar } from '../../io/tar-reader.ts';
import { createTar, type TarEntry } from '../../io/tar-writer.ts';
import type { Base } from '../base.ts';
import { imageArchive, unpackBlob } from '../image-archive.ts';
import type { LayerTransfer } from '../layer-transfer.ts';
import { distinctTransfers, leaveOutLeadingLayers } from '../leading-layers.ts';
import { readProjectFiles } from '../project-files.ts';
import { DEFAULT_HEALTH_TIMEOUT_S, type PayloadRequest, type UpdateModule } from '../update-module.ts';

/** Every version of the module reads format 1, so an artifact has that unless it asks for more. */
const FIRST_FORMAT = 1;
/** Adds `settleTime`, `lockTimeout` and `remove`. */
const SECOND_FORMAT = 2;
/** The device joins a patch's sources into one file, so each costs it disk and time. */
const SOURCES_PER_LAYER = 8;
/** Unpacked, small files take whole blocks. */
const UNPACKED_GROWTH = 1.25;
const SPARE_BYTES = 4 << 20;
const MAX_PROJECT_LIST_BYTES = 64 << 20;
const CODECS: Record<LayerTransfer['how'], string> = { kept: 'kept', copy: 'copy', whole: 'none', patch: 'vcdiff' };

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
});

/** Our own module, `device/deltaship`. The payload is described in docs/formats.md. */
export const deltashipModule: UpdateModule = {
  name: 'deltaship',
  needsTagPerRelease: false,
  replacesFolder: false,
  renamesFolder: false,
  watchesServices: true,
  keepsModes: true,
  pullsImages: false,
  hasGzipFiles: false,
  projectFileNames: ['project.tar', 'project.list'],

  async build(request, { patcher }) {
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
    const transfers = base
      ? (await patcher.patch(layers, { base, groups: [[...old]], sourcesPerLayer: SOURCES_PER_LAYER })).transfers
      : layers;

    const listed = images.map(({ image, layers }) => ({
      image,
      layers: layers.map(({ diffId, size }): LayerTransfer => ({ how: 'kept', diffId, size })),
    }));
    const files = [
      { name: 'images.tar', content: await hashContent(createTar(imageArchive(listed))) },
      { name: 'project.tar', content: await hashContent(createTar(request.files)) },
      { name: 'project.list', content: await hashContent(memoryContent(await listProjectFiles(request.files))) },
    ];
    for (const [index, transfer] of transfers.entries()) {
      const content = await readLayerFile(transfer);
      if (content) files.push({ name: layerFileName(index), content });
    }
    const update = await describeUpdate(request, transfers, files);
    return { files, metaData: { update: JSON.stringify(update) }, transfers, compression: request.compression };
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

  async readProject({ label, refuse, metaData, open }, scratch) {
    const list = await collect(open('project.list'), MAX_PROJECT_LIST_BYTES, `project.list of ${label}`);
    const lines = new Set(list.toString().split(/(?<=\n)/));
    const files: TarEntry[] = [];
    for (const entry of await readProjectFiles(open('project.tar'), refuse, scratch)) {
      // A file that was given no mode looks like any other in the tar, but has a fingerprint of its own.
      const isListed = lines.has(await listProjectFiles([entry]));
      files.push('content' in entry && !isListed ? { ...entry, mode: undefined } : entry);
    }
    const { project, ...times } = parseJson(String(metaData?.update), updateSettingsSchema, refuse);
    return { project, times, files };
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

/**
 * Writes `project.list`: a line with a fingerprint for each of the project's files, by which the device tells what
 * changed.
 */
async function listProjectFiles(files: TarEntry[]): Promise<string> {
  const lines: string[] = [];
  for (const entry of files) {
    if (/[\n\r]/.test(entry.name)) {
      throw new DeltashipError(
        'COMPOSE_UNSUPPORTED',
        `${JSON.stringify(entry.name)} has a line break in its name.`,
        'Rename the file.',
      );
    }
    const identity =
      'content' in entry
        ? `${entry.mode} ${(await hashChunks(entry.content.read())).sha256}`
        : 'linkTarget' in entry && entry.linkTarget;
    lines.push(`${identity ? sha256(identity).slice(0, 16) : 'd'} ${entry.name}\n`);
  }
  return lines.join('');
}

/** Builds the `update` meta-data: how the device gets each layer, and how much free space that takes. */
async function describeUpdate(
  request: PayloadRequest,
  transfers: LayerTransfer[],
  files: { name: string; content: HashedContent }[],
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
  const saved = await Promise.all(
    baseImages.filter(({ diffIds }) => diffIds.some((id) => sources.has(id))).map(({ diffIds }) => totalSize(diffIds)),
  );
  const kibibytes = (bytes: number): number => Math.ceil((bytes + SPARE_BYTES) / 1024);
  return {
    format: settleTime === undefined && lockTimeout === undefined ? FIRST_FORMAT : SECOND_FORMAT,
    project: request.project,
    healthTimeout: Math.ceil(healthTimeout),
    settleTime: settleTime && Math.ceil(settleTime),
    lockTimeout: lockTimeout && Math.ceil(lockTimeout),
    tags: request.images.map(({ tag }) => tag),
    baseImages: baseImages.map(({ tag, diffIds }) => ({ tag, layers: diffIds.map(digestToHex) })),
    layers: transfers.map((transfer, index) => ({
      id: digestToHex(transfer.diffId),
      codec: CODECS[transfer.how],
      ...((transfer.how === 'whole' || transfer.how === 'patch') && { file: layerFileName(index) }),
      ...(transfer.how === 'patch' && { sources: transfer.patch.sources.map(digestToHex) }),
    })),
    space: {
      download: kibibytes(sum(files.map(({ content }) => content.size))),
      work: kibibytes((await totalSize(sources)) + Math.max(0, ...joined) + bytesShipped('patch')),
      // Docker holds a copy of what it loads beside the unpacked files, and a copy of an image while it saves it.
      engine: kibibytes(Math.max((1 + UNPACKED_GROWTH) * bytesShipped('whole', 'patch', 'copy'), ...saved)),
      project: kibibytes(2 * UNPACKED_GROWTH * createTar(request.files).size),
    },
  };
}

async function findLayerSize(diffId: Digest, transfers: LayerTransfer[], base: Base | undefined): Promise<number> {
  const known = transfers.find((transfer) => transfer.diffId === diffId)?.size ?? base?.sizes.get(diffId);
  return known ?? (await base?.layer(diffId))?.size ?? 0;
}
