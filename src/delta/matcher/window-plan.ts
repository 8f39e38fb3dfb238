import { sum } from '../../core/sum.ts';
import type { AnchorTable } from './anchor-table.ts';
import { findLastAtOrBefore } from './binary-search.ts';
import type { LayerIndex } from './layer-index.ts';
import type { SourceRange, WindowRequest } from './matcher.ts';
import type { RangePair } from './pairing.ts';

// Decides which parts of the source each window of the target gets to see. That bounds memory for a layer of any size,
// and makes the windows independent work for threads.

/** One window of the target, with the source ranges and hints chosen for it. */
export type WindowPlan = Pick<WindowRequest, 'offset' | 'length' | 'ranges' | 'hints'>;

const MIB = 1 << 20;
const WINDOW = 8 * MIB;
/** The window size for a small layer, which would otherwise keep only one thread busy. */
const SMALL_WINDOW = 2 * MIB;
const PAGE = 4096;
/** The most bytes of the source that one window gets to see. */
const SOURCE_BUDGET = 40 * MIB;
/** How far from what is known to match the search goes on, for content that only resembles the old. */
const SURROUNDINGS = 256 * 1024;
/** How far a window's ranges may lie from their centre. xdelta3 keeps addresses in 32 bits. */
const MAX_REACH = 900 * MIB;
/**
 * At its defaults xdelta3 holds 32 blocks of the source, and reads a whole block for any copy outside them.
 * So only `SEARCHED_BLOCKS` of them are searched for short matches.
 */
const DECODER_BLOCK = 2 * MIB;
const SEARCHED_BLOCKS = 24;

/** What windows are planned with. `files` are the ranges that are known to belong together, in the target's order. */
export interface WindowScope {
  target: Pick<LayerIndex, 'anchors' | 'size'>;
  sourceSize: number;
  table: AnchorTable;
  files: RangePair[];
  /** Whether the patch must suit xdelta3, which cannot reach far and is slow to jump about. */
  isForXdelta: boolean;
}

/** Splits the target into windows, and chooses the source ranges and hints for each. */
export function* planWindows({ target, sourceSize, table, files, isForXdelta }: WindowScope): Iterable<WindowPlan> {
  const fileStarts = files.map((pair) => pair.start);
  const window = target.size > 4 * WINDOW ? WINDOW : SMALL_WINDOW;
  // An empty target still needs one window, or xdelta3 writes no file.
  for (let offset = 0; offset === 0 || offset < target.size; offset += window) {
    const end = Math.min(offset + window, target.size);
    const inWindow = files.slice(
      Math.max(findLastAtOrBefore(fileStarts, offset), 0),
      findLastAtOrBefore(fileStarts, end) + 1,
    );
    const byContent = pairContent(target, table, offset, end);
    const pairs = [...inWindow.flatMap((pair) => clip(pair, offset, end)), ...byContent];
    // With nothing better known, the same place in the source is the best guess.
    if (pairs.length === 0 || files.length === 0)
      pairs.push({ start: offset, end, sourceStart: offset, sourceEnd: end });
    const centre = isForXdelta ? (findCentre(byContent) ?? findCentre(pairs) ?? 0) : undefined;
    const ranges = chooseRanges(pairs, centre, sourceSize);
    yield { offset, length: end - offset, ranges, hints: buildHints(pairs, ranges, offset) };
  }
}

/** Cuts a file's pair down to the part inside a window. A file that changed size is taken to have done so evenly. */
function clip(pair: RangePair, start: number, end: number): RangePair[] {
  if (pair.end <= start || pair.start >= end) return [];
  const scale = (pair.sourceEnd - pair.sourceStart) / (pair.end - pair.start);
  const sourceAt = (place: number): number => pair.sourceStart + Math.round((place - pair.start) * scale);
  const [from, to] = [Math.max(pair.start, start), Math.min(pair.end, end)];
  return [{ start: from, end: to, sourceStart: sourceAt(from), sourceEnd: sourceAt(to) }];
}

/**
 * Pairs ranges that have the same anchors, whatever their files are named. Neighbours at one distance become one pair.
 */
function pairContent({ anchors }: WindowScope['target'], table: AnchorTable, start: number, end: number): RangePair[] {
  const pairs: RangePair[] = [];
  let open: RangePair | undefined;
  for (let index = findLastAtOrBefore(anchors.offsets, start - 1) + 1; (anchors.offsets[index] ?? end) < end; index++) {
    const place = anchors.offsets[index] as number;
    const source = table.find(anchors.hashes[index] as number);
    if (source < 0) continue;
    if (open && source - place === open.sourceStart - open.start && place - open.end < 4 * PAGE) {
      open.end = place;
      open.sourceEnd = source;
    } else {
      open = { start: place, end: place, sourceStart: source, sourceEnd: source };
      pairs.push(open);
    }
  }
  return pairs;
}

