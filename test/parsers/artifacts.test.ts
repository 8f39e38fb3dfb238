import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { readArtifact } from '../../src/artifact/reader.ts';
import { BlobStore } from '../../src/image/blob-store.ts';
import { sha256 } from '../../src/io/hash.ts';
import { withScratch } from '../../src/io/scratch.ts';
import { createRecord, readRecord } from '../../src/payload/record.ts';
import { unpackLayers } from '../../src/payload/unpack.ts';
import { testContext } from '../support/context.ts';
import { blobName, digestOfBytes } from '../support/images.ts';
import { mutatedBytes, mutatedJson, resealed, rightOrRefused } from '../support/mutations.ts';
import { artifactBytes, chunksOf, HEADER_INFO, tarBytes, XZ } from '../support/samples.ts';
import { scratchFolder } from '../support/scratch.ts';

const read = (bytes) => readArtifact(chunksOf(bytes), 'test.mender');
const [whole, patched] = ['layer', 'patched'].map(digestOfBytes);
const record = createRecord({
  ...{ name: 'shop', version: '1.0.0', module: 'app', platform: 'linux/amd64', files: whole, base: null },
  images: [
    { tag: 'a:1', config: digestOfBytes('{}'), layers: [whole, patched].map((diffId) => ({ diffId, size: 7 })) },
  ],
});

test('a mutated artifact reads as the original', async () => {
  const sample = await artifactBytes();
  const expected = await read(sample);
  const mutated = mutatedBytes(sample);
  await rightOrRefused(fc.oneof(mutated, mutated.map(resealed)), 200, async (bytes) => {
    const { seal: _, compression: __, ...contents } = await read(bytes);
    expect(expected).toMatchObject(contents);
  });
});

test.each([
  ['header-info', HEADER_INFO],
  ['headers/0000/type-info', { artifact_provides: { a: '1' }, artifact_depends: { b: ['2'] } }],
  ['headers/0000/meta-data', { key: { nested: [1] } }],
])('a mutated %s under a right checksum gives a well-formed header', (name, sample) =>
  rightOrRefused(mutatedJson(sample), 60, async (text) => {
    const {
      name: artifact,
      deviceTypes,
      provides,
      depends,
    } = await read(await artifactBytes({ documents: { [name]: text } }));
    const texts = [artifact, ...deviceTypes, ...Object.values(provides), ...Object.values(depends).flat()];
    expect(texts.filter((each) => typeof each !== 'string')).toEqual([]);
  }),
);

test('a mutated record holds only what was written', () =>
  rightOrRefused(mutatedJson(record), 300, (text) => {
    const found = readRecord({ deltaship: text }, 'test.mender');
    expect(JSON.parse(text)).toMatchObject(found);
  }));

async function unpack(parts) {
  const bytes = await artifactBytes(parts);
  const folder = scratchFolder();
  const artifact = { label: 'test.mender', record, open: () => chunksOf(bytes) };
  try {
    const store = new BlobStore(folder, testContext());
    return await withScratch(process.env.TEST_SCRATCH, undefined, (scratch) => unpackLayers(artifact, store, scratch));
  } finally {
    for (const name of readdirSync(folder)) expect(sha256(readFileSync(join(folder, name)))).toBe(name);
  }
}

test('mutated images in a payload store nothing under a wrong name', async () => {
  const image = await tarBytes({
    [blobName(whole)]: 'layer',
    [`${blobName(patched)}.vcdiff`]: 'patch',
    [`${blobName(patched)}.source`]: whole,
  });
  await rightOrRefused(mutatedBytes(await tarBytes({ 'a.tar': image })).map(resealed), 80, async (tar) => {
    const patches = await unpack({ files: { 'images.tar.gz': gzipSync(tar) } });
    expect([patched, whole]).toEqual(expect.arrayContaining([...patches.keys()]));
  });
});

test("a mutated list of our own module's layers stores nothing under a wrong name", () => {
  const layers = [
    { id: sha256('layer'), file: 'a' },
    { id: sha256('patched'), file: 'b', sources: [sha256('layer')] },
  ];
  const info = JSON.stringify({ ...HEADER_INFO, payloads: [{ type: 'deltaship' }] });
  return rightOrRefused(mutatedJson({ layers }), 60, async (update) => {
    const documents = { 'header-info': info, 'headers/0000/meta-data': JSON.stringify({ update }) };
    const patches = await unpack({ documents, files: { a: 'layer', b: 'patch' } });
    expect([patched, whole]).toEqual(expect.arrayContaining([...patches.keys()]));
  });
});

test('xz data whose reader gave up does not hold up the next', async () => {
  const bytes = await artifactBytes({ data: XZ });
  for (const _ of [1, 2]) await expect(read(bytes)).rejects.toMatchObject({ code: 'ARTIFACT_INVALID' });
});
