import { extname } from 'node:path/posix';
import { findLastAtOrBefore } from './binary-search.ts';
import type { LayerIndex } from './layer-index.ts';

/** A range of the target, and the range of the joined sources that it probably came from. */
export interface RangePair {
  start: number;
  end: number;
  sourceStart: number;
  sourceEnd: number;
}

/** A tar entry, with its range in the target or in the joined sources. */
export interface PlacedEntry {
  name: string;
  size: number;
  start: number;
  end: number;
  /** Where its data starts. */
  offset: number;
}

function baseName(name: string): string {
  return name.slice(name.lastIndexOf('/') + 1);
}

/** The keys by which two tar entries count as the same file, the surest first. An empty key matches nothing. */
const IDENTITIES: ((entry: PlacedEntry) => string)[] = [
  (entry) => entry.name,
  // Moved.
  (entry) => `${entry.size}/${baseName(entry.name)}`,
  // Renamed for a version or a content hash: libssl.so.3.1, main.4f2a9c.js.
  (entry) => entry.name.replace(/[0-9a-f]{6,}|\d+/g, '#'),
  // Renamed freely. Small files share sizes by chance.
  (entry) => (entry.size > 1024 ? String(entry.size) : ''),
];

function listLayerEntries({ files }: LayerIndex, layerStart: number): PlacedEntry[] {
  return files.names.map((name, index) => ({
    offset: layerStart + (files.offsets[index] as number),
    name,
    size: files.sizes[index] as number,
    start: layerStart + (files.starts[index] as number),
    end: layerStart + (files.starts[index + 1] as number),
  }));
}

/** Lists the tar entries of some layers that are laid end to end. */
export function listEntries(layers: readonly LayerIndex[]): PlacedEntry[] {
  let layerStart = 0;
  return layers.flatMap((layer) => {
    layerStart += layer.size;
    return listLayerEntries(layer, layerStart - layer.size);
  });
}

/** Finds the earlier version of each of the target's entries that has one. */
export function pairEntries(entries: PlacedEntry[], candidates: PlacedEntry[]): Map<PlacedEntry, PlacedEntry> {
  const pairs = new Map<PlacedEntry, PlacedEntry>();
  let unpaired = entries;
  for (const identity of IDENTITIES) {
    if (unpaired.length === 0) break;
    const known = new Map<string, PlacedEntry>();
    for (let index = candidates.length - 1; index >= 0; index--) {
      known.set(identity(candidates[index] as PlacedEntry), candidates[index] as PlacedEntry);
    }
    known.delete('');
    unpaired = unpaired.filter((entry) => {
      const source = known.get(identity(entry));
      if (source) pairs.set(entry, source);
      return !source;
    });
  }
  return pairs;
}

/**
 * Gives a function that guesses the earlier version of an entry that has no pair: of the files with its ending that have
 * none either, the nearest in size. Only a look at their content can tell whether that is right.
 */
export function createRenameGuesser(
  candidates: PlacedEntry[],
  pairs: Map<PlacedEntry, PlacedEntry>,
): (entry: PlacedEntry) => PlacedEntry | undefined {
  const taken = new Set(pairs.values());
  const byEnding = new Map<string, { entries: PlacedEntry[]; sizes: number[] }>();
  for (const entry of candidates.filter((each) => !taken.has(each)).sort((a, b) => a.size - b.size)) {
    const group = byEnding.get(extname(entry.name)) ?? { entries: [], sizes: [] };
    group.entries.push(entry);
    group.sizes.push(entry.size);
    byEnding.set(extname(entry.name), group);
  }
  return ({ name, size }) => {
    const { entries = [], sizes = [] } = byEnding.get(extname(name)) ?? {};
    const below = findLastAtOrBefore(sizes, size);
    const distance = (index: number): number => Math.abs((sizes[index] ?? Infinity) - size);
    const nearest = distance(below) <= distance(below + 1) ? below : below + 1;
    return distance(nearest) <= size / 4 ? entries[nearest] : undefined;
  };
}

/** Turns pairs of entries into pairs of their ranges, headers included, in the target's order. */
export function toRangePairs(pairs: Map<PlacedEntry, PlacedEntry>): RangePair[] {
  return [...pairs]
    .map(([{ start, end }, source]) => ({ start, end, sourceStart: source.start, sourceEnd: source.end }))
    .sort((a, b) => a.start - b.start);
}

/** Pairs the target's tar entries with those of the sources. The result is in the target's order. */
export function pairFiles(target: LayerIndex, sources: readonly LayerIndex[]): RangePair[] {
  return toRangePairs(pairEntries(listEntries([target]), listEntries(sources)));
}
