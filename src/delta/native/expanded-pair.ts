import { settleAll } from '../../core/concurrency.ts';
import { type FileRange, type SizedFile, toSizedFile, totalSize } from '../joined-files.ts';
import { AnchorTable, getAnchorTable } from '../matcher/anchor-table.ts';
import { findLastAtOrBefore } from '../matcher/binary-search.ts';
import type { Anchors, LayerIndex } from '../matcher/layer-index.ts';
import {
  createRenameGuesser,
  listEntries,
  type PlacedEntry,
  pairEntries,
  type RangePair,
  toRangePairs,
} from '../matcher/pairing.ts';
import type { PatchRequest } from '../patch.ts';
import type { WorkerPool } from '../worker-pool.ts';
import { expandChangedStreams } from './changed-streams.ts';
import type { ExpandedStream } from './expand-files.ts';
import type { SourceStream, TargetStream } from './format.ts';

/** A target and its sources as the models see them, with changed deflate streams expanded. */
export interface ExpandedPair {
  /** The target, with each expansion in the place of its stream. */
  target: SizedFile & { anchors: Anchors };
  /** The sources, and after them a file of their expansions if there are any. */
  sources: SizedFile[];
  /** The size of the sources without that file. */
  sourceSize: number;
  table: AnchorTable;
  pairs: RangePair[];
  targetStreams: TargetStream[];
  /** Each with the `start` of its expansion in `sources`. */
  sourceStreams: (SourceStream & { start: number; length: number })[];
  /** The files on each side, in order. An executable can only be one of these. */
  targetFiles: FileRange[];
  sourceFiles: FileRange[];
  /** Gives the offset in the real target of one that is not inside an expansion. */
  toPacked(offset: number): number;
}

/** Pairs the target's files with those of the sources, and expands their changed streams. */
export async function expandPair(request: PatchRequest, pool: WorkerPool): Promise<ExpandedPair> {
  const { target, sources, scratch } = request;
  const [entries, oldEntries] = [listFilesOrWhole([target]), listFilesOrWhole(sources)];
  const paired = pairEntries(entries, oldEntries);
  const table = getAnchorTable(sources);
  const guessOld = createRenameGuesser(oldEntries, paired);
  const withOld = entries.map((entry) => ({
    entry,
    old: paired.get(entry) ?? guessOld(entry),
    isGuess: !paired.has(entry),
  }));
  const { streams, files } = await expandChangedStreams(request, withOld, table, pool);

  const sourceSize = totalSize(sources);
  const { targetStreams, targetRanges, toExpanded, toPacked } = placeTargetStreams(streams, target.size);
  const sourceStreams = placeSourceStreams(streams, sourceSize);
  const sourceRanges = [...sourceStreams.values()].flatMap(({ at, length }) => [at, length]);
  async function join(ranges: number[], isNeeded: boolean): Promise<ExpandedPair['target'] | undefined> {
    if (!isNeeded) return undefined;
    const file = await pool.run('joinRanges', { files, ranges, output: scratch.newPath() });
    return { ...file, anchors: await pool.run('sampleAnchors', file) };
  }
  const [expanded = target, expansions] = await settleAll([
    join(targetRanges, streams.length > 0),
    join(sourceRanges, sourceStreams.size > 0),
  ]);

  const pairs = toRangePairs(paired).flatMap((pair) => {
    const first = findLastAtOrBefore(targetStreams.offsets, pair.start - 1) + 1;
    const inside = streams.slice(first, findLastAtOrBefore(targetStreams.offsets, pair.end - 1) + 1);
    return splitPair(pair, inside, toExpanded, (old) => sourceStreams.get(toKey(old))?.start as number);
  });
  const wholeFiles = entries.map(({ offset, size }) => ({
    offset: toExpanded(offset),
    size: toExpanded(offset + size) - toExpanded(offset),
  }));
  const plainFiles = targetStreams.list.map(({ start, plain }) => ({ offset: start, size: plain }));
  return {
    target: { ...toSizedFile(expanded), anchors: expanded.anchors },
    sources: [...sources, ...(expansions ? [expansions] : [])].map(toSizedFile),
    sourceSize,
    table: expansions ? new AnchorTable([...sources, expansions]) : table,
    pairs,
    targetStreams: targetStreams.list,
    sourceStreams: [...sourceStreams.values()],
    targetFiles: [...wholeFiles, ...plainFiles].sort((a, b) => a.offset - b.offset),
    sourceFiles: [
      ...oldEntries,
      ...[...sourceStreams.values()].map(({ start, length }) => ({ offset: start, size: length })),
    ],
    toPacked,
  };
}

