import { type SizedFile, withJoinedFiles } from '../joined-files.ts';
import { type Kernel, loadKernel } from '../kernel.ts';
import type { MatchedWindow } from '../vcdiff/writer.ts';
import { lastAtOrBefore } from './binary-search.ts';

/** A part of the source that a window may copy from. */
export interface SourceRange {
  offset: number;
  length: number;
  /** Whether to search it, or to reach it by hints alone. */
  searched: boolean;
}

export interface WindowJob {
  target: SizedFile;
  offset: number;
  length: number;
  sources: SizedFile[];
  /** In order, and apart. */
  ranges: SourceRange[];
  /** Pairs of a place in the window and its likely distance back, with the ranges laid end to end before the window. */
  hints: Int32Array;
  prices: number[];
}

/** The result lies in the kernel's memory: use it before the next call. */
export function matchWindow(job: WindowJob): MatchedWindow {
  const kernel = loadKernel();
  const starts = [0];
  for (const range of job.ranges) starts.push((starts.at(-1) as number) + range.length);
  const packedLength = starts.at(-1) as number;
  const place = (start: number, length: number): Uint8Array =>
    kernel.bytes.subarray(kernel.DATA + start, kernel.DATA + start + length);

  kernel.clearIndex(packedLength);
  withJoinedFiles(job.sources, (read) => {
    for (const [index, { offset, length, searched }] of job.ranges.entries()) {
      read(offset, place(starts[index] as number, length));
      if (searched) kernel.indexSource(starts[index] as number, length);
    }
  });
  const target = place(packedLength, job.length);
  withJoinedFiles([job.target], (read) => read(job.offset, target));
  const hints = job.hints.subarray(0, 2 * kernel.MAX_HINTS);
  kernel.words.set(hints, kernel.HINTS / 4);
  kernel.words.set(job.prices, kernel.PRICES / 4);
  kernel.beginMatch(packedLength, job.length, hints.length / 2);
  let count = -1;
  while (count < 0) count = kernel.continueMatch();

  const sourceOffset = job.ranges[0]?.offset ?? 0;
  const last = job.ranges.at(-1);
  const sourceLength = last ? last.offset + last.length - sourceOffset : 0;
  // How much further back each range really lies than it does when packed.
  const gaps = job.ranges.map(
    (range, index) => sourceLength - (range.offset - sourceOffset) - (packedLength - (starts[index] as number)),
  );
  const copies = unpackCopies(kernel, count, starts, gaps);
  return {
    target,
    adler32: kernel.adler32(kernel.DATA + packedLength, job.length),
    sourceOffset,
    sourceLength,
    copies,
  };
}

export function copiedFromSource({ copies }: MatchedWindow): number {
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
        range = lastAtOrBefore(starts, from);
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
