import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseConfig, parseManifest } from '../../src/image/documents.ts';
import { formatPlatform, parsePlatform } from '../../src/image/platform.ts';
import { addImage, imageOf, layerOf } from '../support/images.ts';
import { mutatedJson, mutatedText, rightOrRefused } from '../support/mutations.ts';

test('a mutated platform is one that reads back the same', () =>
  rightOrRefused(
    mutatedText(['linux/arm/v7', 'aarch64', 'linux/amd64/v2', 'armv6l'], ['v8', '.0', 'arm']),
    500,
    (text) => {
      const platform = parsePlatform(text);
      expect(parsePlatform(formatPlatform(platform))).toEqual(platform);
    },
  ));

test('a mutated manifest, index or configuration holds only what was written', async () => {
  const blobs = new Map();
  const image = imageOf([layerOf({ a: 'a' })]);
  const entry = addImage(blobs, image);
  const manifests = fc.oneof(mutatedJson(JSON.parse(blobs.get(entry.digest))), mutatedJson({ manifests: [entry] }));
  const written = (text) => JSON.parse(text.toWellFormed().replace(/^\ufeff/, ''));
  await rightOrRefused(manifests, 300, (text) => {
    const { manifests: entries, ...manifest } = parseManifest(Buffer.from(text), 'It');
    expect(written(text)).toMatchObject(manifest);
    // An index entry with a digest of an unknown kind is passed over.
    if (entries?.length) expect(written(text).manifests).toMatchObject(entries);
  });
  await rightOrRefused(mutatedJson(JSON.parse(image.config)), 200, (text) => {
    expect(parseConfig(Buffer.from(text), 'It').diffIds).toEqual(written(text).rootfs.diff_ids ?? []);
  });
});
