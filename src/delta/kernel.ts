import { readFileSync } from 'node:fs';
import { instantiate } from './web-assembly.ts';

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
  beginAlignment(sourceLength: number, targetLength: number, hintCount: number): void;
  continueAlignment(): number;
  clearX86Distances(at: number, length: number): void;
  clearArm64Distances(at: number, length: number): void;
  clearArmDistances(at: number, length: number): void;
  clearThumbDistances(at: number, length: number): void;
  subtractEntries(at: number, length: number, entryBytes: number): void;
  findSignatures(length: number): number;
  measureSkew(at: number, length: number): number;
  countUnequal(at: number, distance: number, length: number): number;
  measureResemblance(sourceLength: number, targetLength: number): number;
}

let loaded: Kernel | undefined;

/**
 * Gives this thread's kernel, loading it on first use. It can be shared because its users are synchronous, and none
 * leaves anything in it that the next one needs.
 */
export function loadKernel(): Kernel {
  if (loaded) return loaded;
  const binary = readFileSync(new URL('./kernel.wasm', import.meta.url));
  const { memory, ...exported } = instantiate(binary);
  const members = Object.entries(exported).map(([name, member]) => [name, 'value' in member ? member.value : member]);
  loaded = {
    ...Object.fromEntries(members),
    bytes: new Uint8Array(memory.buffer),
    words: new Int32Array(memory.buffer),
  };
  return loaded as Kernel;
}
