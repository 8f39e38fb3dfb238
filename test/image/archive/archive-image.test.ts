import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync, zstdCompressSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import {
  addImage,
  addIndex,
  archiveFiles,
  blobName,
  imageOf,
  json,
  layerOf,
  ociFiles,
  writeImageArchive,
  writeTar,
} from '../../support/images.ts';
import { mutatedBytes, rightOrRefused } from '../../support/mutations.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { expectFailure, expectImage, sampleImage, startJob } from '../job.ts';

const image = sampleImage();
const newPath = () => join(scratchFolder(), 'образ 1.tar');
const tarWith = (files) => writeTar(newPath(), files);
const fileWith = (bytes) => join(scratchFolder({ file: bytes }), 'file');

describe.each(['legacy', 'docker25', 'containerd', 'oci', 'oci-folder'])('the %s layout', (layout) => {
  test('gives the image, whatever its tag, and reads no layer until it is asked for', async () => {
    const repeating = imageOf([...image.layers, image.layers[0]]);
    const job = startJob();
    const found = await job.open(await writeImageArchive(newPath(), repeating, { tag: 'a:1', layout }), 'amd64', 'b:2');
    expect(job.stored()).toEqual([]);
    expect(found.registryDigest).toBeUndefined();
    await found.layers[1].load();
    expect(job.stored()).toHaveLength(1);
    await expectImage(found, repeating);
  });

  test('refuses another platform', async () => {
    const path = await writeImageArchive(newPath(), image, { layout });
    await expectFailure(startJob().open(path, 'arm64'), 'PLATFORM_MISMATCH', 'It has linux/amd64.');
  });

  test('rejects a layer that does not match its diff ID', async () => {
    const job = startJob();
    const wrong = { ...image, layers: [image.layers[0], layerOf({ app: 'other' })] };
    const found = await job.open(await writeImageArchive(newPath(), wrong, { layout }));
    await expectFailure(found.layers[1].load(), 'DIGEST_MISMATCH', 'Layer 2 of');
    expect(job.stored()).toEqual([]);
  });
});

test.each(['legacy', 'docker25', 'containerd', 'oci'])(
  'chooses among several images in the %s layout',
  async (layout) => {
    const [web, db, arm] = [sampleImage('web'), sampleImage('db'), sampleImage('arm', 'linux/arm64')];
    const images = Object.entries({ 'docker.io/library/web:1': web, 'db:latest': db, 'arm:1': arm, 'arm:2': arm });
    const path = await tarWith(
      archiveFiles(
        images.map(([tag, image]) => ({ tag, image })),
        layout,
      ),
    );
    const job = startJob();
    await expectImage(await job.open(path, 'amd64', 'web:1'), web);
    await expectImage(await job.open(path, 'amd64', 'docker.io/db'), db);
    await expectImage(await job.open(path, 'arm64', 'other'), arm);
    await expectFailure(job.open(path, 'amd64', 'web:2'), 'IMAGE_INVALID', '"docker.io/library/web:1", "db:latest"');
    await expectFailure(job.open(path, 'arm64', 'web:1'), 'PLATFORM_MISMATCH');
  },
);

test.each([gzipSync, zstdCompressSync])('reads a compressed archive and removes its copy (%#)', async (compress) => {
  const job = startJob();
  await expectImage(await job.open(fileWith(compress(readFileSync(await writeImageArchive(newPath(), image))))), image);
  await job.close();
  expect(
    job
      .stored()
      .map((hex) => `sha256:${hex}`)
      .sort(),
  ).toEqual(image.diffIds.toSorted());
});

test('takes a layer that the archive leaves out from the store', async () => {
  const { [blobName(image.diffIds[0])]: _, ...files } = archiveFiles([{ image }]);
  const job = startJob();
  const partial = await job.open(await tarWith(files));
  await expectFailure(partial.layers[0].load(), 'IMAGE_INVALID', 'does not hold it');
  await (await job.open(await writeImageArchive(newPath(), image))).layers[0].load();
  await expectImage(partial, image);
});

test('reads manifest.json where Docker wrote an empty index, and names that start with ./', async () => {
  const files = { ...archiveFiles([{ image }]), 'index.json': json({ schemaVersion: 2, manifests: null }) };
  const dotted = Object.fromEntries(Object.entries(files).map(([name, bytes]) => [`./${name}`, bytes]));
  await expectImage(await startJob().open(await tarWith(dotted)), image);
});

test('rejects a configuration that was changed', async () => {
  const files = { ...archiveFiles([{ image }]), [blobName(image.configDigest)]: sampleImage('other').config };
  await expectFailure(startJob().open(await tarWith(files)), 'DIGEST_MISMATCH', 'configuration');
});

