import { sum } from '../../core/sum.ts';
import { findLastAtOrBefore } from '../matcher/binary-search.ts';
import type { ExpandedPair } from './expanded-pair.ts';
import { MAX_EXPANSION, MAX_PART_BYTES, MAX_PROGRAMS, MAX_STREAMS, MAX_STRETCHES, type Program } from './format.ts';
import { type Runs, STORED } from './runs.ts';

// Each part learns its models anew, which costs bytes, and gives a thread something to do. The cuts depend on nothing but
// the content.

/** Work is counted in the time of one new byte. */
const WORK = { unequalByte: 1.5, stretch: 12, copiedByte: 1 / 200, expandedByte: 1 / 6 };
/** The work from which a part ends at the next chance. */
const PART_WORK = 1.2e6;
/** A program's addresses are guessed best within one part, so it is cut only beyond this much work for each byte of the target. */
const PROGRAM_WORK_PER_BYTE = 1 / 20;
/** A part may end at every multiple of this, unless that is inside an expansion. */
const STEP = 256 << 10;

/** The smallest range that goes into one part as a whole. */
interface Slice {
  start: number;
  end: number;
  work: number;
  stretches: number;
  /** The indexes of the source streams that it uses. */
  sourceStreams: Set<number>;
}

/** Gives the indexes of the source streams whose expansions a range of the expanded sources reaches into. */
export function findSourceStreams(starts: number[], from: number, length: number): number[] {
  if (from >= STORED) return [];
  const first = Math.max(findLastAtOrBefore(starts, from), 0);
  return Array.from({ length: findLastAtOrBefore(starts, from + length - 1) + 1 - first }, (_, index) => first + index);
}

/** Cuts an expanded target into parts, and gives the end of each. */
export function planParts(pair: ExpandedPair, runs: Runs, programs: Program[]): number[] {
  const slices = measureSlices(pair, runs, programs);
  const total = sum(slices.map(({ work }) => work));
  const wanted = total / Math.max(Math.round(total / PART_WORK), 1);
  const programWork = Math.max(wanted, PROGRAM_WORK_PER_BYTE * pair.target.size);
  const programStarts = programs.map(({ start }) => start);
  const streamStarts = pair.targetStreams.map(({ start }) => start);
  const countBetween = (starts: number[], from: number, to: number): number =>
    findLastAtOrBefore(starts, to - 1) - findLastAtOrBefore(starts, from - 1);

  const ends: number[] = [];
  let part = { start: 0, work: 0, stretches: 0, expanded: 0, sourceStreams: new Set<number>() };
  let workLeft = total;
  for (const { start, end, work, stretches, sourceStreams } of slices) {
    const measureAdded = (): number =>
      sum(
        [...sourceStreams].map((index) =>
          part.sourceStreams.has(index) ? 0 : (pair.sourceStreams[index]?.length ?? 0),
        ),
      );
    const program = programs[findLastAtOrBefore(programStarts, start - 1)];
    const isInProgram = program !== undefined && start < program.start + program.length;
    const isDone = part.work >= (isInProgram ? programWork : wanted) && workLeft >= wanted / 4;
    const isFull =
      end - part.start > MAX_PART_BYTES ||
      part.stretches + stretches > MAX_STRETCHES ||
      part.expanded + measureAdded() > MAX_EXPANSION ||
      part.sourceStreams.size + sourceStreams.size > MAX_STREAMS ||
      countBetween(streamStarts, part.start, end) > MAX_STREAMS ||
      countBetween(programStarts, part.start, end) >= MAX_PROGRAMS;
    if (start > part.start && (isDone || isFull)) {
      ends.push(start);
      part = { start, work: 0, stretches: 0, expanded: 0, sourceStreams: new Set() };
    }
    part.work += work;
    part.stretches += stretches;
    part.expanded += measureAdded();
    for (const index of sourceStreams) part.sourceStreams.add(index);
    workLeft -= work;
  }
  return slices.length > 0 ? [...ends, pair.target.size] : [];
}

function measureSlices(pair: ExpandedPair, runs: Runs, programs: Program[]): Slice[] {
  const { targetStreams, target } = pair;
  const streamStarts = targetStreams.map(({ start }) => start);
  const sourceStarts = pair.sourceStreams.map(({ start }) => start);
  const findStream = (offset: number): { end: number; length: number } => {
    const { start = 0, plain = 0, recipe = 0 } = targetStreams[findLastAtOrBefore(streamStarts, offset - 1)] ?? {};
    return { end: start + plain + recipe, length: plain + recipe };
  };
  const cuts = new Set([
    ...Array.from({ length: Math.ceil(target.size / STEP) }, (_, index) => index * STEP),
    ...targetStreams.map(({ start, plain, recipe }) => start + plain + recipe),
    ...programs.flatMap(({ start, length }) => [start, start + length]),
    target.size,
  ]);
  const sorted = [...cuts].filter((offset) => findStream(offset).end <= offset).sort((a, b) => a - b);
  return sorted.slice(1).map((end, index) => {
    const start = sorted[index] as number;
    const stream = findStream(end);
    const work = end - start + (stream.end === end ? WORK.expandedByte * stream.length : 0);
    const slice = { start, end, work, stretches: 0, sourceStreams: new Set<number>() };
    for (const { from, length, unequal } of runs.within(start, end)) {
      const streams = findSourceStreams(sourceStarts, from, length);
      slice.work += WORK.stretch + WORK.unequalByte * unequal + (WORK.copiedByte - 1) * length;
      slice.stretches += 1 + streams.length;
      for (const each of streams) slice.sourceStreams.add(each);
    }
    return slice;
  });
}
