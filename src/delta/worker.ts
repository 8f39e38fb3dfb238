import { parentPort } from 'node:worker_threads';
import { asDeltashipError } from '../core/errors.ts';
import type { DeflatePiece } from '../io/compress.ts';
import { hashFileSync } from '../io/hash.ts';
import { applyPatch, measurePatchCosts } from './apply.ts';
import { loadKernel } from './kernel.ts';
import { listFiles, sampleAnchors } from './matcher/layer-index.ts';
import { countSourceBytes, matchWindow, type WindowRequest } from './matcher/matcher.ts';
import { alignWindow } from './native/alignment.ts';
import { checkPart } from './native/apply.ts';
import { expandFiles } from './native/expand-files.ts';
import { joinRanges } from './native/join-ranges.ts';
import { encodePart } from './native/part-writer.ts';
import { writeStoredBytes } from './native/stored-bytes.ts';
import { writeWindow } from './vcdiff/writer.ts';

const tasks = {
  hashFileSync,
  sampleAnchors,
  listFiles,
  encodeWindow(request: WindowRequest): { bytes: Uint8Array; copiedFromSource: number; end: number } {
    const window = matchWindow(request);
    return {
      bytes: writeWindow(window),
      copiedFromSource: countSourceBytes(window),
      end: request.offset + request.length,
    };
  },
  expandFiles,
  joinRanges,
  alignWindow,
  writeStoredBytes,
  encodePart,
  checkPart,
  applyPatch,
  measurePatchCosts,
  deflate({ piece, dictionary }: DeflatePiece): Uint8Array {
    const { bytes, DATA, OUTPUT, deflate } = loadKernel();
    bytes.set(dictionary, DATA);
    bytes.set(piece, DATA + dictionary.length);
    return bytes.slice(OUTPUT, OUTPUT + deflate(dictionary.length, dictionary.length + piece.length));
  },
};

/** The functions that `WorkerPool` can run on a thread, by name. */
export type Tasks = typeof tasks;

parentPort?.on('message', ({ task, input }: { task: keyof Tasks; input: never }) => {
  try {
    parentPort?.postMessage({ result: tasks[task](input) });
  } catch (error) {
    const { code, message, hint } = asDeltashipError(error);
    parentPort?.postMessage({ failure: { code, message, hint } });
  }
});
