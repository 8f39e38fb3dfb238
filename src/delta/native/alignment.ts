import { type Kernel, loadKernel } from '../kernel.ts';
import { findLastAtOrBefore } from '../matcher/binary-search.ts';
import { loadWindow, type WindowRequest } from '../matcher/matcher.ts';
import { applyDisguises, type Disguise } from './disguises.ts';
import { OWN, STORED } from './runs.ts';

/** What the aligner reckons with, in bits and in the order of `kernel/lanes.ts`. */
const COSTS = {
  equalByte: 0.125,
  firstMiss: 7,
  nextMiss: 5,
  newByte: 3.75,
  repeatedByte: 0.5,
  newRun: 2,
  stretch: 22,
  /** For each bit of the change from a distance that was used lately. */
  distanceBit: 1.75,
};
/** The kernel counts in 16ths of a bit, and keeps three bits below those for its own use. */
const PRICES = Object.values(COSTS).map((bits) => 8 * Math.round(16 * bits));

/** New bytes are judged in pieces. A shorter one is always modelled. */
const MIN_JUDGED_BYTES = 2048;
const JUDGED_BYTES = 64 * 1024;
/** Bytes that are spread more evenly than this would shrink by under 2%, and are not worth the models' time. */
const MAX_STORED_SKEW = 1.2;

/** A window to align, with the disguises that reach into it and into its sources. */
export interface AlignmentRequest extends Omit<WindowRequest, 'prices'> {
  disguises: Disguise[];
  sourceDisguises: Disguise[];
}

/** Covers a window with stretches, and marks the new bytes that do not compress as stored. Gives them as runs. */
export function alignWindow(request: AlignmentRequest): Float64Array {
  const kernel = loadKernel();
  const { starts, target, hintCount } = loadWindow(kernel, { ...request, prices: PRICES }, (offset, bytes) =>
    applyDisguises(kernel, request.sourceDisguises, offset, bytes),
  );
  applyDisguises(kernel, request.disguises, request.offset, target);
  const packedLength = starts.at(-1) as number;
  kernel.beginAlignment(packedLength, request.length, hintCount);
  let count = -1;
  while (count < 0) count = kernel.continueAlignment();
  const found = kernel.words.slice(kernel.OUTPUT / 4, kernel.OUTPUT / 4 + 3 * count);

  const windowStart = kernel.DATA + packedLength;
  const toTarget = (at: number): number => request.offset + at - windowStart;
  const runs: number[] = [];
  let at = windowStart;
  for (let word = 0; word <= found.length; word += 3) {
    const start = found[word] ?? windowStart + request.length;
    for (const [from, to] of findIncompressible(kernel, at, start))
      runs.push(toTarget(from), to - from, STORED + toTarget(from), 0);
    at = start;
    // A stretch is split where it runs from one range of the source into the next.
    for (const end = start + (found[word + 1] ?? 0); at < end; ) {
      const distance = found[word + 2] as number;
      const packed = at - distance - kernel.DATA;
      const index = findLastAtOrBefore(starts, packed);
      const range = request.ranges[index];
      const length = Math.min(end - at, (starts[index + 1] ?? Infinity) - packed);
      const from = range ? range.offset + packed - (starts[index] as number) : OWN + toTarget(at - distance);
      runs.push(toTarget(at), length, from, kernel.countUnequal(at, distance, length));
      at += length;
    }
  }
  return Float64Array.from(runs);
}

function* findIncompressible(kernel: Kernel, start: number, end: number): Iterable<[number, number]> {
  if (end - start < MIN_JUDGED_BYTES) return;
  const step = Math.ceil((end - start) / Math.ceil((end - start) / JUDGED_BYTES));
  for (let at = start; at < end; at += step) {
    const length = Math.min(step, end - at);
    if (kernel.measureSkew(at, length) <= MAX_STORED_SKEW) yield [at, at + length];
  }
}
