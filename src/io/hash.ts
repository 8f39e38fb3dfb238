import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';

/** Gives the SHA-256 of text or bytes, in hex. */
export function sha256(data: string | Uint8Array): string {
  return createHash('sha256').update(data).digest('hex');
}

/** The SHA-256, in hex, and the length of some bytes. */
export interface Checksum {
  sha256: string;
  size: number;
}

/** Reads a stream to its end, and gives its checksum. */
export async function hashChunks(chunks: AsyncIterable<Uint8Array>): Promise<Checksum> {
  const hash = createHash('sha256');
  let size = 0;
  for await (const chunk of chunks) {
    hash.update(chunk);
    size += chunk.length;
  }
  return { sha256: hash.digest('hex'), size };
}

/** Reads a file and gives its checksum. It blocks its thread, and in return reuses one buffer. */
export function hashFileSync(path: string): Checksum {
  const hash = createHash('sha256');
  const buffer = Buffer.allocUnsafe(1 << 18);
  const descriptor = openSync(path, 'r');
  let size = 0;
  try {
    for (let count = readSync(descriptor, buffer); count > 0; count = readSync(descriptor, buffer)) {
      hash.update(buffer.subarray(0, count));
      size += count;
    }
  } finally {
    closeSync(descriptor);
  }
  return { sha256: hash.digest('hex'), size };
}
