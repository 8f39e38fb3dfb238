import { AnchorTable } from '../matcher/anchor-table.ts';
import { findLastAtOrBefore } from '../matcher/binary-search.ts';
import type { Anchors } from '../matcher/layer-index.ts';

/** A range of the target. */
export interface Range {
  start: number;
  length: number;
}

/** The models catch a nearer repeat by themselves. */
const MIN_DISTANCE = 2 << 20;

/** Gives the anchors that lie in some ranges, which are in order. */
export function selectAnchors({ offsets, hashes }: Anchors, ranges: Range[]): Anchors {
  const spans = ranges.map(({ start, length }) =>
    [start, start + length].map((at) => findLastAtOrBefore(offsets, at - 1) + 1),
  );
  const count = spans.reduce((sum, [first = 0, end = 0]) => sum + end - first, 0);
  const selected = { offsets: new Float64Array(count), hashes: new Int32Array(count) };
  let at = 0;
  for (const [first = 0, end = 0] of spans) {
    selected.offsets.set(offsets.subarray(first, end), at);
    selected.hashes.set(hashes.subarray(first, end), at);
    at += end - first;
  }
  return selected;
}

/** Finds those of some ranges of new bytes that repeat others far before them, and those others. */
export function findFarRepeats<T extends Range>(anchors: Anchors, ranges: T[]): Set<T> {
  const table = new AnchorTable([{ anchors: selectAnchors(anchors, ranges), size: 0 }]);
  const starts = ranges.map(({ start }) => start);
  const repeated = new Set<T>();
  for (const range of ranges) {
    const { hashes } = selectAnchors(anchors, [range]);
    const firsts = Array.from(hashes, (hash) => table.find(hash)).filter((first) => first < range.start - MIN_DISTANCE);
    if (firsts.length <= (3 * hashes.length) / 4) continue;
    repeated.add(range);
    for (const first of firsts) repeated.add(ranges[findLastAtOrBefore(starts, first)] as T);
  }
  return repeated;
}
