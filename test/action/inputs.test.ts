import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { ACTION_COMMANDS, listTakenInputs } from '../../src/action/interface.ts';
import { resolveActionJob } from '../../src/action/job.ts';
import { listInputNames, listInputs } from '../../src/cli/inputs.ts';
import { runAction } from '../support/action.ts';
import { composeFile, programLayer } from '../support/application.ts';
import { testContext } from '../support/context.ts';
import { startGitHub } from '../support/github.ts';
import { imageOf } from '../support/images.ts';
import { sampleOf } from '../support/inputs.ts';
import { createKeys } from '../support/keys.ts';
import { startMenderServer } from '../support/mender/server.ts';
import { startRegistryDouble } from '../support/registry-double.ts';
import { addRemote, createRepository } from '../support/repository.ts';
import { scratchFolder } from '../support/scratch.ts';
import { ACTIONS_ISSUER, startSigstore } from '../support/sigstore.ts';

const DECLARED = Object.keys(parse(readFileSync('action.yml', 'utf8')).inputs);
const FLAGS = ACTION_COMMANDS.flatMap(listTakenInputs);
const folder = scratchFolder({ sample: '' });

describe.each(ACTION_COMMANDS)('$name', (command) => {
  const required = listTakenInputs(command).filter((flag) => flag.required);
  const baseline = { command: command.name, 'github-token': 'token' };
  for (const { long } of required) baseline[long] = 'first';
  async function resolveWith(inputs) {
    const { options, own } = await resolveActionJob({ ...baseline, ...inputs }, testContext(), 'build');
    return { options, own };
  }

  test.each(DECLARED.filter((name) => name !== 'command'))('takes %s into its job, or refuses it', async (name) => {
    const isNamed = (flag) => listInputNames(flag).includes(name);
    const taken = listTakenInputs(command).find(isNamed);
    const flag = taken ?? FLAGS.find(isNamed) ?? { long: name };
    const resolving = resolveWith({ [name]: sampleOf(flag, folder) });
    if (!taken) return expect(resolving).rejects.toThrow(`${command.name} does not take the input ${name}.`);
    const isSwitch = ['switch', 'boolean'].includes(flag.kind);
    expect(await resolving).not.toEqual(await resolveWith(isSwitch ? { [name]: 'false' } : {}));
  });
});

test('each command reads every option that its inputs set', async () => {
  const servers = await Promise.all([startGitHub(), startSigstore(), startMenderServer(), startRegistryDouble()]);
  onTestFinished(() => Promise.all(servers.map((server) => server.stop())));
  const [github, sigstore, mender, registry] = servers;
  mender.addDevice({ group: 'fleet', deviceType: 'pi' });
  mender.keepDevicesPolling();
  const repository = createRepository();
  repository.commit({ VERSION: '0.9.0' });
  addRemote(repository);
  const start = process.cwd();
  process.chdir(repository.root);
  onTestFinished(() => process.chdir(start));
  const workflow = 'example/shop/.github/workflows/ship.yml';
  const identity = (tag) =>
    sigstore.envFor({ repository: github.repository, workflow: `${workflow}@refs/tags/${tag}` });
  const keys = createKeys();
  const shared = {
    ...{ composeFile: 'compose.yaml', manifestName: 'shop', deviceTypes: ['pi'], platform: 'linux/amd64' },
    ...{ release: true, githubRelease: true, key: keys.key, cacheDir: scratchFolder(), yes: true },
    ...{ publicKey: keys.publicKey, issuer: ACTIONS_ISSUER, githubRepository: github.repository },
    ...{ sigstore: true, fulcioUrl: sigstore.fulcioUrl, rekorUrl: sigstore.rekorUrl },
    ...{ workflow, trustedRoot: sigstore.trustedRoot, releaseName: 'shop-1.1.0', bump: 'major' },
    ...{ menderHost: mender.url, deviceGroup: 'fleet', waitForDeploy: true },
  };
  const unread = new Map();
  async function run(name, options = {}) {
    const command = ACTION_COMMANDS.find((each) => each.name === name);
    // deltaship.yaml is read before the command runs.
    const taken = Object.keys(listInputs(command)).filter((key) => key !== 'config');
    if (!unread.has(name)) unread.set(name, new Set(taken));
    const given = Object.entries({ ...shared, ...options }).filter(([key]) => taken.includes(key));
    const get = (object, key) => (unread.get(name).delete(key) || true) && object[key];
    const env = { ...github.env, ...identity('v1'), MENDER_PAT: mender.token, DELTASHIP_POLL_MS: '10' };
    await command.run(new Proxy(Object.fromEntries(given), { get }), testContext(env));
  }

  const outputDir = scratchFolder();
  for (const [revision, bump] of ['major', 'minor'].entries()) {
    registry.add(`web:${revision}`, imageOf([programLayer('web', revision)]));
    repository.commit({ 'compose.yaml': composeFile({ web: `${registry.host}/web:${revision}` }) });
    repository.git('push');
    await run('tag', { bump });
    await run('plan');
    await run('ship', { outputDir: revision ? outputDir : scratchFolder() });
  }
  for (const name of ['upload', 'verify', 'publish']) await run(name, { files: [outputDir] });
  await run('fetch', { outputDir: scratchFolder() });
  await run('tag', { bump: 'patch' });
  await run('deploy');
  await run('rollback');
  expect(unread.size).toBe(ACTION_COMMANDS.length);
  expect([...unread].flatMap(([name, keys]) => [...keys].map((key) => `${name} ${key}`))).toEqual([]);
});

test.each([
  [{ command: 'publish', files: '.', 'dry-run': 'true' }, 'publish does not take the input dry-run'],
  [{ command: 'upload', files: '.', 'signing-key': createKeys().pem }, 'upload does not take the input signing-key'],
  [{ command: 'verify', files: '.', key: 'public.pem' }, 'verify does not take the input key'],
  [{ delta: 'true', 'no-delta': 'true' }, 'no-delta contradicts delta'],
  [{ 'service-file': 'web a.tar', 'service-files': 'db b.tar' }, 'service-file contradicts service-files'],
  [{ key: 'key.pem', 'signing-key': createKeys().pem }, 'key contradicts signing-key'],
])('the step fails before any work: %#', async (inputs, message) => {
  const { status, stdout } = await runAction(folder, inputs);
  expect([status, stdout.match(/^::error::.*/gm)]).toEqual([1, [expect.stringContaining(message)]]);
});

test("a misspelt input is refused, a variable of the job's own is not, nor is a switch that is off", async () => {
  const inputs = { command: 'verify', files: join(folder, 'none.mender'), 'dry-run': 'false' };
  expect((await runAction(folder, inputs, { 'INPUT_PUBLICK-KEY': 'a' })).stdout).toContain('Did you mean public-key?');
  expect((await runAction(folder, inputs, { INPUT_MENDER_URI: 'a' })).stdout).toContain('Did you mean mender-host?');
  expect((await runAction(folder, inputs, { INPUT_ENVIRONMENT: 'a' })).stdout).toContain('the reusable workflow');
  expect((await runAction(folder, inputs, { INPUT_FIRMWARE_URL: 'a' })).stdout).toContain('FILE_NOT_FOUND');
});
