// Runs every command with --json against the test doubles. A scenario's name is its key in each release's json-output.json.
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { runAction } from '../support/action.ts';
import { createApplication, deltaship, programLayer } from '../support/application.ts';
import { startGitHub } from '../support/github.ts';
import { startGitLab } from '../support/gitlab.ts';
import { imageOf, writeImageArchive } from '../support/images.ts';
import { createKeys } from '../support/keys.ts';
import { startMenderServer } from '../support/mender/server.ts';
import { startRegistryDouble } from '../support/registry-double.ts';
import { addRemote, createRepository } from '../support/repository.ts';
import { scratchFolder, writeFiles } from '../support/scratch.ts';
import { createProduct } from '../support/train.ts';
import { describeJson } from './describe.ts';

/** Runs all scenarios, and describes the exit status and the JSON of each. */
export async function describeJsonOutput() {
  const described = {};
  function note(name, status, json) {
    described[name] = { 'exit status': { value: status }, ...describeJson(json) };
    return json;
  }
  /** Gives a function that runs a scenario, whose name is its command and then, after a colon, what is special about it. */
  const createRunner =
    (cwd, env) =>
    async (name, ...args) => {
      const command = name.split(':')[0].split(' ');
      const { status, json } = await deltaship([...command, '--json', ...args.flat()], { cwd, env });
      return note(name, status, json);
    };
  await Promise.all([runShipping, runFileCommands, runActionCommands, runTrain].map((run) => run(createRunner, note)));
  return described;
}

async function stopAfterTest(starting) {
  const server = await starting;
  onTestFinished(() => server.stop());
  return server;
}

function writeWebImage(revision) {
  const image = imageOf([programLayer('os', 0, 20_000), programLayer('web', revision, 20_000)]);
  return writeImageArchive(join(scratchFolder(), 'web.tar'), image);
}

async function runShipping(createRunner) {
  const [server, github] = await Promise.all([startMenderServer(), startGitHub()].map(stopAfterTest));
  const app = createApplication();
  const env = { ...github.env, MENDER_HOST: server.url, MENDER_PAT: server.token, DELTASHIP_POLL_MS: '5' };
  const run = createRunner(app.root, { ...env, DELTASHIP_CACHE_DIR: app.cacheDir });
  const output = ['--output-dir', app.outputDir];
  const waiting = ['-g', 'fleet', '--wait-for-deploy'];
  async function tagRelease(minor) {
    app.tag(`1.${minor}.0`, { web: true });
    return [
      '-m',
      'shop',
      '-t',
      'pi',
      '-p',
      'linux/amd64',
      '-r',
      '-f',
      'web',
      await writeWebImage(minor),
      'compose.yaml',
    ];
  }

  server.addDevice({ id: 'one', group: 'fleet', deviceType: 'pi' });
  server.addDevice({ id: 'other-type', group: 'fleet', deviceType: 'other' });
  const stopPolling = server.keepDevicesPolling();
  const first = await run('ship: first release', await tagRelease(0), output, waiting);
  const second = await tagRelease(1);
  await run('plan', second, '-g', 'fleet');
  await run('ship: dry run', second, output, '-g', 'fleet', '--dry-run');
  const { artifacts } = await run('ship: delta', second, output, waiting, '--explain', '--github-release');
  const [delta, full] = artifacts.map(({ path }) => path);
  await stopPolling();

  await run('inspect: delta', delta);
  await run('diff', first.artifacts[0].path, full);
  await run('publish', delta, full);
  await run('fetch', '--output-dir', scratchFolder());
  await run('upload', full, '--release-notes', 'Notes', '--release-tag', 'stable');
  await run('cache');
  await run('devices');
  await run('releases');
  await run('deploy: dry run', 'shop-1.0.0', '-g', 'fleet', '--dry-run');
  const [{ id }] = (await run('deploy', 'shop-1.0.0', '-g', 'fleet')).deployments;
  await run('deployments');
  await run('status', id);
  await run('abort', id);

  server.addDevice({ id: 'two', group: 'fleet', deviceType: 'pi' });
  server.keepDevicesPolling({ install: () => Promise.reject(new Error('The disk is full.')) });
  const failed = await run('ship: failed rollout', await tagRelease(2), output, waiting, '--waves', '1,100%');
  await run('status: failed rollout', failed.deployments[0].id, '--wait-for-deploy');
  await run('deploy: failed rollout', 'shop-1.2.0', waiting);
}

