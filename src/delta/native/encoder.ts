import { appendFile } from 'node:fs/promises';
import { mapInOrder, settleAll } from '../../core/concurrency.ts';
import { sum } from '../../core/sum.ts';
import { type Chunks, readChunks } from '../../io/content.ts';
import { writeChunks } from '../../io/files.ts';
import { invalidPatch } from '../errors.ts';
import { type SizedFile, toSizedFile } from '../joined-files.ts';
import type { EncodedPatch, PatchRequest } from '../patch.ts';
import type { WorkerPool } from '../worker-pool.ts';
import { coverTarget } from './cover.ts';
import { expandPair } from './expanded-pair.ts';
import { encodeLength, FILE_HEADER } from './format.ts';
import { layOutPart } from './part-layout.ts';
import { planParts } from './part-plan.ts';
import { findPrograms } from './programs.ts';

/** The models beat any compressor on new bytes, but for a target as small as this. */
const SMALL_TARGET_BYTES = 64 << 10;

/** Writes a native patch that rebuilds the target from the sources. Its windows and parts are shared among the threads. */
export async function encodeNativePatch(request: PatchRequest, pool: WorkerPool): Promise<EncodedPatch> {
  const { scratch, progress } = request;
  const target = toSizedFile(request.target);
  const sources = request.sources.map(toSizedFile);
  const pair = await expandPair(request, pool);
  // Aligning and coding each count for half.
  const report = (half: number, bytes: number): void =>
    progress?.update(Math.floor(((half + bytes / Math.max(pair.target.size, 1)) * target.size) / 2));
  const cover = await coverTarget(pair, scratch.newPath(), pool, (bytes) => report(0, bytes));
  const programs = findPrograms(pair, cover.runs);
  const ends = planParts(pair, cover.runs, programs);
  const parts = mapInOrder(ends.entries(), pool.size + 1, async ([index, end]) => {
    const start = ends[index - 1] ?? 0;
    const layout = layOutPart(pair, cover, programs, start, end);
    const part = { layout, target: toSizedFile(pair.target), start, sources, stored: cover.stored };
    return { start, end, bytes: await pool.run('encodePart', part) };
  });

  const path = scratch.newPath();
  let { size } = await writeChunks(path, withHeader(cover.stored));
  // Each part is checked as soon as it is written, while later ones are still being coded.
  const checks: Promise<number>[] = [];
  for await (const { start, end, bytes } of parts) {
    const written = Buffer.concat([encodeLength(bytes.length), bytes]);
    await appendFile(path, written);
    const range = { target, start: pair.toPacked(start), end: pair.toPacked(end) };
    const check = pool.run('checkPart', {
      patch: { path, size: size + written.length },
      offset: size,
      sources,
      ...range,
    });
    check.catch(() => {});
    checks.push(check);
    size += written.length;
    report(1, end);
  }

  async function check(): Promise<void> {
    const [{ sha256 }, workShares] = await settleAll([pool.run('hashFileSync', target.path), settleAll(checks)]);
    if (sha256 !== request.sha256) throw invalidPatch(`it does not rebuild sha256:${request.sha256}`);
    if (sum(workShares) > 1) throw invalidPatch('it asks for more work than a device allows');
  }
  const isMostlyNew = cover.copiedBytes < pair.target.size / 2;
  const isGainInDoubt =
    isMostlyNew && (target.size <= SMALL_TARGET_BYTES || cover.stored.size > pair.target.size * 0.9);
  return { path, size, isGainInDoubt, check };
}

async function* withHeader(stored: SizedFile): Chunks {
  yield Buffer.concat([FILE_HEADER, encodeLength(stored.size)]);
  yield* readChunks(stored.path);
}