/** Finds the offset in the source that has half of the pairs' bytes before it. */
function findCentre(pairs: RangePair[]): number | undefined {
  const weight = ({ start, end }: RangePair): number => end - start + 256;
  let left = sum(pairs.map(weight)) / 2;
  return pairs
    .toSorted((a, b) => a.sourceStart - b.sourceStart)
    .find((pair) => {
      left -= weight(pair);
      return left <= 0;
    })?.sourceStart;
}

/**
 * Chooses the pages of the source that a window sees, within `SOURCE_BUDGET`: those of the longest pairs first, then
 * their surroundings. With a `centre`, it keeps to the bounds of xdelta3.
 */
function chooseRanges(pairs: RangePair[], centre: number | undefined, sourceSize: number): SourceRange[] {
  const weights = new Map<number, number>();
  for (const { sourceStart, sourceEnd } of pairs) {
    for (let at = sourceStart; at <= Math.min(sourceEnd, sourceSize - 1); at += DECODER_BLOCK / 4) {
      const block = Math.floor(at / DECODER_BLOCK);
      weights.set(block, (weights.get(block) ?? 0) + Math.min(sourceEnd - at, DECODER_BLOCK / 4) + 256);
    }
  }
  const busiest = [...weights].sort((a, b) => b[1] - a[1]).map(([block]) => block);
  const searched = new Set(busiest.slice(0, SEARCHED_BLOCKS));
  const first = centre === undefined ? 0 : Math.floor(Math.max(centre - MAX_REACH, 0) / PAGE);
  const last = Math.ceil(Math.min((centre ?? sourceSize) + MAX_REACH, sourceSize) / PAGE);

  const taken = new Uint8Array(Math.max(last - first, 0));
  let pagesLeft = SOURCE_BUDGET / PAGE;
  function take(from: number, to: number): void {
    const end = Math.min(Math.ceil(to / PAGE), last) - first;
    for (let page = Math.max(Math.floor(from / PAGE) - first, 0); page < end && pagesLeft > 0; page++) {
      pagesLeft -= 1 - (taken[page] as number);
      taken[page] = 1;
    }
  }
  const longestFirst = pairs.toSorted((a, b) => b.end - b.start - (a.end - a.start));
  for (const pair of longestFirst) take(pair.sourceStart - PAGE / 2, pair.sourceEnd + PAGE / 2);
  for (const pair of longestFirst) {
    const reach = Math.min(SURROUNDINGS, 16 * (pair.end - pair.start));
    take(pair.sourceStart - reach, pair.sourceEnd + reach);
  }
  if (sourceSize <= (centre === undefined ? 6 : 2) * SMALL_WINDOW) take(0, sourceSize);

  const ranges: SourceRange[] = [];
  for (let page = taken.indexOf(1); page >= 0; page = taken.indexOf(1, page + 1)) {
    const offset = (first + page) * PAGE;
    const length = Math.min(PAGE, sourceSize - offset);
    const isSearched =
      centre === undefined ||
      sourceSize <= SEARCHED_BLOCKS * DECODER_BLOCK ||
      searched.has(Math.floor(offset / DECODER_BLOCK));
    const open = ranges.at(-1);
    if (open && open.offset + open.length === offset && open.searched === isSearched) open.length += length;
    else ranges.push({ offset, length, searched: isSearched });
  }
  return ranges;
}

/** Turns the pairs that start within `ranges` into `WindowRequest.hints`. */
function buildHints(pairs: RangePair[], ranges: SourceRange[], windowStart: number): Int32Array {
  const offsets = ranges.map((range) => range.offset);
  const bytesFrom: number[] = [];
  for (let index = ranges.length - 1, bytes = 0; index >= 0; index--) {
    bytes += (ranges[index] as SourceRange).length;
    bytesFrom.push(bytes);
  }
  bytesFrom.reverse();
  const hints: number[] = [];
  for (const { start, sourceStart } of pairs.toSorted((a, b) => a.start - b.start)) {
    const index = findLastAtOrBefore(offsets, sourceStart);
    const range = ranges[index];
    if (!range || sourceStart >= range.offset + range.length) continue;
    const place = start - windowStart;
    hints.push(place, place + (bytesFrom[index] as number) - (sourceStart - range.offset));
  }
  return Int32Array.from(hints);
}
