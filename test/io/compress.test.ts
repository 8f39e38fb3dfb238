import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { createZlibDeflater, gzip } from '../../src/io/compress.ts';
import { seededBytes } from '../support/random.ts';
import { bytesOf } from '../support/samples.ts';
import { inPieces } from './fixtures.ts';

const data = Buffer.from(seededBytes('text', 1_500_000).toString('hex'));

test.each([0, 6])('gzip at level %i gives the same bytes however the input arrives', async (level) => {
  const [one, other] = [
    await bytesOf(gzip(inPieces(data, 70_001), createZlibDeflater(level))),
    await bytesOf(gzip(inPieces(data, 1 << 22), createZlibDeflater(level))),
  ];
  expect(one.equals(other)).toBe(true);
  expect(gunzipSync(one).equals(data)).toBe(true);
});
