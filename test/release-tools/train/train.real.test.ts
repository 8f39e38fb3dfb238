import { expect, onTestFinished, test } from 'vitest';
import { startGitHub } from '../../support/github.ts';
import { addImage, addIndex, imageOf, layerOf, OCI_INDEX, ociFiles } from '../../support/images.ts';
import { startRegistry } from '../../support/registry.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { composeFile, createProduct } from '../../support/train.ts';

test('three repositories go through two builds, beta to final, purge, merge and image tags', async () => {
  const [registry, github] = await Promise.all([startRegistry(), startGitHub()]);
  onTestFinished(() => Promise.all([registry.stop(), github.stop()]));
  async function pushIndex(content, ...names) {
    const blobs = new Map();
    const platforms = ['linux/amd64', 'linux/arm64'];
    const index = addIndex(
      blobs,
      platforms.map((platform) => addImage(blobs, imageOf([layerOf({ content })], { platform }))),
    );
    const folder = scratchFolder(ociFiles(blobs, [index]));
    for (const name of names)
      await registry.push(folder, name, { transport: 'oci', flags: ['--all', '--preserve-digests'] });
    return index.digest;
  }
  async function digestOf(name) {
    const url = `http://${registry.host}/v2/${name.replace(':', '/manifests/')}`;
    return (await fetch(url, { method: 'HEAD', headers: { accept: OCI_INDEX } })).headers.get('docker-content-digest');
  }
  const build = {
    github: { repository: github.repository, workflow: 'build.yml', 'api-url': github.apiUrl },
    parameters: { api: '{{api}}' },
  };
  const { all, api, web, shop, run, composeAt } = createProduct({ registry: registry.host, build, env: github.env });

  api.land();
  await run('start', { version: '1.1.0-beta.1' });
  await run('branch');
  await run('record');
  await run('tag');
  expect(composeAt('1.1.0-beta.1-build1')).toBe(composeFile('2.1.0-beta.1-build1', '3.4.0', registry.host));
  expect((await run('build', { parameters: ['publish=yes'] })).url).toBe(`${github.webUrl}/actions/runs/1`);
  api.land('2.1.x');
  await run('tag');
  await run('finish');
  expect(api.resolveCommit('2.1.0-beta.1')).toBe(api.resolveCommit('2.1.0-beta.1-build2'));
  await expect(run('images')).rejects.toThrow(/pre-release/);

  await run('promote');
  const built = [api.land('2.1.x'), shop.resolveCommit('1.1.x')];
  await run('tag');
  await run('build');
  api.land('2.1.x');
  const late = shop.land('1.1.x');
  await run('finish');
  await run('build');
  expect([api.resolveCommit('2.1.0'), shop.resolveCommit('1.1.0^')]).toEqual(built);
  expect(composeAt('1.1.0')).toBe(composeFile('2.1.0', '3.4.0', registry.host));
  expect(github.dispatches.map(({ ref, inputs }) => [ref, inputs])).toEqual([
    ['1.1.0-beta.1-build1', { api: '2.1.0-beta.1-build1', publish: 'yes' }],
    ['1.1.0-build1', { api: '2.1.0-build1', publish: 'yes' }],
    ['1.1.0', { api: '2.1.0', publish: 'yes' }],
  ]);

  await run('purge');
  const tags = [['2.0.0', '2.1.0', '2.1.0-beta.1'], ['3.4.0'], ['1.0.0', '1.1.0', '1.1.0-beta.1']];
  expect(all.map((each) => each.tags())).toEqual(tags);
  expect(all.map(({ git }) => git('tag').split('\n'))).toEqual(tags);
  await run('merge');
  expect([shop.resolveCommit('1.1.x^1'), shop.resolveCommit('1.1.x^2')]).toEqual([late, shop.resolveCommit('1.1.0')]);
  expect(composeAt('1.1.x')).toBe(composeFile('2.1.x', '3.4.x', registry.host));
  expect((await run('merge')).changes).toEqual([]);
  expect(web.resolveCommit('3.4.x')).toBe(web.resolveCommit('3.4.0'));

  const oldApi = await pushIndex('old api', 'api:2.0.0', 'api:latest');
  const newApi = await pushIndex('new api', 'api:2.1.0');
  const newerWeb = await pushIndex('newer web', 'web:3.10.0', 'web:latest');
  await expect(run('images')).rejects.toThrow(/web:3.4.0 is not in its registry/);
  const ownWeb = await pushIndex('web', 'web:3.4.0');
  await run('images', { dryRun: true });
  const digests = () => Promise.all(['api:2.1', 'api:latest', 'web:3.4', 'web:latest'].map(digestOf));
  expect(await digests()).toEqual([null, oldApi, null, newerWeb]);
  expect((await run('images')).tags.map(({ previous, outcome }) => [previous, outcome])).toEqual([
    [null, 'moved'],
    ['2.0.0', 'moved'],
    [null, 'moved'],
    ['3.10.0', 'kept'],
  ]);
  expect(await digests()).toEqual([newApi, newApi, ownWeb, newerWeb]);
  await run('images', { only: 'latest', allowBackwards: true });
  expect(await digests()).toEqual([newApi, newApi, ownWeb, ownWeb]);
});
