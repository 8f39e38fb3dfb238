import { expect, test } from 'vitest';
import { deviceWithModules } from '../support/installer.ts';
import { expectChain, useBusyBox } from '../support/own-module.ts';
import { after, CRASHES, check, oneShot, shopDevice } from '../support/shop.ts';

test.each([
  ['classic', false],
  ['containerd', false],
  ['classic', true],
])('ten deltas in a row run on the %s store (BusyBox: %s)', async (store, busyBox) => {
  const device = await deviceWithModules({ store });
  if (busyBox) await useBusyBox(device);
  await expectChain(device, 10);
});

test('a migration that fails after 25 seconds is rolled back', async () => {
  const device = await shopDevice();
  await device.succeed({ web: {} });
  await device.fail({ web: { revision: 1 }, migrate: oneShot('sleep 25; exit 1') }, { healthTimeout: 120 });
  expect(await device.inService('web', 'cat', '/revision')).toBe('0');
});

test('a health check that runs every 5 minutes is waited for', async () => {
  const device = await shopDevice();
  await device.succeed({ web: { healthcheck: { test: check('true'), interval: '5m' } } }, { healthTimeout: 120 });
});

test('a one-shot that hangs holds back a rollback for only a while', async () => {
  const device = await shopDevice();
  const migrate = (text) => oneShot(text, { volumes: ['./state:/state'] });
  await device.succeed({ migrate: migrate('[ ! -e /state/new ] || sleep 86400'), web: after('migrate') });
  await device.fail(
    { migrate: migrate('touch /state/new'), web: { ...after('migrate'), ...CRASHES } },
    { healthTimeout: 3600 },
  );
  expect(await device.states()).toEqual({ migrate: 'running', web: 'running' });
});
