import type { ReadAt } from '../joined-files.ts';
import { encoder } from './codec-module.ts';
import { readElf } from './elf.ts';
import { MAX_EXPANSION } from './format.ts';
import { viewExpansion } from './stream-expander.ts';

const HEADER_BYTES = 12;
const ENTRY_BYTES = 8;
/** A table with fewer entries costs little as it is. */
const MIN_ENTRIES = 64;

/**
 * Finds an executable's unwind table, if the decoder would make it again exactly. Gives the bytes from the table to the
 * end of its frames, with the table's entries cleared.
 */
export function clearUnwindTable(
  read: ReadAt,
  start: number,
  end: number,
): { offset: number; bytes: Buffer } | undefined {
  const unwind = readElf(read, start, end - start)?.unwind;
  if (!unwind || unwind.length > MAX_EXPANSION || unwind.length < ENTRY_BYTES * MIN_ENTRIES) return undefined;
  const bytes = Buffer.allocUnsafe(unwind.length);
  read(start + unwind.start, bytes);
  const entries = bytes.readUInt32LE(8);
  const isRebuilt = encoder.use({}, (module) => {
    const rebuilt = viewExpansion(module, bytes.length);
    rebuilt.set(bytes);
    return module.fillUnwindTable(bytes.length) && rebuilt.equals(bytes);
  });
  if (!isRebuilt || entries < MIN_ENTRIES) return undefined;
  return { offset: start + unwind.start, bytes: bytes.fill(0, HEADER_BYTES, HEADER_BYTES + ENTRY_BYTES * entries) };
}
