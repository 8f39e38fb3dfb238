import type { LayerIndex } from './layer-index.ts';

/** A hash table from an anchor's hash to its offset in some layers laid end to end. */
export class AnchorTable {
  readonly #hashes: Int32Array;
  readonly #offsets: Float64Array;
  readonly #shift: number;

  constructor(sources: readonly Pick<LayerIndex, 'anchors' | 'size'>[]) {
    const count = sources.reduce((sum, source) => sum + source.anchors.hashes.length, 0);
    this.#shift = Math.clz32(Math.ceil(count * 1.4) + 16);
    this.#hashes = new Int32Array(2 ** (32 - this.#shift));
    this.#offsets = new Float64Array(this.#hashes.length);
    let start = 0;
    for (const { anchors, size } of sources) {
      for (let index = 0; index < anchors.hashes.length; index++) {
        const hash = anchors.hashes[index] as number;
        const slot = this.#findSlot(hash);
        if (this.#hashes[slot] === hash) continue;
        this.#hashes[slot] = hash;
        this.#offsets[slot] = start + (anchors.offsets[index] as number);
      }
      start += size;
    }
  }

  /** Gives the offset of the first anchor with this hash, or -1. */
  find(hash: number): number {
    const slot = this.#findSlot(hash);
    return this.#hashes[slot] === hash ? (this.#offsets[slot] as number) : -1;
  }

  // An anchor's hash is odd, so 0 marks a free slot.
  #findSlot(hash: number): number {
    let slot = hash >>> this.#shift;
    while (this.#hashes[slot] !== 0 && this.#hashes[slot] !== hash) slot = (slot + 1) & (this.#hashes.length - 1);
    return slot;
  }
}

const singleLayerTables = new WeakMap<LayerIndex, AnchorTable>();

/**
 * Gives the anchor table of some layers. That of a single layer is cached, as choosing sources and planning windows
 * both need it.
 */
export function getAnchorTable(sources: readonly LayerIndex[]): AnchorTable {
  const [only] = sources;
  if (!only || sources.length > 1) return new AnchorTable(sources);
  if (!singleLayerTables.has(only)) singleLayerTables.set(only, new AnchorTable(sources));
  return singleLayerTables.get(only) as AnchorTable;
}
