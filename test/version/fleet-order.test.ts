import { expect, test } from 'vitest';
import { createFleet } from '../support/fleet.ts';

test.each([
  ['1.0.0-rc9', '1.0.0-rc10'],
  ['1.0.0+rev1', '1.0.0+rev2'],
])('devices on %s get %s, and the first job then sends nothing', async (earlier, later) => {
  const { server, addDevices, rollOut, installs } = await createFleet();
  addDevices(2);
  server.keepDevicesPolling();
  for (const version of [earlier, later]) await rollOut(0, { tag: `v${version}`, delta: false });
  expect((await rollOut(0, { tag: `v${earlier}`, delta: false })).deployments).toEqual([]);
  expect(installs()).toEqual({ [`shop-${earlier} shop-${later}`]: 2 });
});
