import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { BlobStore } from '../../src/image/blob-store.ts';
import { parsePlatform } from '../../src/image/platform.ts';
import { parseReference } from '../../src/image/reference.ts';
import { RegistryLogins } from '../../src/image/registry/logins.ts';
import { ImageSources } from '../../src/image/sources.ts';
import { testContext } from '../support/context.ts';
import { digestOfBytes, imageOf, layerOf } from '../support/images.ts';
import { seededBytes } from '../support/random.ts';
import { scratchFolder } from '../support/scratch.ts';

/** Image sources as a job has them, closed when the test ends. */
export function startJob({ env, folder = join(scratchFolder(), 'blobs'), ca } = {}) {
  const context = testContext(env);
  const sources = new ImageSources(new BlobStore(folder, context), context, { ca });
  onTestFinished(() => sources.close());
  return {
    ...context,
    folder,
    close: () => sources.close(),
    stored: () => (existsSync(folder) ? readdirSync(folder) : []),
    pull: (name, platform = 'amd64') => sources.fromRegistry(parseReference(name), parsePlatform(platform)),
    find: (name, platform = 'amd64') => sources.fromDaemonOrRegistry(parseReference(name), parsePlatform(platform)),
    open: (path, platform = 'amd64', tag) =>
      sources.fromFile(path, parsePlatform(platform), tag && parseReference(tag)),
  };
}

/** The first login that a pull of `repository` would try. */
export async function findCredentials(registry, context, repository = 'shop/web') {
  return (await new RegistryLogins(registry, context).list(repository))[0];
}

export function sampleImage(seed = 'sample', platform = 'linux/amd64') {
  return imageOf([layerOf({ 'lib/base': seededBytes(seed, 200_000) }), layerOf({ app: seed })], { platform });
}

export async function expectLayers(image, expected) {
  expect(image.layers.map(({ diffId }) => diffId)).toEqual(expected.diffIds);
  const blobs = await Promise.all(image.layers.map((layer) => layer.load()));
  expect(blobs.map(({ path }) => digestOfBytes(readFileSync(path)))).toEqual(expected.diffIds);
  expect(blobs.map(({ size }) => size)).toEqual(expected.layers.map(({ length }) => length));
}

export async function expectImage(image, expected) {
  expect(image.configDigest).toBe(expected.configDigest);
  expect(digestOfBytes(image.config)).toBe(expected.configDigest);
  await expectLayers(image, expected);
}

export async function expectFailure(promise, code, text = '') {
  const error = await promise.then(
    () => expect.unreachable(`It should fail with ${code}.`),
    (failure) => failure,
  );
  expect({ code: error.code, message: error.message }).toEqual({ code, message: expect.stringContaining(text) });
  return error;
}
