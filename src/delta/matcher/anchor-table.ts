import type { LayerIndex } from './survey.ts';

/** Finds where content lies in some layers laid end to end, by the hash of an anchor. */
export class AnchorTable {
  readonly #hashes: Int32Array;
  readonly #offsets: Float64Array;
  readonly #shift: number;

  constructor(sources: readonly LayerIndex[]) {
    const count = sources.reduce((sum, source) => sum + source.anchors.hashes.length, 0);
    this.#shift = Math.clz32(Math.ceil(count * 1.4) + 16);
    this.#hashes = new Int32Array(2 ** (32 - this.#shift));
    this.#offsets = new Float64Array(this.#hashes.length);
    let start = 0;
    for (const { anchors, size } of sources) {
      for (let index = 0; index < anchors.hashes.length; index++) {
        const hash = anchors.hashes[index] as number;
        const slot = this.#slotOf(hash);
        if (this.#hashes[slot] === hash) continue;
        this.#hashes[slot] = hash;
        this.#offsets[slot] = start + (anchors.offsets[index] as number);
      }
      start += size;
    }
  }

  /** The first place with that content, or -1. */
  find(hash: number): number {
    const slot = this.#slotOf(hash);
    return this.#hashes[slot] === hash ? (this.#offsets[slot] as number) : -1;
  }

  // An anchor's hash is odd, so 0 marks a free slot.
  #slotOf(hash: number): number {
    let slot = hash >>> this.#shift;
    while (this.#hashes[slot] !== 0 && this.#hashes[slot] !== hash) slot = (slot + 1) & (this.#hashes.length - 1);
    return slot;
  }
}

const singles = new WeakMap<LayerIndex, AnchorTable>();

/** The table of one layer is kept, as choosing sources and planning windows both need it. */
export function anchorTableOf(sources: readonly LayerIndex[]): AnchorTable {
  const [only] = sources;
  if (!only || sources.length > 1) return new AnchorTable(sources);
  if (!singles.has(only)) singles.set(only, new AnchorTable(sources));
  return singles.get(only) as AnchorTable;
}
