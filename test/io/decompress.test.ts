import { zstdCompressSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { createZlibDeflater, gzip } from '../../src/io/compress.ts';
import { decompress } from '../../src/io/decompress.ts';
import { sha256 } from '../../src/io/hash.ts';
import { seededBytes } from '../support/random.ts';
import { bytesOf, XZ_TEXT } from '../support/samples.ts';
import { inPieces, useZstdDecoder, zstdFrames } from './fixtures.ts';

test('every frame of a zstd stream is read', async () => {
  const frames = Buffer.concat([zstdCompressSync('one '), zstdCompressSync('two')]);
  expect(String(await bytesOf(decompress(inPieces(frames, 5), 'It')))).toBe('one two');
});

test('data that is cut short gives a coded error', async () => {
  const data = Buffer.from(seededBytes('text', 1_500_000).toString('hex'));
  for (const whole of [await bytesOf(gzip(inPieces(data, 1 << 20), createZlibDeflater(6))), zstdCompressSync(data)]) {
    await expect(bytesOf(decompress(inPieces(whole.subarray(0, 5000), 999), 'It'))).rejects.toMatchObject({
      code: 'COMPRESSION_INVALID',
    });
  }
});

describe.each(['with', 'without'])("zstd %s Node's decoder", (mode) => {
  useZstdDecoder(mode);

  test('reads every frame, however the input is split', async () => {
    const parts = [
      Buffer.from(XZ_TEXT),
      Buffer.alloc(0),
      Buffer.alloc(400_000),
      seededBytes('raw', 200_000),
      Buffer.from('a'),
    ];
    const frames = zstdFrames(parts);
    async function* split() {
      for (let at = 0; at < frames.length; at += at < 200 ? 1 : 5000)
        yield frames.subarray(at, at + (at < 200 ? 1 : 5000));
    }
    expect(sha256(await bytesOf(decompress(split(), 'The sample')))).toBe(sha256(Buffer.concat(parts)));
  });
});
