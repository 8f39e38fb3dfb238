import { mapInOrder } from '../../core/concurrency.ts';
import type { Progress } from '../../core/logger.ts';
import type { Chunks } from '../../io/content.ts';
import type { Compression } from '../../io/decompress.ts';
import { writeChunks } from '../../io/files.ts';
import type { SizedFile } from '../joined-files.ts';
import type { LayerIndex } from '../matcher/layer-index.ts';
import { planWindows } from '../matcher/window-plan.ts';
import type { WorkerPool } from '../worker-pool.ts';
import { computePrices } from './cost-model.ts';
import { FILE_HEADER } from './format.ts';
import { invalidPatch } from './reader.ts';

/** A layer to encode as a patch, with the layers that the patch may copy from. */
export interface PatchRequest {
  target: LayerIndex;
  /** The target's SHA-256, which the patch must be seen to give. */
  sha256: string;
  /** The layers to copy from. The decoder gets them as one file, end to end. */
  sources: LayerIndex[];
  /** The compressor that follows, which decides what is worth a copy. */
  compression: Compression;
  /** The path to write the patch to. */
  output: string;
  progress?: Progress;
}

/** A patch that is written to disk but not yet checked. */
export interface EncodedPatch extends SizedFile {
  /** How many of the target's bytes come from the sources. */
  copiedFromSource: number;
  /**
   * Rebuilds the target from the written bytes and compares its digest. The patch must not be kept until this passes.
   */
  check(): Promise<void>;
}

/** Builds a layer's index on the pool's threads. */
export async function indexLayer(file: SizedFile, pool: WorkerPool): Promise<LayerIndex> {
  const sized = toSizedFile(file);
  const [anchors, files] = await Promise.all([pool.run('sampleAnchors', sized), pool.run('listFiles', sized)]);
  return { ...sized, anchors, files };
}

/** Writes a VCDIFF patch that rebuilds the target from the sources. Its windows are encoded on the pool's threads. */
export async function encodePatch(request: PatchRequest, pool: WorkerPool): Promise<EncodedPatch> {
  const target = toSizedFile(request.target);
  const sources = request.sources.map(toSizedFile);
  const prices = computePrices(request.compression);
  let copiedFromSource = 0;
  async function* encoded(): Chunks {
    yield FILE_HEADER;
    const windows = mapInOrder(planWindows(request.target, request.sources), 2 * pool.size + 1, (plan) =>
      pool.run('encodeWindow', { ...plan, target, sources, prices }),
    );
    for await (const window of windows) {
      copiedFromSource += window.copiedFromSource;
      request.progress?.update(window.end);
      yield window.bytes;
    }
  }
  const patch = { path: request.output, size: (await writeChunks(request.output, encoded())).size };
  async function check(): Promise<void> {
    const rebuilt = await pool.run('applyPatch', { patch, sources, size: target.size });
    if (rebuilt.sha256 !== request.sha256) throw invalidPatch(`it does not rebuild sha256:${request.sha256}`);
  }
  return { ...patch, copiedFromSource, check };
}

/** Keeps only the path and size, as whatever else the object holds would be copied to the thread with it. */
function toSizedFile({ path, size }: SizedFile): SizedFile {
  return { path, size };
}
