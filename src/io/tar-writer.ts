import { DeltashipError } from '../core/errors.ts';
import { type Chunks, type Content, memoryContent } from './content.ts';

// tar-stream cannot tell an archive's size before it is written, which an archive nested in another needs.

/** A file, symlink or folder to write into a tar. */
export type TarEntry =
  | { name: string; content: Content; mode?: number }
  | { name: string; linkTarget: string }
  | { name: string; folder: true; mode?: number };

/** The size of a tar block in bytes. */
export const TAR_BLOCK = 512;
/** The mode of a file that is given none. */
export const DEFAULT_FILE_MODE = 0o644;
/** The mode of a folder that is given none. */
export const DEFAULT_FOLDER_MODE = 0o755;
const MAX_OCTAL_SIZE = 8 ** 11 - 1;
const EMPTY = memoryContent('');

/** Sorts entries by the bytes of their names, so that each folder comes before what it holds. */
export function sortByName(entries: readonly TarEntry[]): TarEntry[] {
  return entries.toSorted((a, b) => Buffer.compare(Buffer.from(a.name), Buffer.from(b.name)));
}

/** Gives the number of zero bytes that fill the last block of `size` bytes of data. */
export function tarPadding(size: number): number {
  return (TAR_BLOCK - (size % TAR_BLOCK)) % TAR_BLOCK;
}

/**
 * Lays out a ustar archive with fixed owners and times. It ends in exactly two zero blocks, as Mender clients require.
 */
export function createTar(entries: readonly TarEntry[]): Content {
  const parts = entries.map((entry) => ({
    name: entry.name,
    header: encodeEntryHeaders(entry),
    content: 'content' in entry ? entry.content : EMPTY,
  }));
  const size = parts.reduce(
    (sum, { header, content }) => sum + header.length + content.size + tarPadding(content.size),
    0,
  );
  return {
    size: size + 2 * TAR_BLOCK,
    async *read(): Chunks {
      for (const { name, header, content } of parts) {
        yield header;
        yield* readExactly(content, name);
        if (tarPadding(content.size) > 0) yield Buffer.alloc(tarPadding(content.size));
      }
      yield Buffer.alloc(2 * TAR_BLOCK);
    },
  };
}

async function* readExactly(content: Content, name: string): Chunks {
  let size = 0;
  for await (const chunk of content.read()) {
    size += chunk.length;
    yield chunk;
  }
  if (size !== content.size) {
    throw new DeltashipError('FILE_SYSTEM', `${name} changed while it was read.`, 'Run the job again.');
  }
}

function encodeEntryHeaders(entry: TarEntry): Buffer {
  if ('folder' in entry)
    return encodeWithLongNames({
      name: `${entry.name}/`,
      type: '5',
      mode: entry.mode ?? DEFAULT_FOLDER_MODE,
      size: 0,
      link: '',
    });
  if ('linkTarget' in entry) {
    return encodeWithLongNames({ name: entry.name, type: '2', mode: 0o777, size: 0, link: entry.linkTarget });
  }
  return encodeWithLongNames({
    name: entry.name,
    type: '0',
    mode: entry.mode ?? DEFAULT_FILE_MODE,
    size: entry.content.size,
    link: '',
  });
}

interface TarHeader {
  name: string;
  type: string;
  mode: number;
  size: number;
  link: string;
}

/**
 * Encodes a header, led by GNU's long-name entries if it needs them. Every BusyBox build reads those; PAX records are
 * optional there.
 */
function encodeWithLongNames(header: TarHeader): Buffer {
  const long = (type: string, value: string): Buffer[] => {
    const bytes = Buffer.from(`${value}\0`);
    if (bytes.length <= 101) return [];
    const block = encodeHeader({ name: '././@LongLink', type, mode: 0, size: bytes.length, link: '' });
    return [block, bytes, Buffer.alloc(tarPadding(bytes.length))];
  };
  return Buffer.concat([...long('K', header.link), ...long('L', header.name), encodeHeader(header)]);
}

function encodeHeader({ name, type, mode, size, link }: TarHeader): Buffer {
  const block = Buffer.alloc(TAR_BLOCK);
  const octal = (value: number, offset: number, digits: number): number =>
    block.write(value.toString(8).padStart(digits, '0'), offset);
  block.write(name, 0, 100);
  octal(mode, 100, 7);
  octal(0, 108, 7);
  octal(0, 116, 7);
  if (size > MAX_OCTAL_SIZE) {
    block[124] = 0x80;
    block.writeBigUInt64BE(BigInt(size), 128);
  } else {
    octal(size, 124, 11);
  }
  octal(0, 136, 11);
  block.write(`        ${type}`, 148);
  block.write(link, 157, 100);
  block.write('ustar\x0000', 257);
  const checksum = block.reduce((sum, byte) => sum + byte, 0);
  block.write(`${checksum.toString(8).padStart(6, '0')}\0`, 148);
  return block;
}
