import { createHash } from 'node:crypto';
import * as z from 'zod/mini';
import { DeltashipError } from '../core/errors.ts';
import type { Chunks } from '../io/content.ts';
import { sha256 } from '../io/hash.ts';
import { type Digest, hexToDigest } from './image.ts';

export function isDigest(value: unknown): value is Digest {
  return typeof value === 'string' && /^sha256:[0-9a-f]{64}$/.test(value);
}

export const digestSchema: z.ZodMiniType<Digest> = z.custom<Digest>(isDigest);

export function computeDigest(bytes: Uint8Array): Digest {
  return hexToDigest(sha256(bytes));
}

/** `what` names the content in the error. */
export function checkDigest(actual: Digest, expected: Digest, what: string): void {
  if (actual === expected) return;
  const message = `${what} should have the digest ${expected}, but has ${actual}.`;
  throw new DeltashipError('DIGEST_MISMATCH', message, 'Its source is damaged. Build, save or push it again.');
}

/** Passes chunks on, and fails after the last one unless they have the digest. */
export async function* verifyChunks(chunks: Chunks, expected: Digest, what: string): Chunks {
  const hash = createHash('sha256');
  for await (const chunk of chunks) {
    hash.update(chunk);
    yield chunk;
  }
  checkDigest(hexToDigest(hash.digest('hex')), expected, what);
}
