import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { inspect } from '../../src/index.ts';
import { sha256 } from '../../src/io/hash.ts';
import { composeFile, createApplication, programLayer } from '../support/application.ts';
import { imageOf, layerOf } from '../support/images.ts';
import { seededBytes } from '../support/random.ts';
import { startRegistryDouble } from '../support/registry-double.ts';
import { scratchFolder } from '../support/scratch.ts';

const SMALL = 9000;
const os = programLayer('os');
const web = (revision) => ({ web: imageOf([os, programLayer('web', revision)]) });
const kinds = ({ json }) => json.artifacts.map(({ kind }) => kind);
const emptyCache = () => ['--cache-dir', scratchFolder()];

async function registry() {
  const double = await startRegistryDouble();
  onTestFinished(() => double.stop());
  return double;
}

describe('a release', () => {
  test('gives a full artifact first, and then a delta beside it', async () => {
    const app = createApplication();
    const first = await app.release('1.0.0', web(0));
    expect(first.json).toMatchObject({ version: '1.0.0', previousVersion: null, uploaded: false, deployments: [] });
    expect(kinds(first)).toEqual(['full']);
    expect(first.stderr).toContain('Not uploaded, as MENDER_PAT is not set');
    expect(first.stderr).not.toContain('warning');

    const { json, delta, full } = await app.release('1.1.0', web(1));
    expect(json.previousVersion).toBe('1.0.0');
    expect(delta).toMatchObject({
      name: 'shop-1.1.0-from-1.0.0',
      base: '1.0.0',
      sha256: sha256(readFileSync(delta.path)),
    });
    expect(full).toMatchObject({ name: 'shop-1.1.0', base: null, bytes: readFileSync(full.path).length });
    expect(delta.bytes).toBeLessThan(SMALL);
    const [old, patch, whole] = await Promise.all([first.full, delta, full].map(({ path }) => inspect(path)));
    expect(Object.keys(old.provides)).toEqual(['rootfs-image.shop.version', 'rootfs-image.shop.images']);
    expect(patch.depends).toEqual(old.provides);
    expect(patch.provides).toEqual(whole.provides);
    expect(whole.depends).toEqual({});
    expect([patch.clears, whole.clears]).toEqual([['rootfs-image.shop.*'], ['rootfs-image.shop.*']]);
  });

  test('is the same bytes with another cache and number of threads', async () => {
    const app = createApplication();
    const first = await app.release('1.0.0', web(0));
    const second = await app.release('1.1.0', web(1));
    const again = await app.ship(web(1), ['-r', ...emptyCache(), '--base', first.full.path], {
      DELTASHIP_THREADS: '1',
    });
    expect(again.json.artifacts).toEqual(second.json.artifacts);
  });

  test('takes the file name from -a', async () => {
    const app = createApplication('-a', 'out.mender');
    expect(basename((await app.release('1.0.0', web(0))).full.path)).toBe('out.mender');
    const { json } = await app.release('1.1.0', web(1));
    expect(json.artifacts.map(({ path }) => basename(path))).toEqual(['out.mender', 'out.full.mender']);
  });

  test('has no delta where one would save nothing', async () => {
    const app = createApplication();
    await app.release('1.0.0', { web: imageOf([programLayer('before')]) });
    const result = await app.release('2.0.0', { web: imageOf([layerOf({ other: seededBytes('other', 200_000) })]) });
    expect(kinds(result)).toEqual(['full']);
    expect(result.stderr).toContain('saves nothing');
  });

  test.each([
    ['app', false],
    ['docker-compose', true],
  ])('for the %s module shares tags with the last: %s', async (module, isShared) => {
    const app = createApplication('--module', module);
    const tagOf = async ({ full }) => (await inspect(full.path)).record.images[0].tag;
    const [first, same, changed] = [
      await app.release('1.0.0', web(0)),
      await app.release('1.0.1', web(0)),
      await app.release('1.0.2', web(1)),
    ];
    expect(await tagOf(first)).toMatch(/^shop\/web:latest-[0-9a-f]{12}$/);
    expect((await tagOf(same)) === (await tagOf(first))).toBe(isShared);
    expect(await tagOf(changed)).not.toBe(await tagOf(same));
  });
});

