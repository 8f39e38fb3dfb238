import { mapInOrder } from '../../core/concurrency.ts';
import { type SizedFile, toSizedFile, totalSize } from '../joined-files.ts';
import { planWindows } from '../matcher/window-plan.ts';
import type { WorkerPool } from '../worker-pool.ts';
import { listDisguises, selectDisguises } from './disguises.ts';
import type { ExpandedPair } from './expanded-pair.ts';
import { findFarRepeats, type Range, selectAnchors } from './far-repeats.ts';
import { clipRun, listRuns, OWN, type Run, Runs, STORED } from './runs.ts';

/**
 * The most new bytes of a layer that are modelled, as a device decodes those slowly. Beyond them, ranges that are mostly
 * new are stored, and left to the artifact's compression.
 */
const MAX_MODELLED_BYTES = 12 << 20;
/** The size of the ranges for which that is decided. */
const CELL_BYTES = 64 << 10;
/** Among stored bytes, a shorter stretch is not worth the break. */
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
  const target = toSizedFile(pair.target);
  const aligned = await align(pair, pool, report);
  const kept = new Runs();
  const toStore = new Runs();
  let [at, copiedBytes] = [0, 0];
  for (const { start, length } of [...chooseStoredCells(pair, aligned), { start: target.size, length: 0 }]) {
    for (const runs of [aligned.within(at, start), storeNewBytes(aligned, start, start + length)]) {
      for (const run of runs) {
        if (run.from < STORED) copiedBytes += run.length - run.unequal;
        (isStored(run) ? toStore : kept).add(run);
      }
    }
    at = start + length;
  }
  const ranges = [...toStore.within(0, target.size)];
  const anchors = selectAnchors(pair.target.anchors, ranges);
  const stored = await pool.run('writeStoredBytes', { target, ranges, anchors, output });
  return { runs: merge(kept, stored.runs), stored: { path: output, size: stored.size }, copiedBytes };
}

async function align(pair: ExpandedPair, pool: WorkerPool, report: (bytes: number) => void): Promise<Runs> {
  const { sources, table } = pair;
  const target = toSizedFile(pair.target);
  const disguises = listDisguises([target], pair.targetFiles);
  const sourceDisguises = listDisguises(sources, pair.sourceFiles);
  const scope = { target: pair.target, sourceSize: totalSize(sources), table, files: pair.pairs, isForXdelta: false };
  const windows = mapInOrder(planWindows(scope), 2 * pool.size + 1, async (plan) => {
    const seen = {
      disguises: selectDisguises(disguises, [plan]),
      sourceDisguises: selectDisguises(sourceDisguises, plan.ranges),
    };
    return {
      end: plan.offset + plan.length,
      fields: await pool.run('alignWindow', { ...plan, ...seen, target, sources }),
    };
  });
  const runs = new Runs();
  for await (const { end, fields } of windows) {
    for (const run of listRuns(fields)) runs.add(run);
    report(end);
  }
  return runs;
}

function isStored({ from }: Run): boolean {
  return from >= STORED && from < OWN;
}

function isWorthBreak({ from, length, unequal }: Run): boolean {
  const isOld = from < STORED && length >= MIN_STRETCH_AMONG_STORED;
  return (isOld || (from >= OWN && length >= CELL_BYTES / 2)) && unequal < length / 8;
}

/** Chooses the mostly new ranges that are stored: those that the target repeats far apart, and those that are too many. */
function chooseStoredCells({ target }: ExpandedPair, runs: Runs): Range[] {
  const cells: (Range & { modelled: number })[] = [];
  for (let start = 0; start < target.size; start += CELL_BYTES) {
    const length = Math.min(CELL_BYTES, target.size - start);
    let [old, modelled, stored] = [0, length, 0];
    for (const run of runs.within(start, start + length)) {
      if (isWorthBreak(run) || run.from < STORED) old += run.length - run.unequal;
      if (isStored(run)) stored += run.length;
      modelled -= run.length - run.unequal;
    }
    if (old < length / 2 && modelled + stored > length / 4) cells.push({ start, length, modelled });
  }
  const repeated = findFarRepeats(target.anchors, cells);
  let room = MAX_MODELLED_BYTES;
  return cells.filter((cell) => {
    if (!repeated.has(cell)) room -= cell.modelled;
    return repeated.has(cell) || room < 0;
  });
}

function* storeNewBytes(runs: Runs, start: number, end: number): Iterable<Run> {
  const all = { start, length: end - start, from: STORED + start, unequal: 0 };
  let at = start;
  for (const run of runs.within(start, end)) {
    if (!isWorthBreak(run)) continue;
    if (run.start > at) yield clipRun(all, at, run.start);
    yield run;
    at = run.start + run.length;
  }
  if (end > at) yield clipRun(all, at, end);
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
