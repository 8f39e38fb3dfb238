import { existsSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { composeFile, createApplication, deltaship, programLayer } from '../support/application.ts';
import { imageOf } from '../support/images.ts';
import { writeFiles } from '../support/scratch.ts';

const web = (revision) => ({ web: imageOf([programLayer('os'), programLayer('web', revision)]) });
const age = (path, hours) =>
  utimesSync(path, new Date(Date.now() - hours * 3_600_000), new Date(Date.now() - hours * 3_600_000));

test('a job keeps the cache to its limit, oldest layers first, and clears what killed jobs left', async () => {
  const app = createApplication();
  const blob = (revision) => join(app.cacheDir, 'blobs-v1', web(revision).web.diffIds[1].slice(7));
  for (const revision of [0, 1, 2]) await app.release(`1.${revision}.0`, web(revision));
  writeFiles(app.cacheDir, {
    'scratch/job-old/0': 'left',
    'scratch/job-running/0': 'busy',
    'blobs-v1/.x.partial': 'left',
  });
  for (const path of ['scratch/job-old', 'blobs-v1/.x.partial']) age(join(app.cacheDir, path), 30);
  age(blob(0), 5);
  age(blob(1), 3);

  await app.release('1.3.0', web(3), { env: { DELTASHIP_CACHE_LIMIT: '900kB' } });
  expect([0, 1, 2, 3].map((revision) => existsSync(blob(revision)))).toEqual([false, true, true, true]);
  expect(readdirSync(join(app.cacheDir, 'scratch'))).toEqual(['job-running']);
  expect(existsSync(join(app.cacheDir, 'blobs-v1/.x.partial'))).toBe(false);

  const cache = async (...args) => (await deltaship(['cache', ...args, '--cache-dir', app.cacheDir, '--json'])).json;
  const shown = await cache();
  expect(shown).toMatchObject({ layers: 4, records: 5, limitBytes: 10e9, freedBytes: 0 });
  expect(await cache('prune', '--max-size', '0')).toMatchObject({ layers: 0, records: 5, freedBytes: shown.bytes });
  expect((await cache('prune', '--max-size', 'lots')).error.code).toBe('USAGE');
});

test('jobs share a cache at the same time', async () => {
  const app = createApplication();
  await app.release('1.0.0', web(0));
  app.tag('1.1.0', web(1));
  const results = await Promise.all([1, 2, 3].map(() => app.ship(web(1), ['-r'])));
  expect(results.map(({ json }) => json.artifacts)).toEqual(Array(3).fill(results[0].json.artifacts));
  expect(results[0].delta).toBeDefined();
});

test.each([
  ['cut short', (text) => text.slice(0, 20)],
  ['with a malformed digest', (text) => text.replace('"config":"sha256:', '"config":"sha256:?')],
])('a damaged record is noticed, and not built on: %s', async (_case, damage) => {
  const app = createApplication();
  // No registry has this image, so the record is the only way to the base.
  await app.release('1.0.0', web(0), { files: { 'compose.yaml': composeFile({ web: '127.0.0.1:9/web:1' }) } });
  const flags = ['--previous-version', '1.0.0'];
  expect((await app.ship(web(1), [...flags, '--dry-run'])).json.planned).toMatchObject([{ kind: 'delta' }]);

  const records = join(app.cacheDir, 'records-v1');
  for (const path of readdirSync(records).map((name) => join(records, name)))
    writeFileSync(path, damage(readFileSync(path, 'utf8')));
  const { stderr, json } = await app.ship(web(1), flags);
  expect([stderr, json.artifacts.map(({ kind }) => kind)]).toEqual([expect.stringContaining('is damaged'), ['full']]);
});
