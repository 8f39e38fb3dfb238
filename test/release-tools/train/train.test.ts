import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startGitLab } from '../../support/gitlab.ts';
import { composeFile, createProduct, stoppingAfter } from '../../support/train.ts';

const refusal = (code, text = '') => ({ code, message: expect.stringContaining(text) });
const versionsOf = ({ components }) => components.map(({ version, changes }) => [version, changes]);

async function startedProduct(options) {
  const product = createProduct(options);
  product.api.land();
  product.web.land();
  await product.run('start', { version: '1.1.0' });
  return product;
}

test.each([1, 2, 3])('stopped after push %i, each step resumes on the commits that it began with', async (count) => {
  const { all, api, web, shop, run, composeAt } = await startedProduct();
  const tips = all.map((each) => each.resolveCommit('main'));
  for (const step of ['tag', 'finish']) {
    await expect(run(step, {}, stoppingAfter(count))).rejects.toMatchObject({ code: 'INTERRUPTED' });
    await expect(run('purge')).rejects.toMatchObject(refusal('TRAIN_STATE', `train ${step}`));
    for (const each of all) each.land();
    expect((await run(step)).changes).toHaveLength(3 - count);
  }
  expect(all.map((each) => each.tags())).toEqual([
    ['2.0.0', '2.1.0', '2.1.0-build1'],
    ['3.4.0', '3.5.0', '3.5.0-build1'],
    ['1.0.0', '1.1.0', '1.1.0-build1'],
  ]);
  expect([api.resolveCommit('2.1.0'), web.resolveCommit('3.5.0'), shop.resolveCommit('1.1.0^')]).toEqual(tips);
  expect(composeAt('1.1.0-build1')).toBe(composeFile('2.1.0-build1', '3.5.0-build1'));
  expect(composeAt('1.1.0')).toBe(composeFile('2.1.0', '3.5.0'));
});

test('a rejected push names the repository, and every step can be run again', async () => {
  const { all, web, run } = await startedProduct();
  for (const step of ['branch', 'tag', 'finish', 'purge']) {
    const allow = web.remote.refusePushes();
    await expect(run(step)).rejects.toMatchObject(refusal('GIT_FAILED', 'The push to web failed'));
    allow();
    expect((await run(step)).changes.map(({ component }) => component)).toEqual(['web', 'shop']);
    expect((await run(step)).changes).toEqual([]);
  }
  expect(all.map((each) => each.tags().join())).toEqual(['2.0.0,2.1.0', '3.4.0,3.5.0', '1.0.0,1.1.0']);
});

test("someone else's tags are neither moved nor purged, and stop a step before its first push", async () => {
  const { api, web, shop, run } = await startedProduct();
  api.remote.git('tag', '2.1.0-build4', '2.0.0');
  await run('tag');
  for (const [each, tag] of [
    [web, '3.5.0'],
    [shop, '1.1.0'],
  ]) {
    each.remote.git('tag', tag, 'main');
    if (each === web) each.remote.git('tag', '--force', tag, '3.4.0');
    await expect(run('finish')).rejects.toMatchObject(refusal('TAG_EXISTS', tag));
    each.remote.git('tag', '--delete', tag);
  }
  expect(api.tags()).toEqual(['2.0.0', '2.1.0-build4', '2.1.0-build5']);
  await expect(run('purge')).rejects.toMatchObject(refusal('TRAIN_STATE'));
  web.remote.git('tag', '--force', '3.5.0-build5', '3.4.0');
  await run('purge', { force: true });
  expect([api.tags(), web.tags()]).toEqual([
    ['2.0.0', '2.1.0-build4'],
    ['3.4.0', '3.5.0-build5'],
  ]);
});

test('an abandoned step leaves tags that can be purged', async () => {
  const { api, run } = await startedProduct();
  await expect(run('tag', {}, stoppingAfter(1))).rejects.toMatchObject({ code: 'INTERRUPTED' });
  expect(await run('abandon')).toMatchObject({ pending: null });
  await run('purge', { force: true });
  expect(api.tags()).toEqual(['2.0.0']);
});

test('a dry run changes no file, and a real one leaves the checkout alone', async () => {
  const { api, shop, run, snapshot, composeAt } = createProduct({ folder: 'deploy' });
  api.land();
  shop.land();
  writeFileSync(join(shop.root, 'deploy/compose.yaml'), 'unfinished work');
  const checkout = () => [shop.git('status', '--porcelain'), shop.git('rev-parse', 'HEAD'), shop.git('diff')];
  const before = checkout();
  for (const step of ['start', 'follow', 'branch', 'record', 'tag', 'refresh', 'promote', 'finish', 'purge', 'merge']) {
    const options = step === 'start' ? { version: '1.1.0-beta.1' } : {};
    const files = snapshot();
    const dry = await run(step, { ...options, dryRun: true });
    expect(snapshot(), step).toEqual(files);
    const real = await run(step, options);
    expect(
      dry.changes?.map(({ ref }) => ref),
      step,
    ).toEqual(real.changes?.map(({ ref }) => ref));
  }
  expect(checkout()).toEqual(before);
  expect(composeAt('1.1.x')).toBe(composeFile('2.1.x', '3.4.x'));
  expect(composeAt('1.1.0')).toBe(composeFile('2.1.0', '3.4.0'));
  shop.remote.git('fsck', '--strict');
});

