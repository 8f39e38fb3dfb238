import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';

export const MAX_MANIFEST_BYTES = 8_000_000;
export const MAX_CONFIG_BYTES = 16_000_000;
export const MAX_INDEX_DEPTH = 8;
export const MAX_INDEX_ENTRIES = 2000;
export const MAX_LAYERS = 1000;
const MAX_UNPACKED_BYTES = 64_000_000_000;

/** The most that one layer or one image archive may decompress to. */
export function maxUnpackedBytes({ env }: Context): number {
  const text = env.DELTASHIP_MAX_UNPACKED_BYTES?.trim();
  if (!text) return MAX_UNPACKED_BYTES;
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  const message = `DELTASHIP_MAX_UNPACKED_BYTES is ${JSON.stringify(text)}, which is not a number of bytes.`;
  throw new DeltashipError('USAGE', message, 'Give digits alone, or unset it.');
}

export function checkLimit(count: number, limit: number, things: string, what: string): void {
  if (count <= limit) return;
  const message = `${what} has more than the limit of ${limit} ${things}.`;
  throw new DeltashipError('LIMIT_EXCEEDED', message, 'Check that it is what you meant to use.');
}
