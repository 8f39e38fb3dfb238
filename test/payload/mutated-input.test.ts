import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { BlobStore } from '../../src/image/blob-store.ts';
import { sha256 } from '../../src/io/hash.ts';
import { withScratch } from '../../src/io/scratch.ts';
import { createRecord, readRecord } from '../../src/payload/record.ts';
import { unpackLayers } from '../../src/payload/unpack.ts';
import { testContext } from '../support/context.ts';
import { blobName, digestOfBytes } from '../support/images.ts';
import { mutatedBytes, mutatedJson, resealed, rightOrRefused } from '../support/mutations.ts';
import { artifactBytes, chunksOf, HEADER_INFO, tarBytes } from '../support/samples.ts';
import { scratchFolder } from '../support/scratch.ts';

const [whole, patched] = ['layer', 'patched'].map(digestOfBytes);
const record = createRecord({
  ...{ name: 'shop', version: '1.0.0', module: 'app', platform: 'linux/amd64', files: whole, base: null },
  images: [
    { tag: 'a:1', config: digestOfBytes('{}'), layers: [whole, patched].map((diffId) => ({ diffId, size: 7 })) },
  ],
});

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
    const { patches } = await unpack({ files: { 'images.tar.gz': gzipSync(tar) } });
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
    const { patches } = await unpack({ documents, files: { a: 'layer', b: 'patch' } });
    expect([patched, whole]).toEqual(expect.arrayContaining([...patches.keys()]));
  });
});