/** What is not a tar, such as a file of the project, counts as one file. */
function listFilesOrWhole(layers: LayerIndex[]): PlacedEntry[] {
  const asOneFile = (layer: LayerIndex): LayerIndex => {
    const [starts, offsets, sizes] = [Float64Array.of(0, layer.size), Float64Array.of(0), Float64Array.of(layer.size)];
    return { ...layer, files: { names: ['/'], starts, offsets, sizes } };
  };
  return listEntries(layers.map((layer) => (layer.files.names.length > 0 ? layer : asOneFile(layer))));
}

interface PlacedTargetStreams extends Pick<ExpandedPair, 'toPacked'> {
  targetStreams: { list: TargetStream[]; offsets: number[] };
  /** The offsets and lengths that make up the expanded target. */
  targetRanges: number[];
  toExpanded(offset: number): number;
}

function placeTargetStreams(streams: ExpandedStream[], size: number): PlacedTargetStreams {
  const list: TargetStream[] = [];
  const targetRanges: number[] = [];
  const [packedEnds, expandedEnds] = [[0], [0]];
  for (const { offset, packed, plain, recipe, at } of streams) {
    const packedEnd = packedEnds.at(-1) as number;
    const start = (expandedEnds.at(-1) as number) + offset - packedEnd;
    list.push({ start, plain, recipe });
    targetRanges.push(packedEnd, offset - packedEnd, at, plain + recipe);
    packedEnds.push(offset + packed);
    expandedEnds.push(start + plain + recipe);
  }
  targetRanges.push(packedEnds.at(-1) as number, size - (packedEnds.at(-1) as number));
  const translate =
    (from: number[], to: number[]) =>
    (offset: number): number => {
      const index = findLastAtOrBefore(from, offset);
      return offset - (from[index] as number) + (to[index] as number);
    };
  return {
    targetStreams: { list, offsets: streams.map(({ offset }) => offset) },
    targetRanges,
    toExpanded: translate(packedEnds, expandedEnds),
    toPacked: translate(expandedEnds, packedEnds),
  };
}

type OldStream = NonNullable<ExpandedStream['old']>;

function toKey({ offset, method }: SourceStream): string {
  return `${offset} ${method}`;
}

/** Lays the old streams out in the order of the sources, each once. */
function placeSourceStreams(streams: ExpandedStream[], start: number): Map<string, OldStream & { start: number }> {
  const placed = new Map<string, OldStream & { start: number }>();
  for (const old of streams.flatMap(({ old }) => old ?? []).sort((a, b) => a.offset - b.offset)) {
    if (placed.has(toKey(old))) continue;
    placed.set(toKey(old), { ...old, start });
    start += old.length;
  }
  return placed;
}

/** Cuts the pair of a file into those of its expansions, and those of the bytes between them. */
function splitPair(
  file: RangePair,
  streams: ExpandedStream[],
  toExpanded: (offset: number) => number,
  findExpansion: (old: OldStream) => number,
): RangePair[] {
  const pairs: RangePair[] = [];
  let { start, sourceStart } = file;
  function addPacked(end: number, sourceEnd: number): void {
    if (end <= start) return;
    pairs.push({
      start: toExpanded(start),
      end: toExpanded(end),
      sourceStart,
      sourceEnd: Math.max(sourceEnd, sourceStart),
    });
  }
  for (const { offset, packed, plain, recipe, old } of streams) {
    if (!old) continue;
    addPacked(offset, Math.min(sourceStart + offset - start, file.sourceEnd));
    const [at, from] = [toExpanded(offset), findExpansion(old)];
    pairs.push({ start: at, end: at + plain + recipe, sourceStart: from, sourceEnd: from + old.length });
    [start, sourceStart] = [offset + packed, old.offset + old.packed];
  }
  addPacked(file.end, file.sourceEnd);
  return pairs;
}
