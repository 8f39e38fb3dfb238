import type { LayerIndex } from './layer-index.ts';

/** A range of the target, and the range of the joined sources that it probably came from. */
export interface RangePair {
  start: number;
  end: number;
  sourceStart: number;
  sourceEnd: number;
}

/** A tar entry, with its range in the target or in the joined sources. */
interface PlacedEntry {
  name: string;
  size: number;
  start: number;
  end: number;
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

function listEntries({ files }: LayerIndex, layerStart: number): PlacedEntry[] {
  return files.names.map((name, index) => ({
    name,
    size: files.sizes[index] as number,
    start: layerStart + (files.starts[index] as number),
    end: layerStart + (files.starts[index + 1] as number),
  }));
}

/** Pairs the target's tar entries with those of the sources. The result is in the target's order. */
export function pairFiles(target: LayerIndex, sources: readonly LayerIndex[]): RangePair[] {
  let layerStart = 0;
  const candidates = sources.flatMap((source) => {
    layerStart += source.size;
    return listEntries(source, layerStart - source.size);
  });
  const pairs: RangePair[] = [];
  let unpaired = listEntries(target, 0);
  for (const identity of IDENTITIES) {
    if (unpaired.length === 0) break;
    const known = new Map<string, PlacedEntry>();
    for (let index = candidates.length - 1; index >= 0; index--) {
      known.set(identity(candidates[index] as PlacedEntry), candidates[index] as PlacedEntry);
    }
    known.delete('');
    unpaired = unpaired.filter((entry) => {
      const source = known.get(identity(entry));
      if (source) pairs.push({ start: entry.start, end: entry.end, sourceStart: source.start, sourceEnd: source.end });
      return !source;
    });
  }
  return pairs.sort((a, b) => a.start - b.start);
}