describe('a delta stays small when', () => {
  const [a, b, c] = ['a', 'b', 'c'].map((name) => programLayer(name));
  const tiny = layerOf({ tiny: 'new' });
  test.each([
    ['a layer is removed', { web: [a, b, c] }, { web: [a, c] }],
    ['a layer is added', { web: [a, b, c] }, { web: [a, tiny, b, c] }],
    ['layers are reordered and repeated', { web: [a, b, c] }, { web: [c, programLayer('a', 1), b, c] }],
    ['a service is renamed', { web: [a], job: [b] }, { web: [a], task: [programLayer('b', 1)] }],
    [
      'a new service copies a layer that is kept',
      { web: [a, b] },
      { web: [a, b], extra: [tiny, programLayer('b', 1)] },
    ],
  ])('%s', async (_case, before, after) => {
    const images = (services) =>
      Object.fromEntries(Object.entries(services).map(([name, layers]) => [name, imageOf(layers)]));
    const app = createApplication();
    await app.release('1.0.0', images(before));
    expect((await app.release('1.1.0', images(after))).delta.bytes).toBeLessThan(SMALL);
  });
});

describe('a development build', () => {
  test('is a delta from the last artifact of this cache', async () => {
    const app = createApplication();
    await app.release('1.0.0', web(0));
    const first = await app.ship(web(1));
    const second = await app.ship(web(2));
    expect(first.json.version).toMatch(/^1\.0\.0\+[0-9a-f]{7,}\+[0-9a-f-]{36}$/);
    expect([kinds(first), first.delta.base]).toEqual([['delta'], '1.0.0']);
    expect([kinds(second), second.delta.base]).toEqual([['delta'], first.json.version]);
    expect((await app.ship(web(3), ['-t', 'another-type'])).delta.base).toBe('1.0.0');
    expect(kinds(await app.ship(web(3), ['--delta', 'false']))).toEqual(['full']);
  });

  test('downloads only the layers that changed', async () => {
    const double = await registry();
    const app = createApplication();
    double.add('web:1', web(0).web);
    const { full } = await app.release(
      '1.0.0',
      {},
      { files: { 'compose.yaml': composeFile({ web: `${double.host}/web:1` }) } },
    );
    rmSync(join(app.cacheDir, 'blobs-v1'), { recursive: true });
    double.add('web:1', web(1).web);
    double.requests.length = 0;
    expect((await app.ship()).delta.bytes).toBeLessThan(SMALL);
    const stored = readdirSync(join(app.cacheDir, 'blobs-v1')).map((hex) => `sha256:${hex}`);
    expect(stored.sort()).toEqual([web(0).web.diffIds[1], web(1).web.diffIds[1]].sort());
    // Two configurations and two layers.
    expect(double.requests.filter(({ path }) => path.includes('/blobs/'))).toHaveLength(4);
    expect(full.bytes).toBeGreaterThan(400_000);
  });
});

