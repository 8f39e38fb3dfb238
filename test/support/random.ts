import { createCipheriv, createHash } from 'node:crypto';

/** Bytes that do not compress, and are the same for the same seed. */
export function seededBytes(seed, length) {
  const key = createHash('sha256').update(String(seed)).digest();
  return createCipheriv('aes-256-ctr', key, Buffer.alloc(16)).update(Buffer.alloc(length));
}

/** Gives a source of choices that are the same for the same seed. */
export function createDice(seed) {
  const bytes = seededBytes(seed, 1 << 14);
  let offset = 0;
  function between(low, high) {
    offset = (offset + 2) % bytes.length;
    return low + (bytes.readUInt16LE(offset) % (high - low + 1));
  }
  return {
    between,
    chance: (percent) => between(1, 100) <= percent,
    pick: (choices) => choices[between(0, choices.length - 1)],
  };
}

/** Reads seeds and ranges of them, such as `17,100-200`. */
export function parseSeeds(text) {
  return text.split(',').flatMap((range) => {
    const [first, last = first] = range.split('-').map(Number);
    return Array.from({ length: last - first + 1 }, (_, index) => first + index);
  });
}
