import { readFileSync } from 'node:fs';

/**
 * The inner loops, built from `kernel/` to WebAssembly with SIMD. Members in capitals are the addresses and sizes of
 * `kernel/layout.ts`; the functions are described where `kernel/` defines them.
 */
export interface Kernel {
  /** The kernel's memory, as bytes. */
  bytes: Uint8Array;
  /** The same memory, as 32-bit integers. */
  words: Int32Array;
  DATA: number;
  DATA_SIZE: number;
  HINTS: number;
  MAX_HINTS: number;
  OUTPUT: number;
  PRICES: number;
  adler32(at: number, length: number): number;
  deflate(start: number, end: number): number;
  findAnchors(length: number): number;
  clearIndex(length: number): void;
  indexSource(offset: number, length: number): void;
  beginMatch(sourceLength: number, targetLength: number, hintCount: number): void;
  continueMatch(): number;
}

// Node has this global, but its types come only with those of browsers.
declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object) => { exports: { memory: { buffer: ArrayBuffer } } & Record<string, object> };
};

let loaded: Kernel | undefined;

/**
 * Gives this thread's kernel, loading it on first use. It can be shared because its users are synchronous, and none
 * leaves anything in it that the next one needs.
 */
export function loadKernel(): Kernel {
  if (loaded) return loaded;
  const binary = readFileSync(new URL('./kernel.wasm', import.meta.url));
  const { memory, ...exported } = new WebAssembly.Instance(new WebAssembly.Module(binary)).exports;
  const members = Object.entries(exported).map(([name, member]) => [name, 'value' in member ? member.value : member]);
  loaded = {
    ...Object.fromEntries(members),
    bytes: new Uint8Array(memory.buffer),
    words: new Int32Array(memory.buffer),
  };
  return loaded as Kernel;
}
