import { mapInOrder } from '../../core/concurrency.ts';
import type { Chunks } from '../../io/content.ts';
import { writeChunks } from '../../io/files.ts';
import { invalidPatch } from '../errors.ts';
import { toSizedFile, totalSize } from '../joined-files.ts';
import { getAnchorTable } from '../matcher/anchor-table.ts';
import { pairFiles } from '../matcher/pairing.ts';
import { planWindows } from '../matcher/window-plan.ts';
import type { EncodedPatch, PatchRequest } from '../patch.ts';
import type { WorkerPool } from '../worker-pool.ts';
import { computePrices } from './cost-model.ts';
import { FILE_HEADER } from './format.ts';

/** Writes a VCDIFF patch that rebuilds the target from the sources. Its windows are encoded on the pool's threads. */
export async function encodeVcdiffPatch(request: PatchRequest, pool: WorkerPool): Promise<EncodedPatch> {
  const target = toSizedFile(request.target);
  const sources = request.sources.map(toSizedFile);
  const prices = computePrices(request.compression);
  const scope = {
    target: request.target,
    sourceSize: totalSize(sources),
    table: getAnchorTable(request.sources),
    files: pairFiles(request.target, request.sources),
    isForXdelta: true,
  };
  let copiedFromSource = 0;
  async function* encoded(): Chunks {
    yield FILE_HEADER;
    const windows = mapInOrder(planWindows(scope), 2 * pool.size + 1, (plan) =>
      pool.run('encodeWindow', { ...plan, target, sources, prices }),
    );
    for await (const window of windows) {
      copiedFromSource += window.copiedFromSource;
      request.progress?.update(window.end);
      yield window.bytes;
    }
  }
  const path = request.scratch.newPath();
  const patch = { path, size: (await writeChunks(path, encoded())).size };
  async function check(): Promise<void> {
    const rebuilt = await pool.run('applyPatch', { patch, sources, size: target.size });
    if (rebuilt.sha256 !== request.sha256) throw invalidPatch(`it does not rebuild sha256:${request.sha256}`);
  }
  return { ...patch, isGainInDoubt: copiedFromSource < target.size / 2, check };
}
