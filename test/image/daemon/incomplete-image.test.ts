import { describe, expect, onTestFinished, test } from 'vitest';
import { addImage, blobName, json, ociFiles } from '../../support/images.ts';
import { startRegistryDouble } from '../../support/registry-double.ts';
import { startEngine } from '../engine-double.ts';
import { expectFailure, expectImage, sampleImage, startJob } from '../job.ts';

const image = sampleImage();
const blobs = new Map();
const entry = addImage(blobs, image);
const layerNames = JSON.parse(blobs.get(entry.digest)).layers.map(({ digest }) => blobName(digest));
const whole = {
  ...ociFiles(blobs, [{ ...entry, platform: undefined }]),
  'manifest.json': json([{ Config: blobName(image.configDigest), Layers: layerNames }]),
};
const without = (...names) => Object.fromEntries(Object.entries(whole).filter(([name]) => !names.includes(name)));

async function setUp(files) {
  const registry = await startRegistryDouble();
  onTestFinished(registry.stop);
  const job = startJob({ env: { DOCKER_HOST: await startEngine({ image, id: entry.digest, files }) } });
  return { registry, job, find: () => job.find(`${registry.host}/web:1`) };
}

describe.each([
  ['no layers', without(...layerNames), 'IMAGE_INVALID'],
  ['one layer too few', without(layerNames[1]), 'IMAGE_INVALID'],
  ['only the manifest', without(...layerNames, blobName(image.configDigest)), 'IMAGE_INVALID'],
  [
    'an empty list of layers',
    { ...whole, 'manifest.json': json([{ Config: blobName(image.configDigest) }]) },
    'IMAGE_INVALID',
  ],
  ['nothing, and fails', undefined, 'DAEMON_FAILED'],
])('an engine that saves %s', (_, files, code) => {
  test('leaves the rest to the registry', async () => {
    const { registry, job, find } = await setUp(files);
    registry.add('web:1', image);
    await expectImage(await find(), image);
    expect(job.lines.filter((line) => line.includes(`Asking ${registry.host}`))).toHaveLength(1);
  });

  test('gets its own image, though the tag has moved', async () => {
    const { registry, find } = await setUp(files);
    registry.add('web:1', image);
    registry.add('web:1', sampleImage('newer'));
    await expectImage(await find(), image);
  });

  test('fails if the registry has only another image', async () => {
    const { registry, find } = await setUp(files);
    registry.add('web:1', sampleImage('other'));
    await expectFailure(
      find().then(({ layers }) => layers[1].load()),
      code,
      'has another image under that name',
    );
  });
});

test('the registry is not asked for an image that is whole', async () => {
  const { registry, find } = await setUp(whole);
  await expectImage(await find(), image);
  expect(registry.requests).toEqual([]);
});
