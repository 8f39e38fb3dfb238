import * as z from 'zod/mini';
import { DeltashipError } from '../../core/errors.ts';
import { sum } from '../../core/sum.ts';
import { type Digest, hexOf } from '../../image/image.ts';
import { fileContent, memoryContent } from '../../io/content.ts';
import { checksumOf, sha256 } from '../../io/hash.ts';
import { type HashedContent, hashed } from '../../io/scratch.ts';
import { type TarEntry, tarOf } from '../../io/tar-writer.ts';
import type { Base } from '../base.ts';
import { imageArchive } from '../image-archive.ts';
import type { Shipment } from '../layer-transfer.ts';
import { distinctShipments, leaveOutLeadingLayers } from '../leading-layers.ts';
import type { PayloadRequest, UpdateModule } from '../update-module.ts';

const PAYLOAD_FORMAT = 1;
/** The device joins a patch's sources into one file, so each costs it disk and time. */
const SOURCES_PER_LAYER = 8;
/** Unpacked, small files take whole blocks. */
const UNPACKED_GROWTH = 1.25;
const SPARE_BYTES = 4 << 20;
const CODECS: Record<Shipment['how'], string> = { kept: 'kept', copy: 'copy', whole: 'none', patch: 'vcdiff' };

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
    const layers = distinctShipments(images.flatMap((image) => image.layers)).map(
      (layer): Shipment =>
        layer.how === 'whole' && old.has(layer.diffId)
          ? { how: 'copy', diffId: layer.diffId, size: layer.size }
          : layer,
    );
    const shipments = base
      ? (await patcher.patch(layers, { base, groups: [[...old]], sourcesPerLayer: SOURCES_PER_LAYER })).shipments
      : layers;

    const listed = images.map(({ image, layers }) => ({
      image,
      layers: layers.map(({ diffId, size }): Shipment => ({ how: 'kept', diffId, size })),
    }));
    const files = [
      { name: 'images.tar', content: await hashed(tarOf(imageArchive(listed))) },
      { name: 'project.tar', content: await hashed(tarOf(request.files)) },
      { name: 'project.list', content: await hashed(memoryContent(await listOf(request.files))) },
    ];
    for (const [index, shipment] of shipments.entries()) {
      const content = await contentOf(shipment);
      if (content) files.push({ name: layerFile(index), content });
    }
    const update = await updatePlan(request, shipments, files);
    return { files, metaData: { update: JSON.stringify(update) }, shipments, compression: request.compression };
  },
};

function layerFile(index: number): string {
  return `layer-${index}`;
}

async function contentOf(shipment: Shipment): Promise<HashedContent | undefined> {
  if (shipment.how === 'patch') return hashed(fileContent(shipment.patch.path, shipment.patch.size));
  if (shipment.how !== 'whole') return undefined;
  return { ...fileContent(shipment.blob.path, shipment.size), sha256: hexOf(shipment.diffId) };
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
        ? `${entry.mode} ${(await checksumOf(entry.content.read())).sha256}`
        : 'linkTarget' in entry && entry.linkTarget;
    lines.push(`${identity ? sha256(identity).slice(0, 16) : 'd'} ${entry.name}\n`);
  }
  return lines.join('');
}

async function updatePlan(
  request: PayloadRequest,
  shipments: Shipment[],
  files: { name: string; content: HashedContent }[],
): Promise<object> {
  const { base } = request;
  const sourcesOf = (shipment: Shipment): Digest[] =>
    shipment.how === 'patch' ? shipment.patch.sources : shipment.how === 'copy' ? [shipment.diffId] : [];
  const sources = new Set(shipments.flatMap(sourcesOf));
  const kept = shipments.flatMap(({ how, diffId }) => (how === 'kept' ? [diffId] : []));
  const baseImages = (base?.images ?? []).filter(({ diffIds }) =>
    diffIds.some((id) => sources.has(id) || kept.includes(id)),
  );

  const bytesOf = async (ids: Iterable<Digest>): Promise<number> =>
    sum(await Promise.all([...ids].map((id) => sizeOf(id, shipments, base))));
  const bytesShipped = (...hows: Shipment['how'][]): number =>
    sum(shipments.map(({ how, size }) => (hows.includes(how) ? size : 0)));
  const joined = await Promise.all(
    shipments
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
    baseImages: baseImages.map(({ tag, diffIds }) => ({ tag, layers: diffIds.map(hexOf) })),
    layers: shipments.map((shipment, index) => ({
      id: hexOf(shipment.diffId),
      codec: CODECS[shipment.how],
      ...((shipment.how === 'whole' || shipment.how === 'patch') && { file: layerFile(index) }),
      ...(shipment.how === 'patch' && { sources: shipment.patch.sources.map(hexOf) }),
    })),
    space: {
      download: kibibytes(sum(files.map(({ content }) => content.size))),
      work: kibibytes((await bytesOf(sources)) + Math.max(0, ...joined) + bytesShipped('patch')),
      // Docker holds a copy of what it loads beside the unpacked files, and a copy of an image while it saves it.
      engine: kibibytes(Math.max((1 + UNPACKED_GROWTH) * bytesShipped('whole', 'patch', 'copy'), ...saved)),
      project: kibibytes(2 * UNPACKED_GROWTH * tarOf(request.files).size),
    },
  };
}

async function sizeOf(diffId: Digest, shipments: Shipment[], base: Base | undefined): Promise<number> {
  const known = shipments.find((shipment) => shipment.diffId === diffId)?.size ?? base?.sizes.get(diffId);
  return known ?? (await base?.layer(diffId))?.size ?? 0;
}
