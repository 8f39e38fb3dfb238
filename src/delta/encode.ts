import type { Codec } from './codec.ts';
import { type SizedFile, toSizedFile } from './joined-files.ts';
import type { LayerIndex } from './matcher/layer-index.ts';
import { encodeNativePatch } from './native/encoder.ts';
import type { EncodedPatch, PatchRequest } from './patch.ts';
import { encodeVcdiffPatch } from './vcdiff/encoder.ts';
import type { WorkerPool } from './worker-pool.ts';

/** Builds a layer's index on the pool's threads. */
export async function indexLayer(file: SizedFile, pool: WorkerPool): Promise<LayerIndex> {
  const sized = toSizedFile(file);
  const [anchors, files] = await Promise.all([pool.run('sampleAnchors', sized), pool.run('listFiles', sized)]);
  return { ...sized, anchors, files };
}

/** Writes a patch that rebuilds the target from the sources. Its bytes do not depend on the pool's size. */
export function encodePatch(codec: Codec, request: PatchRequest, pool: WorkerPool): Promise<EncodedPatch> {
  return (codec === 'native' ? encodeNativePatch : encodeVcdiffPatch)(request, pool);
}
