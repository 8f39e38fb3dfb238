import { settleAll } from '../core/in-order.ts';
import type { Digest, Layer } from '../image/image.ts';
import type { Base } from './base.ts';
import type { LayerTransfer } from './layer-transfer.ts';
import type { ShippedImage } from './update-module.ts';

export interface ImageTransfer {
  image: ShippedImage;
  /** One for each distinct layer. */
  layers: LayerTransfer[];
}

/**
 * Docker loads an image without the leading layers that it has under another image. This finds them, for images loaded
 * in order, and fetches only the rest.
 */
export function leaveOutLeadingLayers(images: ShippedImage[], base: Base | undefined): Promise<ImageTransfer[]> {
  const present: Digest[][] = base?.images.map((image) => image.diffIds) ?? [];
  async function ship(layer: Layer, isNeeded: boolean): Promise<LayerTransfer> {
    const { diffId } = layer;
    if (!isNeeded) return { how: 'kept', diffId, size: base?.sizes.get(diffId) ?? (await layer.load()).size };
    const blob = await layer.load();
    return { how: 'whole', diffId, size: blob.size, blob };
  }
  return settleAll(
    images.map(async (image) => {
      const diffIds = image.layers.map((layer) => layer.diffId);
      const needed = diffIds.slice(Math.max(0, ...present.map((other) => sharedPrefix(diffIds, other))));
      present.push(diffIds);
      const distinct = image.layers.filter((layer, index) => diffIds.indexOf(layer.diffId) === index);
      return { image, layers: await settleAll(distinct.map((layer) => ship(layer, needed.includes(layer.diffId)))) };
    }),
  );
}

/** A layer that several images have is listed once, by the way that it travels. */
export function distinctTransfers(transfers: LayerTransfer[]): LayerTransfer[] {
  const distinct = new Map<Digest, LayerTransfer>();
  for (const transfer of transfers) {
    if (transfer.how !== 'kept' || !distinct.has(transfer.diffId)) distinct.set(transfer.diffId, transfer);
  }
  return [...distinct.values()];
}

function sharedPrefix(a: Digest[], b: Digest[]): number {
  const first = a.findIndex((diffId, index) => diffId !== b[index]);
  return first < 0 ? a.length : first;
}
