import { indexTar } from '../../io/tar-index.ts';
import { type SizedFile, withJoinedFiles } from '../joined-files.ts';
import { loadKernel } from '../kernel.ts';

/** Samples of a layer's content, in order. Equal hashes almost always mean 32 equal bytes. */
export interface Anchors {
  offsets: Float64Array;
  hashes: Int32Array;
}

/** A layer's tar entries, in order, in a form that is cheap to pass between threads. */
export interface FileList {
  names: string[];
  /** Where each entry's headers start, and lastly where the last entry ends. */
  starts: Float64Array;
  sizes: Float64Array;
}

/** What is known of a layer without holding it in memory. */
export interface LayerIndex extends SizedFile {
  anchors: Anchors;
  files: FileList;
}

const PIECE = 1 << 20;

export function sampleAnchors(file: SizedFile): Anchors {
  const kernel = loadKernel();
  const found: Int32Array[] = [];
  withJoinedFiles([file], (read) => {
    for (let offset = 0; offset < file.size; offset += PIECE) {
      const length = Math.min(PIECE, file.size - offset);
      read(offset, kernel.bytes.subarray(kernel.DATA, kernel.DATA + length));
      // Content can be made of little else than anchors.
      const count = Math.min(kernel.findAnchors(length), PIECE / 256);
      found.push(kernel.words.slice(kernel.OUTPUT / 4, kernel.OUTPUT / 4 + 2 * count));
    }
  });
  const total = found.reduce((sum, pairs) => sum + pairs.length / 2, 0);
  const anchors = { offsets: new Float64Array(total), hashes: new Int32Array(total) };
  let next = 0;
  for (const [piece, pairs] of found.entries()) {
    for (let at = 0; at < pairs.length; at += 2, next++) {
      anchors.offsets[next] = piece * PIECE + (pairs[at] as number);
      anchors.hashes[next] = pairs[at + 1] as number;
    }
  }
  return anchors;
}

/** Empty for a layer that is no tar. */
export function listFiles({ path, size }: SizedFile): FileList {
  const { entries } = indexTar(path);
  return {
    names: entries.map((entry) => entry.name),
    starts: Float64Array.from([...entries.map((entry) => entry.start), size]),
    sizes: Float64Array.from(entries.map((entry) => entry.size)),
  };
}
