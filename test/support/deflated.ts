import { crc32, deflateRawSync, deflateSync } from 'node:zlib';
import { seededBytes } from './random.ts';

/** Lines of made-up words, which deflate shrinks to about a third. */
export function prose(seed, length) {
  const words = Array.from({ length: 600 }, (_, index) =>
    Buffer.from(seededBytes(`word ${index}`, 2 + (index % 8)).map((byte) => 97 + (byte % 26))).toString(),
  );
  const dice = seededBytes(seed, length);
  let text = '';
  for (let at = 0; text.length < length; at += 2)
    text += words[Math.floor((dice[at] * dice[at + 1]) / 109)] + (dice[at] % 11 ? ' ' : '\n');
  return Buffer.from(text.slice(0, length));
}

/** Puts a line in near the start, after which all of a deflate stream differs. */
export function withEarlyEdit(bytes) {
  return Buffer.concat([bytes.subarray(0, 200), Buffer.from('one more line\n'), bytes.subarray(200)]);
}

function fields(...pairs) {
  return Buffer.concat(pairs.map(([size, value]) => Buffer.from(Uint32Array.of(value).buffer, 0, size)));
}

/** A zip archive. An entry whose name ends in .jar is stored, as in a Java application that holds its libraries. */
export function zipOf(files) {
  const [entries, directory] = [[], []];
  let offset = 0;
  for (const [name, bytes] of Object.entries(files)) {
    const isStored = name.endsWith('.jar');
    const data = isStored ? bytes : deflateRawSync(bytes);
    const sizes = fields([4, crc32(bytes)], [4, data.length], [4, bytes.length], [4, name.length]);
    const common = Buffer.concat([fields([4, 20], [2, isStored ? 0 : 8], [4, 0x210000]), sizes]);
    entries.push(Buffer.concat([fields([4, 0x04034b50]), common, Buffer.from(name), data]));
    const place = Buffer.concat([Buffer.alloc(10), fields([4, offset])]);
    directory.push(Buffer.concat([fields([4, 0x02014b50], [2, 20]), common, place, Buffer.from(name)]));
    offset += entries.at(-1).length;
  }
  const [listed, count] = [Buffer.concat(directory), entries.length];
  const end = fields([4, 0x06054b50], [4, 0], [2, count], [2, count], [4, listed.length], [4, offset], [2, 0]);
  return Buffer.concat([...entries, listed, end]);
}

/** A grey PNG picture of some bytes, 99 to a row, with its stream cut into chunks of a size. */
export function pngOf(bytes, chunkBytes) {
  const bigEndian = (value) => fields([4, value]).reverse();
  const chunk = (type, data) => {
    const typed = Buffer.concat([Buffer.from(type), data]);
    return Buffer.concat([bigEndian(data.length), typed, bigEndian(crc32(typed))]);
  };
  const height = Math.floor(bytes.length / 99);
  const rows = Array.from({ length: height }, (_, row) => [Buffer.of(0), bytes.subarray(99 * row, 99 * row + 99)]);
  const stream = deflateSync(Buffer.concat(rows.flat()));
  const pieces = Array.from({ length: Math.ceil(stream.length / chunkBytes) }, (_, index) =>
    chunk('IDAT', stream.subarray(index * chunkBytes, (index + 1) * chunkBytes)),
  );
  const header = chunk('IHDR', Buffer.concat([bigEndian(99), bigEndian(height), Buffer.of(8, 0, 0, 0, 0)]));
  return Buffer.concat([Buffer.from('89504e470d0a1a0a', 'hex'), header, ...pieces, chunk('IEND', Buffer.alloc(0))]);
}
