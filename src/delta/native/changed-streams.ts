import { statSync } from 'node:fs';
import { settleAll } from '../../core/concurrency.ts';
import { type SizedFile, toSizedFile, totalSize } from '../joined-files.ts';
import type { AnchorTable } from '../matcher/anchor-table.ts';
import { findLastAtOrBefore } from '../matcher/binary-search.ts';
import type { LayerIndex } from '../matcher/layer-index.ts';
import type { PlacedEntry, RangePair } from '../matcher/pairing.ts';
import type { PatchRequest } from '../patch.ts';
import type { WorkerPool } from '../worker-pool.ts';
import type { ExpandedStream } from './expand-files.ts';

const MIB = 1 << 20;
const MIN_FILE_BYTES = 128;
/** Files are handed to the threads in batches of about this many bytes. */
const BATCH_BYTES = 2 * MIB;
/** How many packed bytes of a layer are expanded though they resemble no old ones. That saves a fifth, and is slow. */
const UNRELATED_BYTES = MIB;
/** The most new plain bytes that expansions may give the models to code. */
const MAX_NEW_BYTES = 8 * MIB;
/** A stream that the target has twice stays packed, so that it ships once, unless its new part costs less even twice over. */
const RESEMBLANCE_OF_TWINS = 0.75;

/** The streams to expand, in order. Their `at` counts from the start of `files`, laid end to end. */
export interface ChangedStreams {
  streams: ExpandedStream[];
  /** The target, and then the files of expansions. */
  files: SizedFile[];
}

/** Finds and expands the deflate streams of the target that are worth it. `entries` have their earlier versions. */
export async function expandChangedStreams(
  { target, sources, scratch }: PatchRequest,
  entries: { entry: PlacedEntry; old: PlacedEntry | undefined; isGuess: boolean }[],
  table: AnchorTable,
  pool: WorkerPool,
): Promise<ChangedStreams> {
  const changed = entries.flatMap(({ entry: { offset, size }, old, isGuess }): RangePair[] => {
    if (size < MIN_FILE_BYTES || isKnown(target, table, offset, size, isGuess)) return [];
    const sourceStart = old?.offset ?? 0;
    return [{ start: offset, end: offset + size, sourceStart, sourceEnd: sourceStart + (old?.size ?? 0) }];
  });
  const batches = splitIntoBatches(changed);
  const common = { target: toSizedFile(target), sources: sources.map(toSizedFile) };
  const unrelatedBytes = Math.floor(UNRELATED_BYTES / Math.max(batches.length, 1));
  const outputs = batches.map(() => scratch.newPath());
  const results = await settleAll(
    batches.map((files, index) =>
      pool.run('expandFiles', { ...common, files, unrelatedBytes, output: outputs[index] as string }),
    ),
  );
  const files = [common.target];
  const streams = results.flatMap((found, index) => {
    if (found.length === 0) return [];
    const [path, start] = [outputs[index] as string, totalSize(files)];
    files.push({ path, size: statSync(path).size });
    return found.map(({ old, ...stream }) => ({
      ...stream,
      at: start + stream.at,
      old: old && { ...old, at: start + old.at },
    }));
  });
  return { files, streams: chooseStreams(streams, target.size) };
}

/** Says whether the sources have a file's bytes, as far as its anchors tell. Half is enough if its earlier version is not known. */
function isKnown({ anchors }: LayerIndex, table: AnchorTable, offset: number, size: number, isGuess: boolean): boolean {
  const first = findLastAtOrBefore(anchors.offsets, offset - 1) + 1;
  // An anchor's bytes may run over the file's end.
  const last = findLastAtOrBefore(anchors.offsets, offset + size - 32);
  let missing = 0;
  for (let index = first; index <= last; index++) missing += Number(table.find(anchors.hashes[index] as number) < 0);
  const count = last + 1 - first;
  return count > 0 && missing <= (isGuess ? count / 2 : 0);
}

function splitIntoBatches(files: RangePair[]): RangePair[][] {
  const batches: RangePair[][] = [];
  let room = 0;
  for (const file of files) {
    if (room <= 0) {
      batches.push([]);
      room = BATCH_BYTES;
    }
    batches.at(-1)?.push(file);
    room -= file.end - file.start;
  }
  return batches;
}

/** Keeps the streams that save the most for their time, within what the models and the format can take. */
function chooseStreams(streams: ExpandedStream[], targetSize: number): ExpandedStream[] {
  const copies = new Map<string, number>();
  for (const { identity } of streams) copies.set(identity, (copies.get(identity) ?? 0) + 1);
  let newBytes = MAX_NEW_BYTES;
  let allBytes = 16 * MIB + 16 * targetSize;
  return streams
    .filter(({ identity, resemblance }) => copies.get(identity) === 1 || resemblance >= RESEMBLANCE_OF_TWINS)
    .sort((a, b) => b.resemblance - a.resemblance)
    .filter(({ plain, recipe, resemblance, old }) => {
      const length = plain + recipe + (old?.length ?? 0);
      if ((1 - resemblance) * plain > newBytes || length > allBytes) return false;
      newBytes -= (1 - resemblance) * plain;
      allBytes -= length;
      return true;
    })
    .sort((a, b) => a.offset - b.offset);
}
