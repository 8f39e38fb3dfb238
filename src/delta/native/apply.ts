import { invalidPatch } from '../errors.ts';
import { type SizedFile, totalSize, withJoinedFiles } from '../joined-files.ts';
import type { PatchApplication } from '../patch.ts';
import { decoder, type Host } from './codec-module.ts';
import { FILE_HEADER } from './format.ts';

const GATHERED_BYTES = 1 << 20;

/** Says whether a patch is of the native codec, in any version. */
export function isNativePatch(patch: SizedFile): boolean {
  const magic = Buffer.alloc(4);
  withJoinedFiles([patch], (read) => read(0, magic));
  return magic.equals(FILE_HEADER.subarray(0, 4));
}

function withFiles<T>(
  { patch, sources }: Omit<PatchApplication, 'size'>,
  work: (files: Required<Pick<Host, 'patch' | 'source'>>) => T,
): T {
  return withJoinedFiles([patch], (readPatch) =>
    withJoinedFiles(sources, (readSource) => work({ patch: readPatch, source: readSource })),
  );
}

/** Runs the devices' decoder on a patch, and hands the target to `write` piece by piece. */
export function readNativePatch(application: PatchApplication, write: (bytes: Uint8Array) => void): void {
  const { patch, sources, size } = application;
  withFiles(application, (files) =>
    decoder.use({ ...files, write }, (module) =>
      module.applyPatch(patch.size, totalSize(sources), size, GATHERED_BYTES),
    ),
  );
}

/** A part of a patch, and the range of the target that it must give. It is the last thing within `patch.size`. */
export interface PartCheck extends Omit<PatchApplication, 'size'> {
  offset: number;
  target: SizedFile;
  start: number;
  end: number;
}

/** Runs the devices' decoder on one part, and compares its bytes with the target's. Gives the share of the allowed work. */
export function checkPart(check: PartCheck): number {
  const { patch, sources, offset, target, start, end } = check;
  const refuse = (): Error => invalidPatch(`it does not rebuild the bytes from ${start} to ${end}`);
  let at = start;
  const workShare = withFiles(check, (files) =>
    withJoinedFiles([target], (readTarget) => {
      let expected = Buffer.alloc(0);
      function write(bytes: Uint8Array): void {
        if (expected.length < bytes.length) expected = Buffer.allocUnsafe(bytes.length);
        readTarget(at, expected.subarray(0, bytes.length));
        at += bytes.length;
        if (at > end || !expected.subarray(0, bytes.length).equals(bytes)) throw refuse();
      }
      return decoder.use({ ...files, write }, (module) =>
        module.applyLastPart(patch.size, totalSize(sources), target.size, offset, GATHERED_BYTES),
      );
    }),
  );
  if (at !== end) throw refuse();
  return workShare;
}

/** Measures how many of a patch's bytes the decoder reads for each range of the target. Range `i` ends at `ends[i]`. */
export function measureNativeCosts(application: PatchApplication & { ends: Float64Array }): Float64Array {
  const { patch, sources, size, ends } = application;
  const costs = new Float64Array(ends.length);
  let [written, range, charged] = [0, 0, 0];
  withFiles(application, (files) => {
    const host: Host = { ...files };
    decoder.use(host, (module) => {
      let stored = 0;
      let firstPart = Infinity;
      host.patch = (offset, into) => {
        files.patch(offset, into);
        // The header and the lengths are read in small pieces, and the first larger read is of the first part.
        if (into.length > FILE_HEADER.length && firstPart === Infinity) [firstPart, charged] = [offset, offset];
        if (offset < firstPart) stored += into.length;
      };
      host.write = ({ length }) => {
        const cost = Math.max(module.codedPosition() - charged, 0);
        const ofStored = Math.min(stored, length);
        [charged, stored] = [charged + cost, stored - ofStored];
        for (const end = written + length; written < end; ) {
          while (range < ends.length - 1 && written >= (ends[range] as number)) range++;
          const count = (range < ends.length - 1 ? Math.min(end, ends[range] as number) : end) - written;
          costs[range] = (costs[range] as number) + ((cost + ofStored) * count) / length;
          written += count;
        }
      };
      module.applyPatch(patch.size, totalSize(sources), size, 256);
    });
  });
  return costs;
}
