import { getAnchorTable } from './anchor-table.ts';
import { findLastAtOrBefore } from './binary-search.ts';
import type { LayerIndex } from './layer-index.ts';

/** A measure of how much of a target one source holds. */
export interface Similarity<Source extends LayerIndex = LayerIndex> {
  source: Source;
  /** For each of the target's anchors, whether the source has it. */
  found: Uint8Array;
  /** For each of the target's files, whether the source has its path. */
  hasPath: Uint8Array;
  /**
   * The bytes of the files whose paths the source has. They stand in for anchors where a layer is too small or too
   * changed.
   */
  bytesBySamePath: number;
}

/** The bytes that a further source must add to be chosen, as the device has to join the sources on disk. */
const MIN_GAIN = 4096;
/** What a byte under a shared path counts for, beside one that is known to be equal. */
const PATH_WEIGHT = 1 / 64;

/** Measures which of the target's anchors and paths a source has too. */
export function measureSimilarity<Source extends LayerIndex>(target: LayerIndex, source: Source): Similarity<Source> {
  const table = getAnchorTable([source]);
  const { hashes } = target.anchors;
  const found = new Uint8Array(hashes.length);
  for (let index = 0; index < hashes.length; index++) found[index] = table.find(hashes[index] as number) < 0 ? 0 : 1;
  const paths = new Set(source.files.names);
  const { names, sizes } = target.files;
  const hasPath = Uint8Array.from(names, (name) => Number(paths.has(name)));
  const bytesBySamePath = hasPath.reduce((sum, has, index) => sum + has * (64 + (sizes[index] as number)), 0);
  return { source, found, hasPath, bytesBySamePath };
}

/** The sources chosen for a target, and how well they cover it. */
export interface SourceChoice<Source extends LayerIndex> {
  sources: Source[];
  /** An estimate of the target's bytes that they hold. */
  bytes: number;
  /**
   * An estimate of the bytes that they lack, in files whose paths they lack too. These may have come from elsewhere.
   */
  unmatchedBytes: number;
}

/** Picks up to `maxSources` sources, each time the one that holds the most of what is still missing. */
export function chooseSources<Source extends LayerIndex>(
  target: LayerIndex,
  candidates: readonly Similarity<Source>[],
  maxSources: number,
): SourceChoice<Source> {
  const missing = new Uint8Array(target.anchors.hashes.length).fill(1);
  const bytesPerAnchor = target.size / Math.max(missing.length, 1);
  const choice: SourceChoice<Source> = { sources: [], bytes: 0, unmatchedBytes: 0 };
  const knownPaths = new Uint8Array(target.files.names.length);
  while (choice.sources.length < maxSources) {
    const isFirst = choice.sources.length === 0;
    let best: Similarity<Source> | undefined;
    let bestGain = isFirst ? -1 : MIN_GAIN;
    for (const candidate of candidates) {
      let anchors = 0;
      for (let index = 0; index < missing.length; index++)
        anchors += (missing[index] as number) & (candidate.found[index] as number);
      const gain = anchors * bytesPerAnchor + (isFirst ? candidate.bytesBySamePath * PATH_WEIGHT : 0);
      if (gain > bestGain) [best, bestGain] = [candidate, gain];
    }
    if (!best) break;
    for (let index = 0; index < missing.length; index++) if (best.found[index]) missing[index] = 0;
    for (const [index, has] of best.hasPath.entries()) if (has) knownPaths[index] = 1;
    choice.sources.push(best.source);
    choice.bytes += bestGain;
  }
  for (let index = missing.indexOf(1); index >= 0; index = missing.indexOf(1, index + 1)) {
    const file = findLastAtOrBefore(target.files.starts, target.anchors.offsets[index] as number);
    if (!knownPaths[file]) choice.unmatchedBytes += bytesPerAnchor;
  }
  return choice;
}