test('a patch release stays in the series that the last release shipped', async () => {
  const { api, run, statePath } = createProduct();
  api.remote.git('branch', '2.0.x');
  api.land('2.0.x');
  api.remote.git('tag', '2.1.0', api.land());
  const status = await run('start', { version: '1.0.1' });
  expect(versionsOf(status)).toEqual([
    ['2.0.1', true],
    ['3.4.0', false],
    ['1.0.1', true],
  ]);
  expect(status.components[0].branch).toBe('2.0.x');
  await expect(run('start', { version: '1.2.0' })).rejects.toMatchObject(refusal('TRAIN_STATE', '1.0.1'));
  await expect(run('start', { version: '1.0.0', force: true })).rejects.toMatchObject(refusal('TAG_EXISTS'));
  await expect(run('start', { version: '1.2' })).rejects.toMatchObject(refusal('VERSION_INVALID'));
  await expect(run('start', { version: '1.2.0', set: ['db=1.0.0'] })).rejects.toMatchObject(
    refusal('COMPONENT_UNKNOWN'),
  );
  const forced = await run('start', { version: '1.2.0', set: ['web=4.0.0'], force: true });
  expect(versionsOf(forced)).toEqual([
    ['2.1.0', false],
    ['4.0.0', true],
    ['1.2.0', true],
  ]);
  for (const text of ['{"format":2}', '{"format":1,"train":']) {
    writeFileSync(statePath, text);
    await expect(run('status')).rejects.toMatchObject(refusal('TRAIN_STATE', statePath));
  }
});

test('local branches can be followed, and a merge does not swallow their commits', async () => {
  const { shop, run } = await startedProduct();
  shop.commit({ 'notes.txt': 'not pushed' });
  await expect(run('follow', { branch: 'absent' })).rejects.toMatchObject(refusal('GIT_NOT_READY', 'absent'));
  await run('follow', { components: ['shop'], local: true });
  await run('tag');
  await run('finish');
  expect(shop.resolveCommit('1.1.0^')).toBe(shop.git('rev-parse', 'HEAD'));
  await expect(run('merge')).rejects.toMatchObject(refusal('GIT_NOT_READY', 'origin/main lacks'));
  shop.git('push');
  expect((await run('merge')).changes).toHaveLength(1);
});

test('dated tags come from the staging branches', async () => {
  const { api, web, shop, run, composeAt } = createProduct();
  for (const each of [api, shop]) each.remote.git('branch', 'staging');
  const staged = api.land('staging');
  await expect(run('dated', {}, stoppingAfter(1))).rejects.toMatchObject({ code: 'INTERRUPTED' });
  api.land('staging');
  await run('dated');
  const name = api.tags().at(-1);
  expect(name).toMatch(/^saas-v\d{4}\.\d\d\.\d\d$/);
  expect([api.resolveCommit(name), web.tags()]).toEqual([staged, ['3.4.0']]);
  expect(composeAt(name)).toBe(composeFile(name, 'main'));
  await expect(run('dated', { name })).rejects.toMatchObject(refusal('TAG_EXISTS', 'api'));
  await run('dated', { name: 'hotfix' });
  expect(api.resolveCommit('hotfix')).toBe(api.resolveCommit('staging'));
});

test('any version is built on GitLab, with saved parameters, and a request is sent once', async () => {
  const gitlab = await startGitLab();
  onTestFinished(gitlab.stop);
  const build = { gitlab: { url: gitlab.url, project: gitlab.project }, parameters: { API_REV: '{{api}}' } };
  const { run } = createProduct({ build, env: { GITLAB_TOKEN: gitlab.token } });
  expect(await run('build', { version: '1.0.0', dryRun: true })).toMatchObject({ url: null });
  const { url } = await run('build', { version: '1.0.0', parameters: ['FLAGS=a=b'] });
  expect(url).toBe(`${gitlab.url}/example/shop/-/pipelines/1`);
  await expect(run('build', { version: 'main', parameters: ['a b=c'] })).rejects.toMatchObject(
    refusal('GITLAB_FAILED', 'variables is invalid'),
  );
  await run('build', { version: 'main' });
  const variables = (api) => [
    { key: 'API_REV', value: api },
    { key: 'FLAGS', value: 'a=b' },
  ];
  expect(gitlab.pipelines).toEqual([
    { ref: '1.0.0', variables: variables('2.0.0') },
    { ref: 'main', variables: variables('main') },
  ]);
  gitlab.failWith = 502;
  await expect(run('build', { version: 'main' })).rejects.toMatchObject(refusal('GITLAB_FAILED', 'may or may not'));
  expect(gitlab.requestCount).toBe(4);
});

test('a project that refuses pipeline variables is named as the cause, and not the token', async () => {
  const gitlab = await startGitLab();
  onTestFinished(gitlab.stop);
  gitlab.refusesVariables = true;
  const build = { gitlab: { url: gitlab.url, project: gitlab.project } };
  const { run } = createProduct({ build, env: { GITLAB_TOKEN: gitlab.token } });
  await expect(run('build', { version: 'main', parameters: ['A=b'] })).rejects.toMatchObject({
    message: expect.stringMatching(/^example\/shop refuses pipeline variables/),
    hint: expect.stringContaining('Minimum role to use pipeline variables'),
  });
  await expect(run('build', { version: 'main', parameters: ['a b=c'] })).rejects.toMatchObject({
    hint: expect.not.stringContaining('GITLAB_TOKEN'),
  });
  expect((await run('build', { version: 'main' })).url).toContain('/pipelines/1');
});

test('a build tag that someone moves during a purge stays', async () => {
  const { api, web, run } = await startedProduct();
  await run('tag');
  const move = `#!/bin/sh\ngit --git-dir '${web.remote.path}' tag --force 3.5.0-build1 3.4.0\n`;
  writeFileSync(join(api.remote.path, 'hooks/post-receive'), move, { mode: 0o755 });
  await expect(run('purge', { force: true })).rejects.toMatchObject(refusal('GIT_FAILED', 'web'));
  await run('purge', { force: true });
  expect([api.tags(), web.tags()]).toEqual([['2.0.0'], ['3.4.0', '3.5.0-build1']]);
});
