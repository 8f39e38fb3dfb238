import { invalidPatch } from '../errors.ts';
import { type ReadAt, totalSize, withJoinedFiles } from '../joined-files.ts';
import { loadKernel } from '../kernel.ts';
import type { PatchApplication } from '../patch.ts';
import { MAX_WINDOW } from './format.ts';
import { type InstructionSink, readPatch } from './reader.ts';

const BLOCK = 1 << 16;
const CACHED_BLOCKS = 256;

/** Rebuilds a target from the bytes of a patch, as a device will, and hands it to `write` window by window. */
export function readVcdiffPatch(
  { patch, sources, size: expected }: PatchApplication,
  write: (bytes: Uint8Array) => void,
): void {
  let size = 0;
  withJoinedFiles(sources, (read) => {
    const sink = new WindowBuilder(read, totalSize(sources), (window) => {
      size += window.length;
      if (size > expected) throw invalidPatch('it gives more bytes than the layer has');
      write(window);
    });
    readPatch(patch, totalSize(sources), sink);
  });
}

/**
 * A sink that rebuilds each window. The window and, after it, a cache of source blocks share one array, which makes
 * short copies cheap.
 */
class WindowBuilder implements InstructionSink {
  readonly #kernel = loadKernel();
  readonly #memory = this.#kernel.bytes.subarray(this.#kernel.DATA);
  readonly #cached = new Float64Array(CACHED_BLOCKS).fill(-1);
  readonly #read: ReadAt;
  readonly #sourceSize: number;
  readonly #emit: (window: Uint8Array) => void;

  constructor(read: ReadAt, sourceSize: number, emit: (window: Uint8Array) => void) {
    this.#read = read;
    this.#sourceSize = sourceSize;
    this.#emit = emit;
  }

  add(at: number, data: Uint8Array, from: number, size: number): void {
    if (size > 32) this.#memory.set(data.subarray(from, from + size), at);
    else for (let i = 0; i < size; i++) this.#memory[at + i] = data[from + i] as number;
  }

  run(at: number, byte: number, size: number): void {
    this.#memory.fill(byte, at, at + size);
  }

  copySource(at: number, offset: number, size: number): void {
    if (size >= BLOCK) {
      this.#read(offset, this.#memory.subarray(at, at + size));
      return;
    }
    for (let done = 0; done < size; ) {
      const block = Math.floor((offset + done) / BLOCK);
      const within = offset + done - block * BLOCK;
      const count = Math.min(size - done, BLOCK - within);
      const from = this.#loadBlock(block) + within;
      this.#memory.copyWithin(at + done, from, from + count);
      done += count;
    }
  }

  // A copy may overlap what it writes, and then repeats it.
  copyTarget(at: number, from: number, size: number): void {
    for (let done = 0; done < size; ) {
      const count = Math.min(size - done, at + done - from);
      this.#memory.copyWithin(at + done, from, from + count);
      done += count;
    }
  }

  endWindow(length: number, adler32: number | undefined): void {
    if (adler32 !== undefined && adler32 !== this.#kernel.adler32(this.#kernel.DATA, length)) {
      throw invalidPatch('a window does not match its checksum');
    }
    this.#emit(this.#memory.subarray(0, length));
  }

  /** Reads a block of the source into the cache unless it is there, and gives its offset in memory. */
  #loadBlock(block: number): number {
    const slot = block % CACHED_BLOCKS;
    const place = MAX_WINDOW + slot * BLOCK;
    if (this.#cached[slot] !== block) {
      this.#read(
        block * BLOCK,
        this.#memory.subarray(place, place + Math.min(BLOCK, this.#sourceSize - block * BLOCK)),
      );
      this.#cached[slot] = block;
    }
    return place;
  }
}