async function runFileCommands(createRunner) {
  const { key, publicKey } = createKeys();
  const page = '<!--AUTOVERSION: "web %"/web-->\nweb 1.0.0\n';
  const folder = scratchFolder({ payload: 'payload', 'meta.json': '{"a":1}', 'page.md': page });
  const run = createRunner(folder, {});
  const artifact = ['-n', 'one', '-t', 'pi', '-f', 'payload'];
  const depends = ['-g', 'group', '-G', 'earlier-group', '-N', 'earlier', '-d', 'key:value', '-m', 'meta.json'];
  await run('write module-image', artifact, depends, '-T', 'script', '-o', 'script.mender');
  await run('write rootfs-image', artifact, '-o', 'rootfs.mender');
  await run('sign', '--key', key, 'script.mender');
  await run('verify', '--public-key', publicKey, 'script.mender');
  await run('inspect', 'script.mender');
  await run('module', '--artifact', 'module.mender', '-t', 'pi');
  await run('completion', 'bash');
  await run('autoversion', '--update', '--set', 'web=1.1.0');
  writeFiles(folder, { 'untagged.md': 'web 1.0.0\n' });
  await run('autoversion: problems', '--check');
  await run('inspect: error', 'missing.mender');
  await run('ship: wrong usage', '--no-such-flag');

  const repository = createRepository();
  repository.commit({ VERSION: '1.0.0\n' }, 'v1.0.0');
  repository.commit({ 'change.txt': 'change' });
  addRemote(repository);
  await createRunner(repository.root, {})('tag', '--bump', 'minor', '--yes');
}

/** The outputs of the action are described as one object, without the empty ones and with those that hold JSON parsed. */
async function runActionCommands(_createRunner, note) {
  const app = createApplication();
  async function run(command, inputs) {
    const { status, outputs } = await runAction(app.root, { command, ...inputs });
    const filled = Object.entries(outputs).filter(([, text]) => text);
    const values = filled.map(([name, text]) => [name, /^[[{]/.test(text) ? JSON.parse(text) : text]);
    note(`the action's ${command}`, status, Object.fromEntries(values));
  }
  const inputs = {
    'manifest-file': 'compose.yaml',
    'manifest-name': 'shop',
    'device-type': 'pi',
    platform: 'linux/amd64',
    'service-files': `web ${await writeWebImage(0)}`,
    'cache-dir': app.cacheDir,
    release: 'true',
    'no-delta': 'true',
  };
  app.tag('1.0.0', { web: true });
  app.tag('1.1.0', { web: true });
  await run('plan', inputs);
  await run('ship', { ...inputs, 'output-dir': app.outputDir });
  app.commit({ 'change.txt': 'change' });
  addRemote(app);
  await run('tag', { bump: 'minor' });
}

async function runTrain(createRunner) {
  const [registry, gitlab] = await Promise.all([startRegistryDouble(), startGitLab()].map(stopAfterTest));
  const build = { gitlab: { url: gitlab.url, project: gitlab.project } };
  const { api, shop, all } = createProduct({ registry: registry.host, build });
  const run = createRunner(shop.root, { GITLAB_TOKEN: gitlab.token });
  for (const name of ['api:2.1.0', 'web:3.4.0']) registry.add(name, imageOf([programLayer(name, 0, 1000)]));
  for (const { git } of all) git('push', 'origin', 'main:staging');
  api.land();

  await run('version get', 'api');
  await run('version set', 'api', '2.0.1', '--dry-run');
  await run('version verify');
  await run('train start', '1.1.0-beta.1', '--set', 'api=2.1.0-beta.1');
  for (const step of ['follow', 'branch', 'record', 'refresh', 'promote']) await run(`train ${step}`);
  const acceptPushes = api.remote.refusePushes();
  await run('train tag: refused');
  acceptPushes();
  await run('train abandon');
  await run('train tag');
  await run('train build', '--parameter', 'publish=true');
  for (const step of ['status', 'finish', 'purge', 'merge', 'dated']) await run(`train ${step}`);
  await run('train images', '--dry-run');
}
