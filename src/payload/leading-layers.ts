import { settleAll } from '../core/concurrency.ts';
import type { Digest, Layer } from '../image/image.ts';
import type { Base } from './base.ts';
import type { LayerTransfer } from './layer-transfer.ts';
import type { ShippedImage } from './update-module.ts';

/** An image, and how each of its layers reaches the device. */
export interface ImageTransfer {
  image: ShippedImage;
  /** One for each distinct layer. */
  layers: LayerTransfer[];
}

/**
 * Decides which layers must ship, and fetches those. Docker can load an image without the leading layers that it
 * already has under another: one of the base, or one that comes earlier in `images`.
 */
export function leaveOutLeadingLayers(images: ShippedImage[], base: Base | undefined): Promise<ImageTransfer[]> {
  const present: Digest[][] = base?.images.map((image) => image.diffIds) ?? [];
  async function transfer(layer: Layer, isNeeded: boolean): Promise<LayerTransfer> {
    const { diffId } = layer;
    if (!isNeeded) return { how: 'kept', diffId, size: base?.sizes.get(diffId) ?? (await layer.load()).size };
    const blob = await layer.load();
    return { how: 'whole', diffId, size: blob.size, blob };
  }
  return settleAll(
    images.map(async (image) => {
      const diffIds = image.layers.map((layer) => layer.diffId);
      const needed = diffIds.slice(Math.max(0, ...present.map((other) => sharedPrefixLength(diffIds, other))));
      present.push(diffIds);
      const distinct = image.layers.filter((layer, index) => diffIds.indexOf(layer.diffId) === index);
      return {
        image,
        layers: await settleAll(distinct.map((layer) => transfer(layer, needed.includes(layer.diffId)))),
      };
    }),
  );
}

/** Lists a layer that several images share only once, with the transfer that carries its bytes. */
export function distinctTransfers(transfers: LayerTransfer[]): LayerTransfer[] {
  const distinct = new Map<Digest, LayerTransfer>();
  for (const transfer of transfers) {
    if (transfer.how !== 'kept' || !distinct.has(transfer.diffId)) distinct.set(transfer.diffId, transfer);
  }
  return [...distinct.values()];
}

function sharedPrefixLength(a: Digest[], b: Digest[]): number {
  const first = a.findIndex((diffId, index) => diffId !== b[index]);
  return first < 0 ? a.length : first;
}
