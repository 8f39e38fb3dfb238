import type { LayerIndex } from './survey.ts';

/** A stretch of the target, and the stretch of the joined sources that it probably came from. */
export interface Pair {
  start: number;
  end: number;
  sourceStart: number;
  sourceEnd: number;
}

interface Entry {
  name: string;
  size: number;
  start: number;
  end: number;
}

function baseName(name: string): string {
  return name.slice(name.lastIndexOf('/') + 1);
}

/** Each way to tell that two tar entries are one file, the surest first. */
const IDENTITIES: ((entry: Entry) => string)[] = [
  (entry) => entry.name,
  // Moved.
  (entry) => `${entry.size}/${baseName(entry.name)}`,
  // Renamed for a version or a content hash: libssl.so.3.1, main.4f2a9c.js.
  (entry) => entry.name.replace(/[0-9a-f]{6,}|\d+/g, '#'),
  // Renamed freely. Small files share sizes by chance.
  (entry) => (entry.size > 1024 ? String(entry.size) : ''),
];

function entriesOf({ files }: LayerIndex, base: number): Entry[] {
  return files.names.map((name, index) => ({
    name,
    size: files.sizes[index] as number,
    start: base + (files.starts[index] as number),
    end: base + (files.starts[index + 1] as number),
  }));
}

/** Pairs the target's tar entries with those of the sources. The result is in the target's order. */
export function pairFiles(target: LayerIndex, sources: readonly LayerIndex[]): Pair[] {
  let base = 0;
  const candidates = sources.flatMap((source) => {
    base += source.size;
    return entriesOf(source, base - source.size);
  });
  const pairs: Pair[] = [];
  let unpaired = entriesOf(target, 0);
  for (const identity of IDENTITIES) {
    if (unpaired.length === 0) break;
    const known = new Map<string, Entry>();
    for (let index = candidates.length - 1; index >= 0; index--) {
      known.set(identity(candidates[index] as Entry), candidates[index] as Entry);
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
