import type { Progress } from '../core/logger.ts';
import type { Compression } from '../io/decompress.ts';
import type { Scratch } from '../io/scratch.ts';
import type { SizedFile } from './joined-files.ts';
import type { LayerIndex } from './matcher/layer-index.ts';

// What the codecs have in common.

/** A layer to encode as a patch, with the layers that the patch may copy from. */
export interface PatchRequest {
  target: LayerIndex;
  /** The target's SHA-256, which the patch must be seen to give. */
  sha256: string;
  /** The layers to copy from. The decoder gets them as one file, end to end. */
  sources: LayerIndex[];
  /** The compressor that follows, which decides what is worth a copy. */
  compression: Compression;
  /** Where the patch is written, and whatever is needed to make it. */
  scratch: Pick<Scratch, 'newPath'>;
  progress?: Progress;
}

/** A patch that is written to disk but not yet checked. */
export interface EncodedPatch extends SizedFile {
  /** Whether it takes so little from the sources that the target itself may compress as well. */
  isGainInDoubt: boolean;
  /**
   * Rebuilds the target from the written bytes and compares its digest. The patch must not be kept until this passes.
   */
  check(): Promise<void>;
}

/** A patch to apply, with the sources that it copies from. */
export interface PatchApplication {
  patch: SizedFile;
  sources: SizedFile[];
  /** The target's size. A patch that gives more is stopped there. */
  size: number;
  /** Where to write the target, if it is wanted as well as its checksum. */
  output?: string;
}
