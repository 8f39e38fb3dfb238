import { cpSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { applyPatch } from '../../src/delta/apply.ts';
import { inspect } from '../../src/index.ts';
import { createApplication, programLayer } from '../support/application.ts';
import { imageOf } from '../support/images.ts';
import { scratchFolder } from '../support/scratch.ts';
import { createProduct } from '../support/train.ts';

const SAMPLES = join(import.meta.dirname, 'v1');
const NATIVE_SAMPLES = join(import.meta.dirname, 'native-v1');
// The samples hold revisions 0 and 1 of this.
const web = (revision) => ({ web: imageOf([programLayer('web', revision, 12_000)]) });
const artifactsOf = (module) =>
  ['1.0.0', '1.1.0-from-1.0.0'].map((name) => join(SAMPLES, module, `shop-${name}-linux-amd64.mender`));

test.each(['app', 'app-legacy', 'docker-compose', 'deltaship'])(
  'a chain of %s artifacts is still a base, with the same provides',
  async (kind) => {
    const files = artifactsOf(kind);
    const app = createApplication('--module', kind.replace('-legacy', ''));
    const { full } = await app.release('1.1.0', web(1), { flags: ['--cache-dir', scratchFolder()] });
    const { provides } = await inspect(files[1]);
    expect((await inspect(full.path)).provides).toEqual(provides);

    const next =
      kind === 'docker-compose' ? { web: imageOf([...web(1).web.layers, programLayer('top', 0, 100)]) } : web(2);
    const { delta } = await app.release('1.2.0', next, { flags: files.flatMap((file) => ['--base', file]) });
    expect([(await inspect(delta.path)).depends, delta.bytes < 9000]).toEqual([provides, true]);
  },
);

test('a native delta is still a base', async () => {
  const [full] = artifactsOf('deltaship');
  const native = join(NATIVE_SAMPLES, 'shop-1.1.0-from-1.0.0-linux-amd64.mender');
  const app = createApplication('--module', 'deltaship');
  const { delta } = await app.release('1.2.0', web(2), { flags: ['--base', full, '--base', native] });
  expect([delta.base, delta.bytes < 9000]).toEqual(['1.1.0', true]);
});

// The patch has programs of each instruction set, deflate streams, noise and stored bytes, so any change to a model shows.
test('a native patch still gives its target', () => {
  const folder = scratchFolder({ source: gunzipSync(readFileSync(join(NATIVE_SAMPLES, 'source.gz'))) });
  const [source, patch] = [join(folder, 'source'), join(NATIVE_SAMPLES, 'patch')].map((path) => ({
    path,
    size: statSync(path).size,
  }));
  const target = JSON.parse(readFileSync(join(NATIVE_SAMPLES, 'target.json'), 'utf8'));
  expect(applyPatch({ patch, sources: [source], size: target.size })).toEqual(target);
});

test('a cache still gives its last artifact, its records and its layers', async () => {
  const app = createApplication();
  cpSync(join(SAMPLES, 'cache'), app.cacheDir, { recursive: true });
  app.tag('1.2.0', web(2));
  expect((await app.ship(web(2))).delta).toMatchObject({ base: '1.1.0' });
  expect((await app.ship(web(2), ['--previous-version', '1.0.0'])).delta).toMatchObject({ base: '1.0.0' });
  expect(readdirSync(app.cacheDir).sort()).toEqual(['blobs-v1', 'records-v1', 'scratch']);
});

test("a train's state still opens", async () => {
  const { run, statePath } = createProduct();
  cpSync(join(SAMPLES, 'train.json'), statePath);
  expect(await run('status')).toMatchObject({ version: '1.1.0-beta.1' });
});
