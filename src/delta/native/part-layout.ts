import { findLastAtOrBefore } from '../matcher/binary-search.ts';
import type { Cover } from './cover.ts';
import type { ExpandedPair } from './expanded-pair.ts';
import {
  MAX_EXPANSION,
  MAX_OWN_DISTANCE,
  MAX_STREAMS,
  MAX_STRETCHES,
  MIN_OWN_DISTANCE,
  type PartLayout,
  type Program,
} from './format.ts';
import { findSourceStreams } from './part-plan.ts';
import { clipRun, OWN, type Run, STORED } from './runs.ts';

/** A stream is not expanded for a few of its bytes, as that takes the device time. */
const MAX_EXPANDED_PER_BYTE = 64;

/**
 * Lays out the part from `start` to `end` of an expanded target. A run that the format cannot hold there is left out, and
 * its bytes count as new.
 */
export function layOutPart(
  pair: ExpandedPair,
  cover: Cover,
  programs: Program[],
  start: number,
  end: number,
): PartLayout {
  const { sourceSize } = pair;
  const runs = [...cover.runs.within(start, end)];
  const sourceStarts = pair.sourceStreams.map((stream) => stream.start);
  const used = chooseSourceStreams(pair, runs, sourceStarts);
  /** Where each stream's expansion lies among the part's old bytes. */
  const placed = new Map<number, number>();
  let ownStart = sourceSize + cover.stored.size;
  for (const index of used) {
    placed.set(index, ownStart);
    ownStart += pair.sourceStreams[index]?.length ?? 0;
  }
  function toOldOffset(from: number): number | undefined {
    if (from >= OWN) return ownStart + from - OWN - start;
    if (from >= STORED) return sourceSize + from - STORED;
    if (from < sourceSize) return from;
    const index = findLastAtOrBefore(sourceStarts, from);
    const at = placed.get(index);
    return at === undefined ? undefined : at + from - (sourceStarts[index] as number);
  }
  /** Cuts a run into those that lie in one origin each. */
  function split(run: Run): Run[] {
    const startOf = (from: number): number => run.start + from - run.from;
    if (run.from >= OWN) {
      const distance = run.start - (run.from - OWN);
      const isAllowed = distance >= MIN_OWN_DISTANCE && distance <= MAX_OWN_DISTANCE;
      return isAllowed ? [clipRun(run, start + distance, end)] : [];
    }
    const bounds = findSourceStreams(sourceStarts, run.from, run.length).map((index) =>
      startOf(sourceStarts[index] as number),
    );
    return [run.start, ...bounds].map((first, index) => clipRun(run, first, bounds[index] ?? end));
  }

  const stretches: number[] = [];
  for (const run of runs.flatMap(split)) {
    const from = toOldOffset(run.from);
    if (run.length > 0 && from !== undefined) stretches.push(run.start - start, run.length, from);
  }
  return {
    length: end - start,
    sourceStreams: used.flatMap((index) => pair.sourceStreams[index] ?? []),
    targetStreams: pair.targetStreams
      .filter((stream) => stream.start >= start && stream.start < end)
      .map((stream) => ({ ...stream, start: stream.start - start })),
    programs: programs.flatMap((program) => {
      const first = Math.max(program.start, start);
      const length = Math.min(program.start + program.length, end) - first;
      const oldFrom = toOldOffset(program.oldFrom);
      if (length <= 0 || oldFrom === undefined) return [];
      return { ...program, start: first - start, length, skipped: first - program.start, oldFrom };
    }),
    stretches: Float64Array.from(stretches.slice(0, 3 * MAX_STRETCHES)),
  };
}

/** Gives the indexes of the source streams that serve the most bytes and fit into a part, in order. */
function chooseSourceStreams(pair: ExpandedPair, runs: Run[], sourceStarts: number[]): number[] {
  const served = new Map<number, number>();
  for (const { from, length } of runs) {
    for (const index of findSourceStreams(sourceStarts, from, length))
      served.set(index, (served.get(index) ?? 0) + length);
  }
  let room = MAX_EXPANSION;
  const fits = (index: number): boolean => {
    const length = pair.sourceStreams[index]?.length ?? 0;
    if (length > room || length > MAX_EXPANDED_PER_BYTE * (served.get(index) ?? 0)) return false;
    room -= length;
    return true;
  };
  const busiest = [...served].sort((a, b) => b[1] - a[1]).map(([index]) => index);
  return busiest
    .filter(fits)
    .slice(0, MAX_STREAMS)
    .sort((a, b) => a - b);
}
