import { expect, test } from 'vitest';
import { APPLICATION, createCaller, pullRequestEvent, workflowOf } from '../../support/act/caller.ts';

const BENCH = { ...APPLICATION, 'device-group': 'bench', 'wait-for-deploy': true };
const TARGETS = JSON.stringify([
  { platform: 'linux/arm64', 'device-type': 'raspberrypi4' },
  { platform: 'linux/arm/v7', 'device-type': 'beaglebone' },
]);

test('a device that refuses the delta of a branch build gets the full artifact', async () => {
  function install(_device, { name }) {
    if (name.includes('-from-')) throw new Error('Artifact dependency "images" = "a" not satisfied by "b"');
  }
  const caller = await createCaller({ install });
  const device = caller.addDevice('bench');
  await caller.run(workflowOf(BENCH), caller.push());
  const { outputs } = await caller.run(workflowOf(BENCH), caller.push());
  const name = `shop-${outputs.version}`;
  expect(caller.mender.deployments.slice(1).map(({ artifact }) => artifact)).toEqual([
    expect.stringContaining(`${name}-from-`),
    name,
  ]);
  expect(device.provides.artifact_name).toBe(name);
});

test('two platforms of a branch build share one version, though the group has devices of only one', async () => {
  const caller = await createCaller();
  const device = caller.addDevice('bench', 'beaglebone');
  const inputs = { ...BENCH, platform: undefined, 'device-type': undefined, targets: TARGETS };
  const { outputs, artifacts } = await caller.run(workflowOf(inputs), caller.push());
  const [name] = JSON.parse(outputs['release-names']);
  expect(caller.mender.artifacts.map((artifact) => artifact.name)).toEqual([name, name]);
  expect([device.provides.artifact_name, Object.keys(artifacts).length]).toEqual([name, 2]);
});

test('of two pushes close together the newer ends on the devices, even if the older is the last to deploy', async () => {
  const caller = await createCaller();
  const device = caller.addDevice('bench');
  const runNumber = (number) => ({ env: { GITHUB_RUN_NUMBER: number } });
  const ref = caller.push();
  await caller.run(workflowOf(BENCH), ref, runNumber(1));
  device.offline = true;
  await caller.run(workflowOf({ ...BENCH, 'wait-for-deploy': false }), caller.push(), runNumber(2));
  caller.push();
  device.offline = false;
  const newest = await caller.run(workflowOf(BENCH), caller.push(), runNumber(4));
  caller.repository.git('checkout', 'HEAD~');
  await caller.run(workflowOf(BENCH), ref, runNumber(3));
  expect(device.provides['rootfs-image.shop.version']).toBe(newest.outputs.version);
  expect(caller.mender.deployments).toHaveLength(3);
});

test("a fork's pull request only builds", async () => {
  const caller = await createCaller();
  caller.addDevice('bench');
  caller.push();
  const fromFork = { ...pullRequestEvent(caller.github, 'stranger/shop'), secrets: {} };
  const inputs = { ...BENCH, waves: '1', sigstore: 'true', 'github-release': true };
  const { outputs, artifacts } = await caller.run(workflowOf(inputs), 'refs/pull/7/merge', fromFork);
  expect([outputs['release-names'], Object.keys(artifacts).length, caller.mender.requests]).toEqual(['[]', 1, []]);
});

test('a branch of the repository itself is red if it has a group and no token', async () => {
  const caller = await createCaller();
  caller.push();
  const own = { ...pullRequestEvent(caller.github), secrets: {} };
  const { status, log } = await caller.attempt(workflowOf(BENCH), 'refs/pull/7/merge', own);
  expect([status, log]).toEqual([1, expect.stringContaining('A deployment needs a token')]);
});
