import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { runAction } from '../support/action.ts';
import { composeFile, programLayer } from '../support/application.ts';
import { imageOf } from '../support/images.ts';
import { startMenderServer } from '../support/mender/server.ts';
import { startRegistryDouble } from '../support/registry-double.ts';
import { createRepository } from '../support/repository.ts';
import { scratchFolder } from '../support/scratch.ts';

const onTag = (name) => ({ GITHUB_REF_TYPE: 'tag', GITHUB_REF_NAME: name });

/** Gives a server with one device, and a step that ships version 1.0.0 to it. */
async function createStep() {
  const [mender, registry] = await Promise.all([startMenderServer(), startRegistryDouble()]);
  onTestFinished(() => Promise.all([mender.stop(), registry.stop()]));
  const device = mender.addDevice({ group: 'production', deviceType: 'pi' });
  registry.add('web:1', imageOf([programLayer('web')]));
  const repository = createRepository();
  repository.commit({ VERSION: '1.0.0', 'compose.yaml': composeFile({ web: `${registry.host}/web:1` }) });
  const standing = {
    ...{ 'manifest-file': 'compose.yaml', 'manifest-name': 'shop', 'device-type': 'pi', platform: 'linux/amd64' },
    ...{ 'mender-host': mender.url, 'mender-pat': mender.token, 'device-group': 'production' },
    'output-dir': scratchFolder(),
  };
  return { mender, device, step: (inputs, env) => runAction(repository.root, { ...standing, ...inputs }, env) };
}

describe('a tag', () => {
  test.each([
    ['before-refactor', {}],
    ['v1', {}],
    ['api/v3.0.0', {}],
    ['api/v3.0.0', { 'tag-prefix': 'web/' }],
    ['v1.0.0', { 'tag-prefix': 'web/' }],
    ['webhooks/v1.0.0', { 'tag-prefix': 'web' }],
    ['api/v3.0.0', { 'tag-prefix': 'web/', release: 'true' }],
    ['api/v3.0.0', { 'tag-prefix': 'web/', tag: 'api/v3.0.0' }],
    ['api/v3.0.0', { 'tag-prefix': 'web/', tag: 'api/v3.0.0', release: 'true' }],
    ['before-refactor', { release: 'false' }],
  ])('%s is skipped with %j', async (tag, inputs) => {
    const { mender, step } = await createStep();
    const { status, outputs } = await step(inputs, onTag(tag));
    expect([status, outputs, mender.requests]).toEqual([0, { skipped: 'true' }, []]);
  });

  test.each([
    [{ 'tag-prefix': 'web/' }, onTag('web/v1.0.0')],
    [{ release: 'true' }, onTag('christmas')],
    [{ tag: 'v1.0.0' }, onTag('christmas')],
    [{ tag: 'v1.0.0' }, { GITHUB_REF_TYPE: 'branch' }],
  ])('makes a release with %j on %j', async (inputs, env) => {
    const { mender, step } = await createStep();
    expect((await step(inputs, env)).outputs).toMatchObject({ version: '1.0.0', skipped: 'false', uploaded: 'true' });
    expect(mender.deployments).toMatchObject([{ artifact: 'shop-1.0.0' }]);
  });

  test('that is given, but is no release tag, makes a development build with a warning', async () => {
    const { outputs, stdout } = await (await createStep()).step({ tag: 'main' });
    expect([outputs.version, stdout]).toEqual([
      expect.stringContaining('+'),
      expect.stringMatching(/::warning::The tag "main"/),
    ]);
  });

  test('of another application is not published', async () => {
    const inputs = { command: 'publish', files: '.', 'tag-prefix': 'web' };
    const { status, outputs } = await runAction(scratchFolder(), inputs, onTag('webhooks/v1.0.0'));
    expect([status, outputs.skipped]).toEqual([0, 'true']);
  });
});

describe('a run that GitHub gives no secrets', () => {
  function pullRequest(repo, event = 'pull_request') {
    const payload = { pull_request: { head: { repo }, base: { repo: { full_name: 'example/shop' } } } };
    return {
      GITHUB_EVENT_NAME: event,
      GITHUB_EVENT_PATH: join(scratchFolder({ event: JSON.stringify(payload) }), 'event'),
    };
  }

  test.each([
    ['a fork', pullRequest({ full_name: 'stranger/shop' })],
    ['a deleted fork', pullRequest(null)],
    ['Dependabot', { GITHUB_ACTOR: 'dependabot[bot]' }],
  ])('only builds, for %s', async (_who, env) => {
    const { step } = await createStep();
    const { status, outputs } = await step({ 'mender-pat': '', waves: '1', sigstore: 'true' }, env);
    expect([status, outputs.uploaded, JSON.parse(outputs.artifacts).length]).toEqual([0, 'false', 1]);
  });

  test.each([
    pullRequest({ full_name: 'example/shop' }),
    pullRequest({ full_name: 'stranger/shop' }, 'pull_request_target'),
  ])('is no other run: %#', async (env) => {
    const { step } = await createStep();
    expect((await step({ 'mender-pat': '' }, env)).stdout).toContain('A deployment needs a token');
  });
});

test('a pull request is no release, whatever deltaship.yaml says', async () => {
  const { mender, step } = await createStep();
  const folder = scratchFolder({
    config: 'ship: {release: true, device-group: production}',
    event: JSON.stringify({ pull_request: { number: 7 } }),
  });
  const inputs = { config: join(folder, 'config'), 'device-group': '' };
  const { outputs } = await step(inputs, { GITHUB_EVENT_PATH: join(folder, 'event') });
  expect([outputs.version, mender.deployments]).toEqual([expect.stringContaining('+'), []]);
});

test('no-deploy says that it does not wait', async () => {
  const { stdout } = await (await createStep()).step({ 'no-deploy': 'true', 'wait-for-deploy': 'true' });
  expect(stdout).toContain('::warning::With --no-deploy');
});

test("a branch's older run undoes no newer one, but another branch's run does", async () => {
  const { mender, device, step } = await createStep();
  async function deliver(branch, number) {
    const { status, outputs } = await step({}, { GITHUB_REF: `refs/heads/${branch}`, GITHUB_RUN_NUMBER: number });
    await mender.runDevices();
    return [status, device.provides['rootfs-image.shop.version'] === outputs.version];
  }
  expect(await deliver('main', '16')).toEqual([0, true]);
  expect(await deliver('main', '15')).toEqual([0, false]);
  expect(await deliver('main', '16')).toEqual([0, true]);
  expect(await deliver('trial', '9')).toEqual([0, true]);
});

test("pauses that outlast GitHub's own runner are refused before the build, and long waits get a warning", async () => {
  const { mender, step } = await createStep();
  mender.keepDevicesPolling();
  const hosted = { RUNNER_ENVIRONMENT: 'github-hosted', DELTASHIP_POLL_MS: '10', ...onTag('v1.0.0') };
  const slow = { waves: '1,10%,100%', 'wave-pause': '3h' };
  expect([(await step(slow, hosted)).stdout, mender.requests]).toEqual([expect.stringContaining('Use one-wave'), []]);
  expect((await step({ waves: '1', 'deploy-timeout': '4h' }, hosted)).stdout).toMatch(/::warning::.*6 hours/);
  expect((await step({ ...slow, 'one-wave': 'true' }, hosted)).status).toBe(0);
  expect((await step(slow, { ...hosted, RUNNER_ENVIRONMENT: 'self-hosted' })).status).toBe(0);
});
