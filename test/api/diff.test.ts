import { join } from 'node:path';
import { expect, test } from 'vitest';
import { diff } from '../../src/index.ts';
import { createApplication, deltaship, programLayer } from '../support/application.ts';
import { digestOfBytes, imageOf, json, layerOf, writeImageArchive } from '../support/images.ts';
import { seededBytes } from '../support/random.ts';
import { scratchFolder } from '../support/scratch.ts';

const os = programLayer('os');
const archive = (image) => writeImageArchive(join(scratchFolder(), 'image.tar'), image);
const between = async (old, next, options) =>
  diff({ old: await archive(imageOf(old)), new: await archive(imageOf(next)), ...options });

test('the update is set beside a pull and a full artifact, by layer and by file', async () => {
  const files = (revision) => ({
    'app/same': seededBytes('same', 300_000),
    'app/large': seededBytes(`large ${revision}`, 60_000),
    'app/small': seededBytes(`small ${revision}`, 20_000),
  });
  const result = await between([os, layerOf(files(1))], [os, layerOf(files(2))]);
  const near = (bytes) => expect.toSatisfy((value) => Math.abs(value - bytes) < 0.1 * bytes);
  expect(result).toMatchObject({
    bytes: near(85_000),
    pullBytes: near(380_000),
    fullBytes: near(585_000),
    layers: [
      { how: 'kept', bytes: 0 },
      { how: 'patch', bytes: near(80_000) },
    ],
    hints: [],
  });
  expect(result.files.slice(0, 2)).toMatchObject([
    { path: '/app/large', bytes: near(60_000) },
    { path: '/app/small', bytes: near(20_000) },
  ]);
});

const junk = seededBytes('junk', 50_000);
test.each([
  [[layerOf({ 'var/lib/apt/lists/index': junk })], /caches and logs.*\/var\/lib\/apt\/lists\/index/],
  [[layerOf({ 'app/bundle.jar': junk })], /compressed files.*bundle\.jar/],
  [[layerOf({ 'build/object': junk }), layerOf({ '.wh.build': '' })], /a later layer deletes.*\/build\/object/],
])('a Dockerfile habit gets a hint (%#)', async (layers, hint) => {
  expect((await between([os], [os, ...layers])).hints).toEqual([expect.stringMatching(hint)]);
});

test('a layer that ships only because of its place gets a hint', async () => {
  const { hints } = await between([layerOf({ a: '1' }), os], [layerOf({ a: '2' }), os], { module: 'docker-compose' });
  expect(hints).toEqual([expect.stringContaining('follow a changed one')]);
});

test('the command shows what made a layer, but not its build arguments', async () => {
  const image = imageOf([os, programLayer('web')]);
  const history = [
    { created_by: '/bin/sh -c #(nop) ADD file:os in /' },
    { created_by: 'ENV A=b', empty_layer: true },
    { created_by: 'RUN |1 TOKEN=hidden /bin/sh -c make # buildkit' },
  ];
  const config = json({ ...JSON.parse(image.config), history });
  const { stdout } = await deltaship([
    'diff',
    await archive(imageOf([os])),
    await archive({ ...image, config, configDigest: digestOfBytes(config) }),
  ]);
  expect(stdout).toMatch(/on the device +0 B +ADD file:os in \/\n.* whole .* RUN make\n/);
  expect(stdout).not.toContain('hidden');
});

test('two artifacts compare as their images do, and ship --explain agrees', async () => {
  const app = createApplication();
  const web = (revision) => ({ web: imageOf([os, programLayer('web', revision)]) });
  const { full } = await app.release('1.0.0', web(0));
  const { delta, json: shipped } = await app.release('1.1.0', web(1), { flags: ['--explain'] });
  const result = await diff({ old: full.path, new: delta.path, cacheDir: scratchFolder() });
  expect(result.layers).toEqual(shipped.explanation.layers);
  expect(Math.abs(result.bytes - delta.bytes)).toBeLessThanOrEqual(1024);
});
