import { createHash } from 'node:crypto';
import { appendFileSync, writeFileSync } from 'node:fs';
import type { Checksum } from '../io/hash.ts';
import { isNativePatch, measureNativeCosts, readNativePatch } from './native/apply.ts';
import type { PatchApplication } from './patch.ts';
import { readVcdiffPatch } from './vcdiff/apply.ts';
import { measureVcdiffCosts } from './vcdiff/patch-costs.ts';

/** Rebuilds a target from the bytes of a patch of either codec, as a device will, and gives its checksum. */
export function applyPatch(application: PatchApplication): Checksum {
  const { patch, output } = application;
  const hash = createHash('sha256');
  let size = 0;
  if (output) writeFileSync(output, '');
  (isNativePatch(patch) ? readNativePatch : readVcdiffPatch)(application, (bytes) => {
    size += bytes.length;
    hash.update(bytes);
    if (output) appendFileSync(output, bytes);
  });
  return { sha256: hash.digest('hex'), size };
}

/** Estimates what each range of a patch's target costs after compression. Range `i` ends at `ends[i]`. */
export function measurePatchCosts(application: PatchApplication & { ends: Float64Array }): Float64Array {
  return (isNativePatch(application.patch) ? measureNativeCosts : measureVcdiffCosts)(application);
}
