import { indexTar } from '../../io/tar-index.ts';
import { type SizedFile, withJoinedFiles } from '../joined-files.ts';
import { loadKernel } from '../kernel.ts';

/**
 * The samples of a layer's content, in order. The content itself decides where they are taken, so equal content gives
 * equal anchors wherever it lies. Equal hashes almost always mean 32 equal bytes.
 */
export interface Anchors {
  offsets: Float64Array;
  hashes: Int32Array;
}

/** A layer's tar entries, in order, in a form that is cheap to pass between threads. */
export interface FileList {
  names: string[];
  /** Where each entry's headers start, and lastly where the last entry ends. */
  starts: Float64Array;
  /** Where each entry's data starts. */
  offsets: Float64Array;
  sizes: Float64Array;
}

/** The anchors and tar entries of a layer, which let it be compared with others without holding it in memory. */
export interface LayerIndex extends SizedFile {
  anchors: Anchors;
  files: FileList;
}

const PIECE_BYTES = 1 << 20;

/** Reads a file and samples its anchors, about one for every 512 bytes. */
export function sampleAnchors(file: SizedFile): Anchors {
  const kernel = loadKernel();
  const found: Int32Array[] = [];
  withJoinedFiles([file], (read) => {
    for (let offset = 0; offset < file.size; offset += PIECE_BYTES) {
      const length = Math.min(PIECE_BYTES, file.size - offset);
      read(offset, kernel.bytes.subarray(kernel.DATA, kernel.DATA + length));
      // The count is capped, as some content has an anchor every few bytes.
      const count = Math.min(kernel.findAnchors(length), PIECE_BYTES / 256);
      found.push(kernel.words.slice(kernel.OUTPUT / 4, kernel.OUTPUT / 4 + 2 * count));
    }
  });
  const total = found.reduce((sum, pairs) => sum + pairs.length / 2, 0);
  const anchors = { offsets: new Float64Array(total), hashes: new Int32Array(total) };
  let next = 0;
  for (const [piece, pairs] of found.entries()) {
    for (let at = 0; at < pairs.length; at += 2, next++) {
      anchors.offsets[next] = piece * PIECE_BYTES + (pairs[at] as number);
      anchors.hashes[next] = pairs[at + 1] as number;
    }
  }
  return anchors;
}

/** Lists a layer's tar entries. A layer that is not a tar has none. */
export function listFiles({ path, size }: SizedFile): FileList {
  const { entries } = indexTar(path);
  return {
    names: entries.map((entry) => entry.name),
    starts: Float64Array.from([...entries.map((entry) => entry.start), size]),
    offsets: Float64Array.from(entries.map((entry) => entry.offset)),
    sizes: Float64Array.from(entries.map((entry) => entry.size)),
  };
}
