import { expect, test } from 'vitest';
import { readArtifact } from '../../src/artifact/reader.ts';
import { assembleArtifact } from '../../src/artifact/writer.ts';
import { collect, memoryContent } from '../../src/io/content.ts';
import { sha256 } from '../../src/io/hash.ts';
import { withScratch } from '../../src/io/scratch.ts';
import { seededBytes } from '../support/random.ts';
import { scratchFolder } from '../support/scratch.ts';

const header = {
  name: 'shop-1.0.0',
  type: 'app',
  deviceTypes: ['one', 'two'],
  provides: { 'rootfs-image.shop.version': '1.0.0' },
  depends: {},
  clears: ['rootfs-image.shop.*'],
  metaData: { key: 'value' },
};
const data = seededBytes('payload', 3000);

function build({ compression = 'none', fileName = 'file.bin', ...fields } = {}) {
  return withScratch(scratchFolder(), undefined, async (scratch) => {
    const files = [{ name: fileName, content: await scratch.spool(memoryContent(data).read()) }];
    const content = await assembleArtifact({ ...header, ...fields }, { files, compression }, { scratch });
    return collect(content.read(), Infinity, 'The artifact');
  });
}

const read = (bytes, visit) => readArtifact(memoryContent(bytes).read(), 'test.mender', visit);

test.each(['none', 'gzip', 'zstd'])('what is written with compression %s is read back', async (compression) => {
  let seen;
  const contents = await read(await build({ compression }), async (_name, chunks) => {
    seen = await collect(chunks, Infinity, 'The file');
  });
  const files = [{ name: 'file.bin', size: data.length, sha256: sha256(data) }];
  expect(contents).toMatchObject({ ...header, compression, signed: false, files });
  expect(seen).toEqual(data);
});

test('an artifact ends in exactly two zero blocks, and so does its data', async () => {
  const bytes = await build();
  const trailing = bytes.length - bytes.indexOf(data) - data.length;
  expect(trailing).toBe(3072 - data.length + 2 * 1024);
});

test('a changed payload byte is noticed', async () => {
  const bytes = await build();
  bytes[bytes.indexOf(data) + 10] ^= 1;
  await expect(read(bytes)).rejects.toThrow('data/0000/file.bin does not match its checksum');
});

test('an artifact that is cut short is refused', async () => {
  const bytes = await build();
  for (let length = 0; length < bytes.length - 1024; length += 199) {
    await expect(read(bytes.subarray(0, length))).rejects.toMatchObject({ code: 'ARTIFACT_INVALID' });
  }
});

test.each([{ name: 'a/b' }, { name: 'x'.repeat(257) }, { name: 'a\nb' }, { deviceTypes: [] }, { fileName: '../up' }])(
  'names that Mender would refuse are refused: %j',
  (fields) => expect(build(fields)).rejects.toMatchObject({ code: 'USAGE' }),
);

test.each([
  { provides: { key: 'a\u001bb' } },
  { provides: { 'a\nb': 'value' } },
  { depends: { key: ['one', 'a\u007fb'] } },
  { clears: ['a\0*'] },
  { group: 'a\tb' },
  { dependsOnNames: ['a\rb'] },
  { dependsOnGroups: ['a\u0001b'] },
  { type: 'a\u0001b' },
])('a control character in what a client stores or compares is refused: %j', (fields) =>
  expect(build(fields)).rejects.toMatchObject({ code: 'USAGE', message: expect.stringContaining('control character') }),
);
