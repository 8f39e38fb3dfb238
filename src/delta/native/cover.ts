import { mapInOrder } from '../../core/concurrency.ts';
import { sum } from '../../core/sum.ts';
import { type SizedFile, toSizedFile, totalSize } from '../joined-files.ts';
import { findLastAtOrBefore } from '../matcher/binary-search.ts';
import type { Anchors } from '../matcher/layer-index.ts';
import { planWindows } from '../matcher/window-plan.ts';
import type { WorkerPool } from '../worker-pool.ts';
import { listDisguises, selectDisguises } from './disguises.ts';
import type { ExpandedPair } from './expanded-pair.ts';
import { listRuns, OWN, type Run, Runs, STORED } from './runs.ts';

/**
 * The most new bytes of a layer that are modelled, as a device decodes those slowly. Beyond them, windows that are mostly
 * new are stored, and left to the artifact's compression.
 */
const MAX_MODELLED_BYTES = 24 << 20;
/** In such a window, a shorter stretch is not worth breaking up the stored bytes. */
const MIN_STRETCH_AMONG_STORED = 512;

/** Where the bytes of an expanded target come from. What no run covers is modelled as new. */
export interface Cover {
  runs: Runs;
  stored: SizedFile;
  /** How many bytes come from the sources. */
  copiedBytes: number;
}

/** Aligns a target with its sources on the pool's threads, and writes the bytes that are to be stored to `output`. */
export async function coverTarget(
  pair: ExpandedPair,
  output: string,
  pool: WorkerPool,
  report: (bytes: number) => void,
): Promise<Cover> {
  const { sources, table } = pair;
  const target = toSizedFile(pair.target);
  const disguises = listDisguises([target], pair.targetFiles);
  const sourceDisguises = listDisguises(sources, pair.sourceFiles);
  const plans = planWindows({
    target: pair.target,
    sourceSize: totalSize(sources),
    table,
    files: pair.pairs,
    isForXdelta: false,
  });
  const windows = mapInOrder(plans, 2 * pool.size + 1, async (plan) => ({
    ...plan,
    fields: await pool.run('alignWindow', {
 ...plan, target, sources, disguises: selectDisguises(disguises, [plan]), sourceDisguises: selectDisguises(sourceDisguises, plan.ranges) }),
  }));
  const aligned = new Runs();
  const toStore = new Runs();
  let [modelledBytes, copiedBytes] = [0, 0];
  for await (const { offset, length, fields } of windows) {
    let runs = listRuns(fields);
    const copied = sum(runs.map((run) => (run.from < STORED ? run.length - run.unequal : 0)));
    if (modelledBytes > MAX_MODELLED_BYTES && copied < length / 2) runs = storeNewBytes(runs, offset, offset + length);
    modelledBytes += length - sum(runs.map((run) => run.length));
    copiedBytes += copied;
    for (const run of runs) {
      if (run.from === STORED) toStore.add({ ...run, from: run.start });
      else aligned.add(run);
    }
    report(offset + length);
  }

  const ranges = [...toStore.within(0, target.size)];
  const anchors = selectAnchors(pair.target.anchors, ranges);
  const stored = await pool.run('writeStoredBytes', { target, ranges, anchors, output });
  return { runs: merge(aligned, stored.runs), stored: { path: output, size: stored.size }, copiedBytes };
}

function storeNewBytes(runs: Run[], start: number, end: number): Run[] {
  const isKept = ({ from, length, unequal }: Run): boolean =>
    from < STORED ? length >= MIN_STRETCH_AMONG_STORED && unequal < length / 8 : from >= OWN && length >= 1 << 16;
  const all: Run[] = [];
  let at = start;
  for (const run of [...runs.filter(isKept), undefined]) {
    const length = (run?.start ?? end) - at;
    if (length > 0) all.push({ start: at, length, from: STORED, unequal: 0 });
    if (run) all.push(run);
    at += length + (run?.length ?? 0);
  }
  return all;
}

function selectAnchors({ offsets, hashes }: Anchors, ranges: Run[]): Anchors {
  const indexes: number[] = [];
  for (const { start, length } of ranges) {
    for (let index = findLastAtOrBefore(offsets, start - 1) + 1; (offsets[index] ?? Infinity) < start + length; index++)
      indexes.push(index);
  }
  return {
    offsets: Float64Array.from(indexes, (index) => offsets[index] as number),
    hashes: Int32Array.from(indexes, (index) => hashes[index] as number),
  };
}

function merge(aligned: Runs, stored: Run[]): Runs {
  if (stored.length === 0) return aligned;
  const merged = new Runs();
  let next = 0;
  for (const run of aligned.within(0, Infinity)) {
    for (; (stored[next]?.start ?? Infinity) < run.start; next++) merged.add(stored[next] as Run);
    merged.add(run);
  }
  for (const run of stored.slice(next)) merged.add(run);
  return merged;
}
