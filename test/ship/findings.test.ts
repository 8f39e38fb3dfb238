import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runAction } from '../support/action.ts';
import { composeFile, createApplication, programLayer } from '../support/application.ts';
import { imageOf, layerOf } from '../support/images.ts';
import { run } from '../support/programs.ts';
import { addRemote, createRepository } from '../support/repository.ts';
import { scratchFolder } from '../support/scratch.ts';

const IMAGES = { web: imageOf([programLayer('web', 0, 1000)]) };

function applicationWith(settings, files = {}) {
  const app = createApplication();
  app.commit({ 'compose.yaml': composeFile({ web: { image: 'shop/web', ...settings } }), ...files });
  return app;
}

test('a warning has its line and its code; --strict fails on it before any image is fetched, unless it is allowed', async () => {
  const app = applicationWith({ user: '$WHO' });
  const { json, stderr } = await app.ship(IMAGES);
  expect(json.warnings).toMatchObject([{ code: 'VARIABLE_UNSET', place: { file: 'compose.yaml', line: 6 } }]);
  expect(stderr.match(/^warning: .*/gm)).toEqual([
    expect.stringMatching(/compose.yaml:6: WHO \(web\).*\[VARIABLE_UNSET\]$/),
  ]);
  expect((await app.run({}, ['--strict'])).json.error.code).toBe('STRICT_FAILED');
  expect((await app.run({}, ['--allow-warning', 'VARIABLE_UNSTE'])).json.error.hint).toContain('VARIABLE_UNSET');
  for (const line of ['allow-warning: VARIABLE_UNSET', 'device-variable: [WHO]']) {
    app.commit({ 'deltaship.yaml': `ship:\n  strict: true\n  ${line}\n` });
    expect((await app.ship(IMAGES)).stderr).not.toContain('WHO');
  }
});

test('in the action a warning is an annotation on its line', async () => {
  const app = applicationWith({ user: '$WHO' });
  const inputs = { 'manifest-file': 'compose.yaml', 'device-type': 'pi', platform: 'linux/amd64' };
  expect((await runAction(app.root, inputs)).stdout).toMatch(/^::warning file=compose.yaml,line=6::.*WHO/m);
  expect((await runAction(app.root, { ...inputs, strict: 'true' })).stdout).toMatch(
    /^::error file=compose.yaml,line=6::/m,
  );
});

test.each(['./site', './site/theme', './site/theme/css'])('a mount of %s needs its submodule', async (path) => {
  const app = applicationWith({ volumes: [`${path}:/site:ro`] }, { 'site/index': '' });
  const theme = createRepository();
  theme.commit({ 'css/main': '' });
  app.git('-c', 'protocol.file.allow=always', 'submodule', 'add', addRemote(theme).path, 'site/theme');
  app.commit({});
  expect((await app.ship(IMAGES)).stderr).toContain('site/theme/css/main');
  app.git('submodule', 'deinit', '--all');
  expect((await app.run(IMAGES)).json.error).toMatchObject({
    message: expect.stringContaining('the submodule site/theme (web) is not checked out'),
    hint: expect.stringContaining('git submodule update'),
  });
});

test('a committed artifact in a mounted folder is named, and one that a build left there is not', async () => {
  const app = applicationWith({ volumes: ['./firmware:/firmware:ro'] }, { 'firmware/radio.mender': '' });
  writeFileSync(join(app.root, 'firmware/built.mender'), '');
  expect((await app.ship(IMAGES)).json.warnings).toMatchObject([
    { code: 'ARTIFACT_LEFT_OUT', message: expect.stringContaining('firmware/radio.mender (web)') },
  ]);
});

test('an image with an empty variable is built from its file', async () => {
  const app = applicationWith({ image: '${REGISTRY}/web:1' });
  expect((await app.ship(IMAGES, [], { REGISTRY: '' })).full).toBeDefined();
});

test('an image that starts a program for another processor gets a warning, and so does one of 130 layers', async () => {
  const app = applicationWith({ entrypoint: '"/bin/my program" --serve' });
  // The start of an ELF file for arm64.
  const program = Buffer.from('7f454c460201010000000000000000000200b70001000000'.padEnd(128, '0'), 'hex');
  const layers = Array.from({ length: 129 }, (_, n) => layerOf({ [n]: '' }));
  const images = { web: imageOf([...layers, layerOf({ 'bin/my program': program })]) };
  expect((await app.ship(images)).json.warnings).toMatchObject([
    { code: 'IMAGE_TOO_MANY_LAYERS', place: { line: 5 } },
    { code: 'IMAGE_WRONG_PROGRAM', message: expect.stringContaining('The image of web starts "/bin/my program"') },
  ]);
  expect((await app.run(images, ['--strict'])).json.error.code).toBe('STRICT_FAILED');
});

test('a mount of 200 folders starts only a few git processes', async () => {
  const files = Array.from({ length: 200 }, (_, n) => [`site/${n % 10}/${n}/page`, '']);
  const app = applicationWith(
    { volumes: ['./site:/site:ro'] },
    { ...Object.fromEntries(files), '.gitignore': '/site/7/17\n' },
  );
  const programs = scratchFolder();
  const script = `#!/bin/sh\necho "$*" >>${programs}/calls\nexec ${await run('sh', ['-c', 'command -v git'])} "$@"\n`;
  writeFileSync(join(programs, 'git'), script, { mode: 0o755 });
  const { stderr } = await app.ship(IMAGES, [], { PATH: `${programs}:${process.env.PATH}` });
  expect(stderr).toMatch(/site\/7\/17 \(web\) is ignored[^]*Shipping 200 files/);
  expect(readFileSync(join(programs, 'calls'), 'utf8').match(/check-ignore/g).length).toBeLessThan(8);
});
