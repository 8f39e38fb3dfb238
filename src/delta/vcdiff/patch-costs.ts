import { deflateRawSync } from 'node:zlib';
import type { SizedFile } from '../joined-files.ts';
import { type InstructionSink, readPatch } from './reader.ts';

/** About what an instruction comes to once a patch is compressed. */
const INSTRUCTION_BYTES = 1;
const SAMPLE_BYTES = 1 << 16;

/**
 * Estimates what each range of a patch's target costs after compression: its instructions, and its new bytes at the
 * rate that a sample of them compresses. Range `i` ends at `ends[i]`.
 */
export function measureVcdiffCosts({ patch, ends }: { patch: SizedFile; ends: Float64Array }): Float64Array {
  const costs = new Float64Array(ends.length);
  const sample = Buffer.alloc(SAMPLE_BYTES);
  let [windowStart, range, sampled, added] = [0, 0, 0, 0];

  function closeRange(): void {
    const rate = sampled > 64 ? deflateRawSync(sample.subarray(0, sampled), { level: 1 }).length / sampled : 1;
    costs[range] = (costs[range] as number) + added * Math.min(rate, 1);
    [sampled, added] = [0, 0];
  }
  function moveTo(at: number): void {
    for (; range < ends.length - 1 && windowStart + at >= (ends[range] as number); range++) closeRange();
  }
  function instruction(at: number): void {
    moveTo(at);
    costs[range] = (costs[range] as number) + INSTRUCTION_BYTES;
  }
  const sink: InstructionSink = {
    add(at, data, from, size) {
      instruction(at);
      for (let done = 0; done < size; ) {
        moveTo(at + done);
        const room = range < ends.length - 1 ? (ends[range] as number) - windowStart - at - done : Infinity;
        const count = Math.min(size - done, room);
        const taken = Math.min(count, SAMPLE_BYTES - sampled);
        sample.set(data.subarray(from + done, from + done + taken), sampled);
        sampled += taken;
        added += count;
        done += count;
      }
    },
    run: instruction,
    copySource: instruction,
    copyTarget: instruction,
    endWindow(length) {
      windowStart += length;
    },
  };
  readPatch(patch, Infinity, sink);
  closeRange();
  return costs;
}
