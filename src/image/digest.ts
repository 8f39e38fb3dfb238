import { createHash } from 'node:crypto';
import * as z from 'zod/mini';
import { DeltashipError } from '../core/errors.ts';
import type { Chunks } from '../io/content.ts';
import { sha256 } from '../io/hash.ts';
import { type Digest, hexToDigest } from './image.ts';

/** Says whether a value is a well-formed SHA-256 digest. */
export function isDigest(value: unknown): value is Digest {
  return typeof value === 'string' && /^sha256:[0-9a-f]{64}$/.test(value);
}

/** The schema of a SHA-256 digest in a JSON document. */
export const digestSchema: z.ZodMiniType<Digest> = z.custom<Digest>(isDigest);

/** Computes the SHA-256 digest of some bytes. */
export function computeDigest(bytes: Uint8Array): Digest {
  return hexToDigest(sha256(bytes));
}

/** Throws DIGEST_MISMATCH unless two digests are equal. `label` names the content in the error. */
export function checkDigest(actual: Digest, expected: Digest, label: string): void {
  if (actual === expected) return;
  const message = `${label} should have the digest ${expected}, but has ${actual}.`;
  throw new DeltashipError('DIGEST_MISMATCH', message, 'Its source is damaged. Build, save or push it again.');
}

/** Passes chunks on, and fails after the last one unless they have the digest. */
export async function* verifyChunks(chunks: Chunks, expected: Digest, label: string): Chunks {
  const hash = createHash('sha256');
  for await (const chunk of chunks) {
    hash.update(chunk);
    yield chunk;
  }
  checkDigest(hexToDigest(hash.digest('hex')), expected, label);
}
