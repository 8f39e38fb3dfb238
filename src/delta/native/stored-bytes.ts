import { copyRange, countEqualBytes, type SizedFile, withJoinedFiles, withNewFile } from '../joined-files.ts';
import { findLastAtOrBefore } from '../matcher/binary-search.ts';
import type { Anchors } from '../matcher/layer-index.ts';
import { type Run, STORED } from './runs.ts';

/** The ranges of a target that ship as they are, in order. */
export interface StoreRequest {
  target: SizedFile;
  ranges: { start: number; length: number }[];
  /** The target's anchors within them. */
  anchors: Anchors;
  output: string;
}

/** A shorter repeat is stored again. */
const MIN_REPEAT_BYTES = 256;
/** How far before an anchor a repeat is sought. */
const LOOK_BACK_BYTES = 8192;

/** Writes the stored bytes of a patch, and gives the runs that they serve. What is repeated is written once. */
export function writeStoredBytes({ target, ranges, anchors, output }: StoreRequest): { runs: Run[]; size: number } {
  const runs: Run[] = [];
  /** The runs whose bytes were written, and their starts. */
  const written: Run[] = [];
  const writtenStarts: number[] = [];
  const firstPlaces = new Map<number, number>();
  let size = 0;
  withJoinedFiles([target], (read) =>
    withNewFile(output, (descriptor) => {
      function store(start: number, end: number): void {
        if (end <= start) return;
        const run = { start, length: end - start, from: STORED + size, unequal: 0 };
        copyRange(read, start, run.length, descriptor);
        size += run.length;
        runs.push(run);
        written.push(run);
        writtenStarts.push(start);
      }
      function countEqualBefore(place: number, earlier: number, limit: number): number {
        const [ours, theirs] = [Buffer.allocUnsafe(limit), Buffer.allocUnsafe(limit)];
        read(place - limit, ours);
        read(earlier - limit, theirs);
        return limit - 1 - ours.findLastIndex((byte, at) => byte !== theirs[at]);
      }

      let anchor = 0;
      for (const range of ranges) {
        const end = range.start + range.length;
        let at = range.start;
        for (; (anchors.offsets[anchor] ?? end) < end; anchor++) {
          const [place, hash] = [anchors.offsets[anchor] as number, anchors.hashes[anchor] as number];
          if (place < at) continue;
          const earlier = firstPlaces.get(hash);
          if (earlier === undefined) firstPlaces.set(hash, place);
          if (earlier === undefined) continue;
          const isPending = earlier >= at;
          const holder = isPending
            ? { start: at, length: place - at }
            : written[findLastAtOrBefore(writtenStarts, earlier)];
          if (!holder || earlier >= holder.start + holder.length) continue;
          const after = countEqualBytes(
            read,
            place,
            read,
            earlier,
            Math.min(end - place, holder.start + holder.length - earlier),
          );
          if (after < MIN_REPEAT_BYTES) continue;
          const room = Math.min(
            isPending ? place - earlier - after : place - at,
            earlier - holder.start,
            LOOK_BACK_BYTES,
          );
          const before = countEqualBefore(place, earlier, room);
          store(at, place - before);
          const { start, from } = (isPending ? written.at(-1) : holder) as Run;
          runs.push({
            start: place - before,
            length: before + after,
            from: from + earlier - before - start,
            unequal: 0,
          });
          at = place + after;
        }
        store(at, end);
      }
    }),
  );
  return { runs, size };
}