describe('the base', () => {
  test('can be a chain of artifacts', async () => {
    const app = createApplication();
    const chain = [(await app.release('1.0.0', web(0))).full, (await app.release('1.1.0', web(1))).delta];
    const { delta } = await app.ship(web(2), [...emptyCache(), ...chain.flatMap(({ path }) => ['--base', path])]);
    expect(delta).toMatchObject({ base: '1.1.0', bytes: expect.toSatisfy((bytes) => bytes < SMALL) });

    const broken = await app.ship(web(2), [...emptyCache(), '--base', chain[1].path]);
    expect(kinds(broken)).toEqual(['full']);
    expect(broken.stderr).toMatch(/warning: There is no delta from 1\.1\.0.*No source has its layer/);
  });

  test('comes from the previous git tag, and matches what that shipped', async () => {
    const double = await registry();
    const app = createApplication();
    const release = (version, flags) =>
      app.release(
        version,
        {},
        { flags, files: { 'compose.yaml': composeFile({ web: `${double.host}/web:${version}` }) } },
      );
    double.add('web:1.0.0', web(0).web);
    double.add('web:1.1.0', web(1).web);
    const first = await release('1.0.0', []);
    const second = await release('1.1.0', emptyCache());
    expect(second.stderr).toContain('taken from the Compose file at');
    expect((await inspect(second.delta.path)).depends).toEqual((await inspect(first.full.path)).provides);
    expect(kinds(await app.ship({}, emptyCache()))).toEqual(['delta', 'full']);

    double.remove('web:1.0.0');
    const third = await app.ship({}, ['-r', '--no-cache', '--previous-version', '1.0.0']);
    expect(kinds(third)).toEqual(['full']);
    expect(third.stderr).toMatch(/warning: There is no delta from 1\.0\.0.*web:1\.0\.0/);
  });

  test('is what was shipped, not what its tag was pushed over with', async () => {
    const double = await registry();
    const app = createApplication();
    const files = { 'compose.yaml': composeFile({ web: `${double.host}/web:1` }) };
    double.add('web:1', web(0).web);
    const first = await app.release('1.0.0', {}, { files });
    double.add('web:1', web(1).web);
    const { delta } = await app.release('1.1.0', {}, { files });
    expect((await inspect(delta.path)).depends).toEqual((await inspect(first.full.path)).provides);
  });

  test('is not trusted when its cached layer is damaged', async () => {
    const app = createApplication();
    await app.release('1.0.0', web(0));
    writeFileSync(join(app.cacheDir, 'blobs-v1', web(0).web.diffIds[1].slice(7)), programLayer('web', 9));
    const result = await app.release('1.1.0', web(1));
    expect(kinds(result)).toEqual(['full']);
    expect(result.stderr).toContain('is damaged');
  });
});

describe('bad input', () => {
  const snapshot = (folder) => readdirSync(folder).map((name) => [name, sha256(readFileSync(join(folder, name)))]);

  test.each([
    ['FILE_NOT_FOUND', 1, { web: '/absent/image.tar' }, []],
    ['FILE_NOT_FOUND', 1, web(1), ['--base', '/absent/base.mender']],
    ['ARTIFACT_INVALID', 1, web(1), ['--base', 'compose.yaml']],
    ['SERVICE_UNKNOWN', 1, { wbe: web(1).web }, []],
    ['PLATFORM_MISMATCH', 1, { web: imageOf([os], { platform: 'linux/arm64' }) }, []],
    ['DIGEST_MISMATCH', 1, { web: { ...web(1).web, layers: [os, programLayer('web', 2)] } }, []],
    ['NETWORK', 1, {}, ['-i', 'web', '127.0.0.1:9/web:1']],
    ['USAGE', 2, web(1), ['--modul', 'app']],
    ['USAGE', 2, web(1), ['--module', 'rootfs']],
    ['USAGE', 2, web(1), ['-g', 'lab']],
  ])('gives %s, and changes nothing (%#)', async (code, status, images, flags) => {
    const app = createApplication();
    await app.release('1.0.0', web(0));
    const state = () => [snapshot(app.outputDir), snapshot(join(app.cacheDir, 'records-v1'))];
    const before = state();
    const result = await app.run(images, flags);
    expect(result).toMatchObject({ status, json: { error: { code } } });
    expect(result.stderr.match(/^error: /gm)).toHaveLength(1);
    expect(state()).toEqual(before);
    expect(readdirSync(join(app.cacheDir, 'scratch'))).toEqual([]);
  });
});

test('a dry run says what it would build, and writes nothing', async () => {
  const app = createApplication();
  app.tag('1.0.0', web(0));
  const cacheDir = join(scratchFolder(), 'cache');
  const { json } = await app.ship(web(0), ['-r', '--dry-run', '--cache-dir', cacheDir]);
  expect(json).toMatchObject({ artifacts: [], planned: [{ kind: 'full', name: 'shop-1.0.0' }] });
  expect([existsSync(cacheDir), readdirSync(app.outputDir)]).toEqual([false, []]);
});
