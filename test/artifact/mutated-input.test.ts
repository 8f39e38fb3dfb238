import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { readArtifact } from '../../src/artifact/reader.ts';
import { isSignedBy, readPublicKey, readSigningKey, signManifest } from '../../src/artifact/signature.ts';
import { testContext } from '../support/context.ts';
import { createKeys } from '../support/keys.ts';
import { mutatedBytes, mutatedJson, mutatedText, resealed, rightOrRefused } from '../support/mutations.ts';
import { artifactBytes, chunksOf, HEADER_INFO } from '../support/samples.ts';
import { scratchFolder } from '../support/scratch.ts';

const read = (bytes) => readArtifact(chunksOf(bytes), 'test.mender');
const folder = scratchFolder();

function save(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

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

test('a mutated key can sign or check', async () => {
  const keys = [createKeys('ec', 'sec1'), createKeys('ec', 'pkcs8'), createKeys('rsa', 'pkcs1')];
  const manifest = Buffer.from('manifest');
  await rightOrRefused(mutatedText(keys.map(({ pem }) => pem)), 150, async (pem) => {
    const key = await readSigningKey({ key: save('key.pem', pem) }, testContext());
    expect(isSignedBy(manifest, signManifest(manifest, key), key)).toBe(true);
  });
  await rightOrRefused(mutatedText(keys.map(({ publicKey }) => readFileSync(publicKey, 'utf8'))), 100, async (pem) => {
    expect(isSignedBy(manifest, btoa(pem.length), await readPublicKey(save('key.pem', pem)))).toBe(false);
  });
});
