import { readFileSync } from 'node:fs';
import { invalidPatch } from '../errors.ts';
import type { ReadAt } from '../joined-files.ts';
import { instantiate } from '../web-assembly.ts';

/** The files that a module reads, and what takes the bytes that it gives. Those are valid only during the call. */
export interface Host {
  patch?: ReadAt;
  source?: ReadAt;
  target?: ReadAt;
  write?(bytes: Uint8Array): void;
}

/** The exports of device/decoder/wasm/decoder.c. */
interface Decoder {
  applyPatch(patchSize: number, sourceSize: number, targetSize: number, gatheredBytes: number): void;
  applyLastPart(
    patchSize: number,
    sourceSize: number,
    targetSize: number,
    offset: number,
    gatheredBytes: number,
  ): number;
  codedPosition(): number;
}

/** The exports of device/decoder/wasm/encoder.c. */
export interface Encoder {
  layout(): number;
  encodePart(sourceSize: number, storedSize: number): void;
  expansion(): number;
  expansionSizes(): number;
  inflateStream(offset: number, firstChunk: number, end: number): number;
  addRecipe(method: number, room: number): number;
  matchedBytes(): number;
  packStream(): void;
  fillUnwindTable(length: number): number;
}

/** A module's functions and its memory. */
export type Loaded<Exports> = Exports & { bytes: Buffer };

/** A WebAssembly build of the C code. Each thread has one instance, which serves one host at a time. */
class CodecModule<Exports> {
  readonly #file: URL;
  #loaded: Loaded<Exports> | undefined;
  #host: Host = {};

  constructor(file: URL) {
    this.#file = file;
  }

  use<T>(host: Host, work: (module: Loaded<Exports>) => T): T {
    this.#loaded ??= this.#load();
    this.#host = host;
    try {
      return work(this.#loaded);
    } catch (error) {
      // A call that was thrown out of leaves the module's stack where it was.
      this.#loaded = undefined;
      throw error;
    }
  }

  #load(): Loaded<Exports> {
    const host = {
      read: (file: number, offset: number, at: number, length: number): void =>
        [this.#host.patch, this.#host.source, this.#host.target][file]?.(offset, bytes.subarray(at, at + length)),
      write: (at: number, length: number): void => this.#host.write?.(bytes.subarray(at, at + length)),
      fail: (at: number): never => {
        throw invalidPatch(bytes.toString('latin1', at, bytes.indexOf(0, at)));
      },
    };
    const { memory, ...exported } = instantiate(readFileSync(this.#file), { host });
    const bytes = Buffer.from(memory.buffer);
    return { ...(exported as Exports), bytes };
  }
}

/** The decoder that devices run. */
export const decoder = new CodecModule<Decoder>(new URL('./decoder.wasm', import.meta.url));
/** The same models, built to write. */
export const encoder = new CodecModule<Encoder>(new URL('./encoder.wasm', import.meta.url));
