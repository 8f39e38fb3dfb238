import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { composeFile, createApplication, programLayer } from '../support/application.ts';
import { imageOf } from '../support/images.ts';
import { run } from '../support/programs.ts';
import { startRegistryDouble } from '../support/registry-double.ts';
import { writeFiles } from '../support/scratch.ts';

const HOUR = 3_600_000;
const ago = (hours) => new Date(Date.now() - hours * HOUR);
const codes = ({ json }) => (json.warnings ?? []).map(({ code }) => code);

/** The sources were committed two hours ago, and have just been checked out. */
async function createBuiltApplication(created) {
  const registry = await startRegistryDouble();
  onTestFinished(() => registry.stop());
  registry.add('web:1', imageOf([programLayer('web')], { created: created?.toISOString() }));
  const app = createApplication('--strict');
  writeFiles(app.root, {
    'compose.yaml': composeFile({ web: { image: `${registry.host}/web:1`, build: 'web' } }),
    'web/Dockerfile': 'FROM scratch\nCOPY src /src\n',
    'web/.dockerignore': '**/*.md\n',
    'web/src/main.py': 'one',
    'web/src/README.md': 'one',
    'web/notes.txt': 'one',
    '.gitignore': '*.so\n',
  });
  app.git('add', '--all');
  await run('git', ['commit', '-m', 'Start'], {
    cwd: app.root,
    env: { ...process.env, GIT_COMMITTER_DATE: ago(2).toISOString() },
  });
  return app;
}

test.each([
  ['nothing', {}, false],
  ['a file that the Dockerfile does not copy', { 'web/notes.txt': 'two', 'web/src/README.md': 'two' }, false],
  ['a source', { 'web/src/main.py': 'two' }, true],
  ['the Dockerfile', { 'web/Dockerfile': 'FROM scratch\nCOPY src /app\n' }, true],
  ['a source that git ignores', { 'web/src/fast.so': 'two' }, true],
])('if %s has changed since the image was built, it is told apart', async (_, files, isStale) => {
  const app = await createBuiltApplication(ago(1));
  writeFiles(app.root, files);
  const edited = await app.ship();
  expect(codes(edited)).toEqual(isStale ? ['IMAGE_STALE'] : []);
  if (isStale)
    expect(edited.stderr).toContain(`warning: compose.yaml:6: The image of web is older than ${Object.keys(files)[0]}`);
  app.commit({});
  expect(codes(await app.ship())).toEqual(codes(edited));
});

test('an image is not stale if it was built between an edit and its commit, or has no real date', async () => {
  const app = await createBuiltApplication(ago(1));
  app.commit({ 'web/src/main.py': 'two' });
  utimesSync(join(app.root, 'web/src/main.py'), ago(1.5), ago(1.5));
  expect(codes(await app.ship())).toEqual([]);
  for (const created of [undefined, new Date(0)]) {
    const timeless = await createBuiltApplication(created);
    writeFiles(timeless.root, { 'web/src/main.py': 'two' });
    expect(codes(await timeless.ship())).toEqual([]);
  }
});

test('only a release is warned of changes that are not committed, and artifacts are none', async () => {
  const app = createApplication('--strict');
  const images = { web: imageOf([programLayer('web')]) };
  app.tag('1.0.0', images);
  writeFiles(app.root, { 'old.mender': '', 'old.mender.bundle': '' });
  expect(codes(await app.ship(images, ['--release']))).toEqual([]);
  writeFiles(app.root, { 'new file.txt': '' });
  expect(codes(await app.ship(images))).toEqual([]);
  expect((await app.ship(images, ['--release'])).json.warnings).toMatchObject([
    { code: 'TREE_DIRTY', message: expect.stringContaining('new file.txt') },
  ]);
  expect(codes(await app.ship(images, ['--release', '--allow-warning', 'TREE_DIRTY']))).toEqual([]);
});
