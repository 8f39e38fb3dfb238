import { expect, onTestFinished, test } from 'vitest';
import { startGitLab } from '../../support/gitlab.ts';
import { imageOf, layerOf } from '../../support/images.ts';
import { startRegistryDouble } from '../../support/registry-double.ts';
import { composeFile, createProduct } from '../../support/train.ts';

test.each([
  ['v', ''],
  ['', 'v'],
  ['v', 'v'],
  ['V', ''],
])('git tags with "%s" and image tags with "%s" each keep their form', async (gitPrefix, imagePrefix) => {
  const gitlab = await startGitLab();
  onTestFinished(gitlab.stop);
  const build = { gitlab: { url: gitlab.url, project: gitlab.project }, parameters: { API_REV: '{{api}}' } };
  const { api, run, composeAt } = createProduct({ gitPrefix, imagePrefix, build, env: { GITLAB_TOKEN: gitlab.token } });
  const pinning = (version) => composeFile(imagePrefix + version, `${imagePrefix}3.4.0`);
  api.land();
  await run('start', { version: `${gitPrefix}1.1.0` });
  for (const step of ['branch', 'record', 'tag']) await run(step);
  expect(composeAt(`${gitPrefix}1.1.0-build1`)).toBe(pinning('2.1.0-build1'));
  expect((await run('tag')).changes).toEqual([]);
  expect((await run('build')).parameters).toEqual({ API_REV: `${gitPrefix}2.1.0-build1` });
  for (const step of ['finish', 'purge']) await run(step);
  expect(composeAt(`${gitPrefix}1.1.0`)).toBe(pinning('2.1.0'));
  expect((await run('build')).parameters).toEqual({ API_REV: `${gitPrefix}2.1.0` });
  expect(api.tags()).toEqual([`${gitPrefix}2.0.0`, `${gitPrefix}2.1.0`]);

  api.land('2.1.x');
  const { components } = await run('start', { version: `${gitPrefix}1.1.1` });
  expect(components.map(({ version }) => version)).toEqual(['2.1.1', '3.4.0', '1.1.1'].map((each) => gitPrefix + each));
});

test('a first release takes the form from the branch, also once "record" has replaced the versions', async () => {
  const { api, shop, run, composeAt } = createProduct({ gitPrefix: 'v' });
  shop.remote.git('tag', '--delete', 'v1.0.0');
  shop.commit({ 'compose.yaml': composeFile('2.0.0', 'v3.4.0') });
  shop.git('push');
  api.land();
  await run('start', { version: 'v1.1.0' });
  for (const step of ['record', 'branch', 'record', 'tag']) await run(step);
  expect(composeAt('v1.1.0-build1')).toBe(composeFile('2.1.0-build1', 'v3.4.0'));
});

test('a version is released once, however its tag is written', async () => {
  const { web, run } = createProduct({ gitPrefix: 'v' });
  await expect(run('start', { version: '1.0.0' })).rejects.toMatchObject({ code: 'TAG_EXISTS' });
  web.land();
  const { components } = await run('start', { version: '1.0.1', set: ['web=3.4.0'] });
  expect(components[1]).toMatchObject({ version: 'v3.4.0', changes: false });
});

test('image tags move in the form that the registry has', async () => {
  const registry = await startRegistryDouble();
  onTestFinished(() => registry.stop());
  for (const name of ['api:2.1.0', 'web:v3.4.0']) registry.add(name, imageOf([layerOf({ name })]));
  const { api, run } = createProduct({ gitPrefix: 'v', registry: registry.host });
  api.land();
  await run('start', { version: 'v1.1.0' });
  for (const step of ['tag', 'finish']) await run(step);
  const { tags } = await run('images', { only: 'series', dryRun: true });
  expect(tags.map(({ tag, version }) => `${tag} ${version}`)).toEqual(['2.1 2.1.0', 'v3.4 v3.4.0']);
});
