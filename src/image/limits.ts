import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';

/** The size of the largest manifest or index that is read. */
export const MAX_MANIFEST_BYTES = 8_000_000;
/** The size of the largest image configuration that is read. */
export const MAX_CONFIG_BYTES = 16_000_000;
/** The deepest that indexes may nest. */
export const MAX_INDEX_DEPTH = 8;
/** The most entries that an index, with those nested in it, or an archive may list. */
export const MAX_INDEX_ENTRIES = 2000;
/** The most layers that an image may have. */
export const MAX_LAYERS = 1000;
const MAX_UNPACKED_BYTES = 64_000_000_000;

/** Reads the limit on the bytes that one layer or one image archive may decompress to. */
export function readUnpackedLimit({ env }: Context): number {
  const text = env.DELTASHIP_MAX_UNPACKED_BYTES?.trim();
  if (!text) return MAX_UNPACKED_BYTES;
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  const message = `DELTASHIP_MAX_UNPACKED_BYTES is ${JSON.stringify(text)}, which is not a number of bytes.`;
  throw new DeltashipError('USAGE', message, 'Give digits alone, or unset it.');
}

/** Throws LIMIT_EXCEEDED if `count` is over `limit`. `unit` names what was counted, and `label` what holds it. */
export function checkLimit(count: number, limit: number, unit: string, label: string): void {
  if (count <= limit) return;
  const message = `${label} has more than the limit of ${limit} ${unit}.`;
  throw new DeltashipError('LIMIT_EXCEEDED', message, 'Check that it is what you meant to use.');
}
