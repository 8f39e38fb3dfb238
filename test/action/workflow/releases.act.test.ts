import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { APPLICATION, callOf, createCaller, workflowOf } from '../../support/act/caller.ts';
import { composeFile } from '../../support/application.ts';
import { scratchFolder } from '../../support/scratch.ts';

const PRODUCTION = { ...APPLICATION, 'device-group': 'production', 'wait-for-deploy': true };
const running = (device) => device.provides.artifact_name;

test('a tag is built, kept for download and deployed, with a token from "secrets: inherit"', async () => {
  const caller = await createCaller();
  const device = caller.addDevice('production');
  const outputDir = scratchFolder();
  await caller.run(workflowOf(PRODUCTION), caller.push('v1.0.0'));
  const { outputs, artifacts } = await caller.run(
    workflowOf({ ...PRODUCTION, 'output-dir': outputDir }),
    caller.push('v1.1.0'),
  );
  expect(running(device)).toBe('shop-1.1.0-from-1.0.0');
  expect(outputs).toMatchObject({ 'release-names': '["shop-1.1.0"]', version: '1.1.0' });
  const files = ['shop-1.1.0-from-1.0.0-linux-arm64.mender', 'shop-1.1.0-linux-arm64.mender'];
  expect([Object.values(artifacts), readdirSync(outputDir).sort()]).toEqual([[files], files]);
  expect(Object.keys(artifacts)[0]).toMatch(RegExp(`^${outputs['artifact-pattern'].replace('*', '.+')}$`));
  expect(caller.github.releases).toEqual([]);
});

test.each([
  ['before-refactor', ''],
  ['api/v3.0.0', 'web/'],
  ['webhooks/v1.0.0', 'web'],
])('the tag %s, with the prefix "%s", is skipped', async (tag, prefix) => {
  const caller = await createCaller({ files: { VERSION: '1.0.0' } });
  caller.addDevice('production');
  const workflow = workflowOf({ ...PRODUCTION, 'tag-prefix': prefix, 'github-release': true });
  const { log, outputs } = await caller.run(workflow, caller.push(tag));
  expect(log).toContain(`Nothing is done for the tag "${tag}"`);
  expect([caller.mender.requests, caller.github.releases, outputs['release-names']]).toEqual([[], [], '[]']);
});

test('deltaship.yaml alone gives the server, the target, the waves and the prefix to every job', async () => {
  const caller = await createCaller();
  const devices = [1, 2, 3].map(() => caller.addDevice('production'));
  const settings = { 'mender-host': caller.mender.url, waves: '1', 'tag-prefix': 'web/', 'github-release': true };
  const config = stringify({ ship: { ...APPLICATION, 'device-group': 'production', ...settings } });
  await caller.run(workflowOf({}), caller.push('web/v1.0.0', { 'deltaship.yaml': config }), {
    env: { MENDER_HOST: '' },
  });
  expect(devices.map(running)).toEqual(Array(3).fill('shop-1.0.0'));
  expect(caller.mender.deployments.map((deployment) => deployment.devices.length)).toEqual([1, 2]);
  expect(caller.github.releases).toMatchObject([{ tag: 'web/v1.0.0', draft: false }]);

  const { jobs } = await caller.run(workflowOf({}), caller.push(), { env: { MENDER_HOST: '' } });
  expect([caller.mender.deployments.length, jobs]).toEqual([2, expect.not.arrayContaining(['deploy success'])]);
});

test('two calls in one run, and those of a matrix, stay apart', async () => {
  const caller = await createCaller();
  const names = ['shop', 'till', 'door', 'lamp'];
  const devices = names.map((name) => caller.addDevice(name));
  const inputsFor = (name) => ({ ...PRODUCTION, 'manifest-name': name, 'device-group': name });
  const jobs = {
    shop: callOf(inputsFor('shop')),
    till: callOf(inputsFor('till')),
    others: callOf(inputsFor(`$\{{ matrix.name }}`), { strategy: { matrix: { name: ['door', 'lamp'] } } }),
  };
  const { artifacts } = await caller.run(stringify({ on: 'push', jobs }), caller.push('v1.0.0'));
  expect(devices.map(running)).toEqual(names.map((name) => `${name}-1.0.0`));
  expect(Object.values(artifacts).sort()).toEqual(names.sort().map((name) => [`${name}-1.0.0-linux-arm64.mender`]));
});

test('with no token it only builds, and names no release; its own folders neither ship nor cause a warning', async () => {
  const caller = await createCaller();
  caller.push();
  const compose = composeFile({ web: { image: `${caller.registry.host}/web:1`, volumes: ['.:/source:ro'] } });
  const ref = caller.push('v1.0.0', { 'compose.yaml': compose });
  const inputs = { ...APPLICATION, 'manifest-file': 'compose.yaml', module: 'deltaship', 'wait-for-deploy': true };
  const { outputs, log } = await caller.run(workflowOf(inputs), ref, { secrets: {} });
  expect(outputs).toMatchObject({ 'release-names': '[]', version: '1.0.0' });
  expect(log).not.toMatch(/::warning.*\.deltaship/);
  expect(log).toContain('Shipping 2 files');
});

test('a failed build is red, and nothing is published or deployed', async () => {
  const caller = await createCaller();
  caller.addDevice('production');
  const ref = caller.push('v1.0.0');
  caller.registry.remove('web:1');
  const { status, jobs } = await caller.attempt(workflowOf({ ...PRODUCTION, 'github-release': true }), ref);
  expect([status, jobs]).toEqual([1, expect.arrayContaining(['prepare success', 'build failure'])]);
  expect(jobs.filter((job) => /^(publish|deploy)/.test(job))).toEqual([]);
});

test('a release that cannot be published is not deployed', async () => {
  const caller = await createCaller();
  caller.addDevice('production');
  caller.github.fail('POST /releases', { status: 403, times: Infinity });
  const { status, jobs } = await caller.attempt(
    workflowOf({ ...PRODUCTION, 'github-release': true }),
    caller.push('v1.0.0'),
  );
  expect([status, caller.mender.deployments, jobs]).toEqual([1, [], expect.arrayContaining(['publish failure'])]);
});