test('says what is wrong with a file that is no image archive', async () => {
  const job = startJob();
  const whole = readFileSync(await writeImageArchive(newPath(), image));
  await expectFailure(job.open(newPath()), 'FILE_NOT_FOUND', 'образ 1.tar');
  await expectFailure(job.open(fileWith('')), 'IMAGE_INVALID', 'not a tar');
  await expectFailure(job.open(fileWith(whole.subarray(0, 5000))), 'IMAGE_INVALID', 'cut short');
  await expectFailure(job.open(fileWith(gzipSync(whole).subarray(0, 5000))), 'COMPRESSION_INVALID');
  await expectFailure(job.open(fileWith(gzipSync(Buffer.alloc(1e7)))), 'IMAGE_INVALID', 'not a tar');
  await expectFailure(job.open(fileWith(image.layers[1])), 'IMAGE_INVALID', 'neither manifest.json nor index.json');
  await expectFailure(job.open(scratchFolder()), 'IMAGE_INVALID', 'neither');
  await job.close();
  expect(job.stored()).toEqual([]);
});

test('follows no name out of an archive or a folder, and no link in circles', async () => {
  const manifest = (Config) => json([{ Config, Layers: ['a', 'b'] }]);
  const folder = scratchFolder({ 'config.json': image.config, 'image/manifest.json': manifest('../config.json') });
  const job = startJob();
  await expectFailure(job.open(join(folder, 'image')), 'IMAGE_INVALID', 'does not hold it');
  for (const linkTarget of [join(folder, 'config.json'), 'link']) {
    const path = await tarWith({ 'manifest.json': manifest('link'), link: { linkTarget } });
    await expectFailure(job.open(path), 'IMAGE_INVALID', 'does not hold it');
  }
});

test('holds to its limits', async () => {
  const blobs = new Map();
  const nest = (depth, width) =>
    addIndex(blobs, Array(width).fill(depth ? nest(depth - 1, width) : addImage(blobs, image)));
  const open = async (files, env) => startJob({ env }).open(await tarWith(files));
  await expectImage(await open(ociFiles(blobs, [nest(6, 1)])), image);
  await expectFailure(open(ociFiles(blobs, [nest(7, 1)])), 'LIMIT_EXCEEDED', 'nested indexes');
  await expectFailure(open(ociFiles(blobs, [nest(5, 100)])), 'LIMIT_EXCEEDED', 'index entries');
  await expectFailure(open({ 'manifest.json': Buffer.alloc(8_000_001, ' ') }), 'LIMIT_EXCEEDED');
  const tall = imageOf(Array(1001).fill(image.layers[1]));
  await expectFailure(open(archiveFiles([{ image: tall }])), 'LIMIT_EXCEEDED', 'layers');

  const env = { DELTASHIP_MAX_UNPACKED_BYTES: '100000' };
  const swelling = [{ image: imageOf([layerOf({ zeros: Buffer.alloc(1e6) })]) }];
  await expectFailure((await open(archiveFiles(swelling, 'oci'), env)).layers[0].load(), 'LIMIT_EXCEEDED');
  const compressed = fileWith(gzipSync(readFileSync(await tarWith(archiveFiles(swelling)))));
  await expectFailure(startJob({ env }).open(compressed), 'LIMIT_EXCEEDED');
});

test.each(['legacy', 'containerd'])('a mutated %s archive gives the image or a coded error', async (layout) => {
  const small = imageOf([layerOf({ a: 'a' })]);
  const path = await writeImageArchive(newPath(), small, { layout, tag: 'a:1' });
  await rightOrRefused(mutatedBytes(readFileSync(path)), 100, async (bytes) => {
    writeFileSync(path, bytes);
    await expectImage(await startJob().open(path), small);
  });
});

test('reads what buildx writes: an index under each name, with attestations', async () => {
  const blobs = new Map();
  const attestation = {
    ...addImage(blobs, sampleImage('provenance', 'unknown/unknown')),
    annotations: { 'vnd.docker.reference.type': 'attestation-manifest' },
  };
  const index = addIndex(blobs, [addImage(blobs, image), addImage(blobs, sampleImage('second')), attestation]);
  const named = (name) => ({ ...index, annotations: { 'io.containerd.image.name': name } });
  const files = ociFiles(blobs, [named('docker.io/library/web:1'), named('docker.io/library/web:latest')]);
  await expectImage(await startJob().open(await tarWith(files), 'amd64', 'other'), image);
  await expectImage(await startJob().open(await tarWith({ ...files, 'manifest.json': json([]) })), image);
});

test('does not list a platform of which only the manifest was saved', async () => {
  const blobs = new Map();
  const [v6, v7] = ['v6', 'v7'].map((variant) => sampleImage(variant, `linux/arm/${variant}`));
  const index = addIndex(blobs, [addImage(blobs, v7), addImage(blobs, v6)]);
  blobs.delete(v7.configDigest);
  await expectImage(await startJob().open(await tarWith(ociFiles(blobs, [index])), 'arm/v7'), v6);
});

test('knows the names that Podman gives to what it builds', async () => {
  const images = [
    { tag: 'localhost/db:1', image: sampleImage('db') },
    { tag: 'localhost/web:1', image },
  ];
  await expectImage(await startJob().open(await tarWith(archiveFiles(images, 'legacy')), 'amd64', 'web:1'), image);
});

test('names the cause of an archive that PowerShell wrote as text', async () => {
  const path = fileWith(Buffer.from('\ufeffblobs/', 'utf16le'));
  await expectFailure(startJob().open(path), 'IMAGE_INVALID', 'PowerShell');
});
