import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { CHECKOUT } from '../support/application.ts';
import { startGitHub } from '../support/github.ts';
import { startNpmRegistry } from '../support/npm-registry.ts';
import { attempt } from '../support/programs.ts';
import { addRemote, createRepository } from '../support/repository.ts';
import { scratchFolder } from '../support/scratch.ts';

async function setUp() {
  const [github, npm] = await Promise.all([startGitHub(), startNpmRegistry('shop')]);
  onTestFinished(() => Promise.all([github.stop(), npm.stop()]));
  const repository = createRepository();
  const commit = (version) => {
    repository.commit({ 'package.json': JSON.stringify({ name: 'shop', version }) });
    return repository.git('rev-parse', 'HEAD');
  };
  const first = commit('0.1.0');
  const remote = addRemote(repository);

  /** Runs both steps in a clean checkout, as the workflow does, and gives the output of the last one that ran. */
  async function release(variables = { NPM_TOKEN: npm.token }) {
    const home = scratchFolder({ output: '' });
    const env = {
      ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_/i.test(name))),
      ...github.env,
      HOME: home,
      GITHUB_SERVER_URL: github.apiUrl,
      GITHUB_OUTPUT: join(home, 'output'),
      npm_config_registry: npm.url,
      npm_config_globalconfig: join(home, 'npmrc'),
      npm_config_fetch_retries: '0',
      npm_config_update_notifier: 'false',
      ...variables,
    };
    const step = (name) =>
      attempt(process.execPath, [join(CHECKOUT, 'scripts/release.ts'), name], { cwd: repository.root, env });
    const started = await step('start');
    const result = started.status === 0 ? await step('finish') : started;
    repository.git('checkout', '.');
    for (const secret of [npm.token, github.token]) expect(result.stdout + result.stderr).not.toContain(secret);
    return { ...result, output: readFileSync(env.GITHUB_OUTPUT, 'utf8') };
  }
  const state = () => ({
    tags: remote.git('tag', '--format=%(refname:short) %(objectname)').split('\n').filter(Boolean),
    packages: Object.keys(npm.document.versions),
    notes: github.releases.map(({ tag }) => tag),
  });
  const released = { tags: [`v0 ${first}`, `v0.1.0 ${first}`], packages: ['0.1.0'], notes: ['v0.1.0'] };
  return { github, npm, repository, remote, first, commit, release, state, released };
}

test('the first release asks for a token before it changes anything, and the next needs none', async () => {
  const { npm, commit, release, state, released } = await setUp();
  expect(await release(npm.identity)).toMatchObject({ status: 1, stderr: expect.stringContaining('NPM_TOKEN') });
  expect(state()).toEqual({ tags: [], packages: [], notes: [] });
  const first = await release({ ...npm.identity, NPM_TOKEN: npm.token });
  expect(first, first.stderr).toMatchObject({ status: 0, output: 'image-tags=0.1.0 0\n' });
  expect(state()).toEqual(released);
  const second = commit('0.2.0');
  const next = await release(npm.identity);
  expect(next.status, next.stderr).toBe(0);
  expect(state()).toMatchObject({ tags: expect.arrayContaining([`v0 ${second}`]), packages: ['0.1.0', '0.2.0'] });
});

test('a run can be repeated after a failure at each point, and the major tag moves last', async () => {
  const { github, npm, remote, release, state, released } = await setUp();
  const fails = async () => {
    expect((await release()).status).toBe(1);
    return Object.values(state()).map(({ length }) => length);
  };
  npm.fail('GET', 500);
  expect(await fails()).toEqual([0, 0, 0]);
  npm.fail('PUT', 403);
  expect(await fails()).toEqual([0, 0, 0]);
  npm.fail('PUT', 'lost-reply');
  expect(await fails()).toEqual([0, 1, 0]);
  const allow = remote.refusePushes();
  expect(await fails()).toEqual([0, 1, 0]);
  allow();
  github.fail('GET', 502);
  expect(await fails()).toEqual([1, 1, 0]);
  github.fail('POST', 'lost-reply');
  expect(await fails()).toEqual([1, 1, 1]);
  for (const _run of ['last', 'once more']) expect([(await release()).status, state()]).toEqual([0, released]);
});

test('a version is not released from a second commit', async () => {
  const { remote, first, commit, release, state } = await setUp();
  const allow = remote.refusePushes();
  await release();
  allow();
  commit('0.1.0');
  expect((await release()).stderr).toContain(`npm has 0.1.0 from another commit, ${first.slice(0, 7)}`);
  remote.git('tag', 'v0.2.0', first);
  commit('0.2.0');
  expect((await release()).stderr).toContain('v0.2.0 is on another commit');
  expect(state()).toEqual({ tags: [`v0.2.0 ${first}`], packages: ['0.1.0'], notes: [] });
});

test('neither a pre-release nor the job of an older version moves the major tag', async () => {
  const { github, npm, repository, remote, commit, release } = await setUp();
  const older = commit('0.9.0');
  await release();
  const newer = commit('0.10.0');
  await release();
  commit('0.11.0-rc.1');
  expect(await release()).toMatchObject({ status: 0, output: 'image-tags=0.11.0-rc.1\n' });
  repository.git('checkout', older);
  expect(await release()).toMatchObject({ status: 0, output: 'image-tags=0.9.0\n' });
  expect(remote.git('rev-parse', 'v0')).toBe(newer);
  expect(npm.document['dist-tags']).toEqual({ latest: '0.10.0', next: '0.11.0-rc.1' });
  expect(github.releases.map(({ prerelease }) => prerelease)).toEqual([false, false, true]);
});
