import { type SizedFile, withJoinedFiles } from '../joined-files.ts';
import { type Kernel, loadKernel } from '../kernel.ts';
import { findLastAtOrBefore } from './binary-search.ts';

/** A part of the source that a window may copy from. */
export interface SourceRange {
  offset: number;
  length: number;
  /** Whether the range is indexed for searching. If not, only hints lead to it. */
  searched: boolean;
}

/** One window of a target to match, with the parts of the sources that it may copy from. */
export interface WindowRequest {
  target: SizedFile;
  offset: number;
  length: number;
  sources: SizedFile[];
  /** The ranges of the joined sources, in order and without overlap. */
  ranges: SourceRange[];
  /**
   * Pairs of an offset in the window and the likely distance back to its match, with the ranges laid end to end before
   * the window.
   */
  hints: Int32Array;
  /** The cost model of the codec, in the order of `kernel/prices.ts`. */
  prices: number[];
}

/** One window of the target, as copies with new bytes between them. It does not depend on any codec. */
export interface MatchedWindow {
  target: Uint8Array;
  adler32: number;
  /** The range of the source that the copies lie in. */
  sourceOffset: number;
  sourceLength: number;
  /**
   * Triples of start, length and distance back, in order. Distances count as if the source range lay directly before
   * the window.
   */
  copies: Int32Array;
}

/**
 * Finds the cheapest copies that rebuild one window. The result's `target` lies in the kernel's memory, so use it
 * before the kernel is used again.
 */
export function matchWindow(request: WindowRequest): MatchedWindow {
  const kernel = loadKernel();
  const { starts, target, hintCount } = loadWindow(kernel, request);
  const packedLength = starts.at(-1) as number;
  kernel.beginMatch(packedLength, request.length, hintCount);
  let count = -1;
  while (count < 0) count = kernel.continueMatch();

  const sourceOffset = request.ranges[0]?.offset ?? 0;
  const last = request.ranges.at(-1);
  const sourceLength = last ? last.offset + last.length - sourceOffset : 0;
  // How much further back each range really lies than it does when packed.
  const gaps = request.ranges.map(
    (range, index) => sourceLength - (range.offset - sourceOffset) - (packedLength - (starts[index] as number)),
  );
  const copies = unpackCopies(kernel, count, starts, gaps);
  return {
    target,
    adler32: kernel.adler32(kernel.DATA + packedLength, request.length),
    sourceOffset,
    sourceLength,
    copies,
  };
}

/**
 * Puts a window, its source ranges, hints and prices into the kernel. `starts` are where the ranges lie in its data, and
 * lastly the window. `prepareSource` may change each range before it is indexed.
 */
export function loadWindow(
  kernel: Kernel,
  request: WindowRequest,
  prepareSource?: (offset: number, bytes: Uint8Array) => void,
): { starts: number[]; target: Uint8Array; hintCount: number } {
  const starts = [0];
  for (const range of request.ranges) starts.push((starts.at(-1) as number) + range.length);
  const packedLength = starts.at(-1) as number;
  const place = (start: number, length: number): Uint8Array =>
    kernel.bytes.subarray(kernel.DATA + start, kernel.DATA + start + length);

  kernel.clearIndex(packedLength);
  withJoinedFiles(request.sources, (read) => {
    for (const [index, { offset, length, searched }] of request.ranges.entries()) {
      read(offset, place(starts[index] as number, length));
      prepareSource?.(offset, place(starts[index] as number, length));
      if (searched) kernel.indexSource(starts[index] as number, length);
    }
  });
  const target = place(packedLength, request.length);
  withJoinedFiles([request.target], (read) => read(request.offset, target));
  const hints = request.hints.subarray(0, 2 * kernel.MAX_HINTS);
  kernel.words.set(hints, kernel.HINTS / 4);
  kernel.words.set(request.prices, kernel.PRICES / 4);
  return { starts, target, hintCount: hints.length / 2 };
}

/** Counts the bytes of a window that are copied from the source, not from the window itself. */
export function countSourceBytes({ copies }: MatchedWindow): number {
  let bytes = 0;
  for (let at = 0; at < copies.length; at += 3) {
    if ((copies[at + 2] as number) > (copies[at] as number)) bytes += copies[at + 1] as number;
  }
  return bytes;
}

/** Turns the kernel's copies into ones from the real source, splitting any that runs from one range into the next. */
function unpackCopies(kernel: Kernel, count: number, starts: number[], gaps: number[]): Int32Array {
  const { words } = kernel;
  const packedLength = starts.at(-1) as number;
  let copies = new Int32Array(count * 3 + 3);
  let used = 0;
  let range = 0;
  for (let word = kernel.OUTPUT / 4, last = word + count * 3; word < last; word += 3) {
    let start = (words[word] as number) - kernel.DATA;
    const end = start + (words[word + 1] as number);
    const distance = words[word + 2] as number;
    while (start < end) {
      const from = start - distance;
      const isOwn = from >= packedLength;
      if (!isOwn && (from < (starts[range] as number) || from >= (starts[range + 1] as number))) {
        range = findLastAtOrBefore(starts, from);
      }
      const length = isOwn ? end - start : Math.min(end - start, (starts[range + 1] as number) - from);
      if (used === copies.length) {
        const grown = new Int32Array(2 * used);
        grown.set(copies);
        copies = grown;
      }
      copies[used++] = start - packedLength;
      copies[used++] = length;
      copies[used++] = isOwn ? distance : distance + (gaps[range] as number);
      start += length;
    }
  }
  return copies.subarray(0, used);
}
