import { expect, test } from 'vitest';
import { connectToFleet, running, sizes } from './fixtures.ts';

const RELEASED_NAME = 'shop-1.1.0 linux/amd64 [deltaship 0123456789-0123456789]';

test('a deployment that the first release of deltaship named is waited for', async () => {
  const { server, devices, sendByHand, live, deploy, versions } = await connectToFleet(3, { steps: 3 });
  const { id } = await sendByHand('shop-1.1.0', devices.slice(0, 1), RELEASED_NAME);
  live();
  const { deployments } = await deploy({ waves: '1' });
  expect([deployments[0].id, sizes(server), versions()]).toEqual([id, [1, 2], Array(3).fill('1.1.0')]);
});

test('such deployments are rolled back, by their delta or by the one before', async () => {
  const { server, devices, sendByHand, live, rollback, versions } = await connectToFleet(3);
  await sendByHand('shop-1.0.0', [devices[1]], RELEASED_NAME.replace('1.1.0', '1.0.0'));
  await server.runDevices();
  devices[2].offline = true;
  await sendByHand('shop-1.1.0-from-1.0.0', [devices[0]], RELEASED_NAME.replace('1.1.0', '1.1.0-from-1.0.0'));
  const { id } = await sendByHand('shop-1.1.0', devices.slice(1), RELEASED_NAME);
  await server.runDevices();
  live();
  expect([(await rollback({ waitForDeploy: true })).aborted, versions()]).toEqual([[id], Array(3).fill('1.0.0')]);
});

test('names stay within 256 bytes with long and many versions, and still tell the way back', async () => {
  const { server, add, publish, deploy, rollback } = await connectToFleet(0);
  const versions = Array.from({ length: 12 }, (_, index) => `0.${index}.0-${'x'.repeat(1 + 8 * index)}`);
  const next = `2.0.0-${'y'.repeat(200)}`;
  for (const version of [...versions, next]) await publish(version);
  const devices = versions.map((version) => add({ provides: running(version) }));
  await deploy({ releaseName: `shop-${next}`, deployTimeout: 123_456_789.123 });
  await server.runDevices();
  await rollback();
  await server.runDevices();
  expect(Math.max(...server.deployments.map(({ name }) => Buffer.byteLength(name)))).toBe(256);
  expect(devices.map(({ installed }) => installed[1])).toEqual(versions.map((version) => `shop-${version}`));
});

test('a long name is cut between characters, and a version that a device made up stays out of it', async () => {
  const { server, add, upload, deploy } = await connectToFleet(0);
  const releaseName = `${'é'.repeat(120)}-2.0.0`;
  await upload({ name: releaseName, provides: running('2.0.0') });
  add({ provides: running('1] rollback é*9') });
  for (const _ of [1, 2]) await deploy({ releaseName });
  expect(server.deployments).toMatchObject([{ name: expect.stringMatching(/^é+ \[deltaship [\w= ]+\]$/) }]);
  expect(server.deployments[0].name).not.toContain('rollback');
});
