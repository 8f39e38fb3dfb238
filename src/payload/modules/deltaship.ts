import * as z from 'zod/mini';
import { DeltashipError } from '../../core/errors.ts';
import { sum } from '../../core/sum.ts';
import { type Digest, digestToHex } from '../../image/image.ts';
import { fileContent, memoryContent } from '../../io/content.ts';
import { hashChunks, sha256 } from '../../io/hash.ts';
import { type HashedContent, hashContent } from '../../io/scratch.ts';
import { createTar, type TarEntry } from '../../io/tar-writer.ts';
import type { Base } from '../base.ts';
import { imageArchive } from '../image-archive.ts';
import type { LayerTransfer } from '../layer-transfer.ts';
import { distinctTransfers, leaveOutLeadingLayers } from '../leading-layers.ts';
import type { PayloadRequest, UpdateModule } from '../update-module.ts';

const PAYLOAD_FORMAT = 1;
/** The device joins a patch's sources into one file, so each costs it disk and time. */
const SOURCES_PER_LAYER = 8;
/** Unpacked, small files take whole blocks. */
const UNPACKED_GROWTH = 1.25;
const SPARE_BYTES = 4 << 20;
const CODECS: Record<LayerTransfer['how'], string> = { kept: 'kept', copy: 'copy', whole: 'none', patch: 'vcdiff' };

/** The part of the plan that says where each layer is, for reading an artifact back. */
export const updateLayersSchema = z.object({
  layers: z.array(z.object({ id: z.string(), file: z.optional(z.string()), sources: z.optional(z.array(z.string())) })),
});

/** Our own module, `device/deltaship`. The payload is described in docs/formats.md. */
export const deltashipModule: UpdateModule = {
  name: 'deltaship',
  needsTagPerRelease: false,
  replacesFolder: false,
  renamesFolder: false,
  pullsImages: false,

  async build(request, { patcher }) {
    const { base } = request;
    const old = new Set(base?.images.flatMap(({ diffIds }) => diffIds));
    if (base) patcher.lookAhead(base);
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
      { name: 'project.list', content: await hashContent(memoryContent(await listOf(request.files))) },
    ];
    for (const [index, transfer] of transfers.entries()) {
      const content = await contentOf(transfer);
      if (content) files.push({ name: layerFile(index), content });
    }
    const update = await updatePlan(request, transfers, files);
    return { files, metaData: { update: JSON.stringify(update) }, transfers, compression: request.compression };
  },
};

function layerFile(index: number): string {
  return `layer-${index}`;
}

async function contentOf(transfer: LayerTransfer): Promise<HashedContent | undefined> {
  if (transfer.how === 'patch') return hashContent(fileContent(transfer.patch.path, transfer.patch.size));
  if (transfer.how !== 'whole') return undefined;
  return { ...fileContent(transfer.blob.path, transfer.size), sha256: digestToHex(transfer.diffId) };
}

/** A line for each entry, by which the device tells what changed. */
async function listOf(files: TarEntry[]): Promise<string> {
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

async function updatePlan(
  request: PayloadRequest,
  transfers: LayerTransfer[],
  files: { name: string; content: HashedContent }[],
): Promise<object> {
  const { base } = request;
  const sourcesOf = (transfer: LayerTransfer): Digest[] =>
    transfer.how === 'patch' ? transfer.patch.sources : transfer.how === 'copy' ? [transfer.diffId] : [];
  const sources = new Set(transfers.flatMap(sourcesOf));
  const kept = transfers.flatMap(({ how, diffId }) => (how === 'kept' ? [diffId] : []));
  const baseImages = (base?.images ?? []).filter(({ diffIds }) =>
    diffIds.some((id) => sources.has(id) || kept.includes(id)),
  );

  const bytesOf = async (ids: Iterable<Digest>): Promise<number> =>
    sum(await Promise.all([...ids].map((id) => sizeOf(id, transfers, base))));
  const bytesShipped = (...hows: LayerTransfer['how'][]): number =>
    sum(transfers.map(({ how, size }) => (hows.includes(how) ? size : 0)));
  const joined = await Promise.all(
    transfers
      .map(sourcesOf)
      .filter((ids) => ids.length > 1)
      .map(bytesOf),
  );
  const saved = await Promise.all(
    baseImages.filter(({ diffIds }) => diffIds.some((id) => sources.has(id))).map(({ diffIds }) => bytesOf(diffIds)),
  );
  const kibibytes = (bytes: number): number => Math.ceil((bytes + SPARE_BYTES) / 1024);
  return {
    format: PAYLOAD_FORMAT,
    project: request.project,
    healthTimeout: Math.ceil(request.healthTimeout),
    tags: request.images.map(({ tag }) => tag),
    baseImages: baseImages.map(({ tag, diffIds }) => ({ tag, layers: diffIds.map(digestToHex) })),
    layers: transfers.map((transfer, index) => ({
      id: digestToHex(transfer.diffId),
      codec: CODECS[transfer.how],
      ...((transfer.how === 'whole' || transfer.how === 'patch') && { file: layerFile(index) }),
      ...(transfer.how === 'patch' && { sources: transfer.patch.sources.map(digestToHex) }),
    })),
    space: {
      download: kibibytes(sum(files.map(({ content }) => content.size))),
      work: kibibytes((await bytesOf(sources)) + Math.max(0, ...joined) + bytesShipped('patch')),
      // Docker holds a copy of what it loads beside the unpacked files, and a copy of an image while it saves it.
      engine: kibibytes(Math.max((1 + UNPACKED_GROWTH) * bytesShipped('whole', 'patch', 'copy'), ...saved)),
      project: kibibytes(2 * UNPACKED_GROWTH * createTar(request.files).size),
    },
  };
}

async function sizeOf(diffId: Digest, transfers: LayerTransfer[], base: Base | undefined): Promise<number> {
  const known = transfers.find((transfer) => transfer.diffId === diffId)?.size ?? base?.sizes.get(diffId);
  return known ?? (await base?.layer(diffId))?.size ?? 0;
}
