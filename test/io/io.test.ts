import { join } from 'node:path';
import { gunzipSync, zstdCompressSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { createLineLogger } from '../../src/core/line-logger.ts';
import { gzip, zlibDeflater } from '../../src/io/compress.ts';
import { collect, memoryContent } from '../../src/io/content.ts';
import { decompress } from '../../src/io/decompress.ts';
import { indexTar } from '../../src/io/tar-index.ts';
import { readTar } from '../../src/io/tar-reader.ts';
import { createTar } from '../../src/io/tar-writer.ts';
import { decodeText } from '../../src/io/text.ts';
import { seededBytes } from '../support/random.ts';
import { scratchFolder } from '../support/scratch.ts';

const all = (chunks) => collect(chunks, Infinity, 'The data');

async function* inPieces(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

describe('compression', () => {
  const data = Buffer.from(seededBytes('text', 1_500_000).toString('hex'));

  test.each([0, 6])('gzip at level %i gives the same bytes however the input arrives', async (level) => {
    const [one, other] = [
      await all(gzip(inPieces(data, 70_001), zlibDeflater(level))),
      await all(gzip(inPieces(data, 1 << 22), zlibDeflater(level))),
    ];
    expect(one.equals(other)).toBe(true);
    expect(gunzipSync(one).equals(data)).toBe(true);
  });

  test('every frame of a zstd stream is read', async () => {
    const frames = Buffer.concat([zstdCompressSync('one '), zstdCompressSync('two')]);
    expect(String(await all(decompress(inPieces(frames, 5), 'It')))).toBe('one two');
  });

  test('data that is cut short gives a coded error', async () => {
    for (const whole of [await all(gzip(inPieces(data, 1 << 20), zlibDeflater(6))), zstdCompressSync(data)]) {
      await expect(all(decompress(inPieces(whole.subarray(0, 5000), 999), 'It'))).rejects.toMatchObject({
        code: 'COMPRESSION_INVALID',
      });
    }
  });
});

test('long names and links survive both tar readers', async () => {
  const [name, linkTarget] = [`${'папка/'.repeat(30)}file`, 'x'.repeat(150)];
  const archive = createTar([
    { name, content: memoryContent('data') },
    { name: 'link', linkTarget },
  ]);
  const bytes = await all(archive.read());
  expect(bytes.length).toBe(archive.size);
  const expected = [
    { name, size: 4 },
    { name: 'link', linkTarget },
  ];
  expect(await Array.fromAsync(readTar(archive.read(), Error))).toMatchObject(expected);
  expect(indexTar(join(scratchFolder({ tar: bytes }), 'tar'))).toMatchObject({ complete: true, entries: expected });
});

test('text is the same however it was saved', () => {
  const utf16 = Buffer.from('\ufeffé\r\nb', 'utf16le');
  for (const bytes of [Buffer.from('\ufeffé\r\nb'), utf16, Buffer.from(utf16).swap16()])
    expect(decodeText(bytes, 'f')).toBe('é\nb');
  expect(() => decodeText(Buffer.from('caf\xe9!', 'latin1'), 'f')).toThrow('neither UTF-8 nor UTF-16');
});

test('a log line holds no secret and no command', () => {
  const lines = [];
  const log = createLineLogger('info', { write: (_level, line) => lines.push(line) });
  log.secret('hunter2');
  log.debug('hidden');
  log.info(' ::error::hunter2\n::stop-commands::x ##[group]\x1b[2J');
  expect(lines).toEqual([' : :error::*** ::stop-commands::x ## [group] [2J']);
});
