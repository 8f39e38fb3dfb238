import { describe, expect, test } from 'vitest';
import { connectToShop, running, sentTo } from './fixtures.ts';

test('a delta goes only to devices with both the version and the images of its base', async () => {
  const { server, add, deploy } = await connectToShop();
  const devices = [running('1'), running('1', 'other'), running('0', 'images-1')].map((provides) => add({ provides }));
  await deploy();
  expect(sentTo(server, ...devices)).toEqual([['shop-2-from-1'], ['shop-2'], ['shop-2']]);
});

test('each device type is judged by its own artifacts', async () => {
  const { server, add, upload, deploy } = await connectToShop();
  await upload({ name: 'shop-2', deviceTypes: ['nuc'], provides: running('2', 'for-nuc') });
  const devices = [
    add({ provides: running('1') }),
    add({ deviceType: 'nuc', provides: running('1') }),
    add({ deviceType: 'nuc', provides: running('2', 'for-nuc') }),
    add({ deviceType: 'phone' }),
  ];
  const { fleet } = await deploy();
  expect(sentTo(server, ...devices)).toEqual([['shop-2-from-1'], ['shop-2'], [], []]);
  expect(fleet).toMatchObject({ upToDate: 1, leftOut: [{ reason: 'is of type phone', devices: 1 }] });
});

test('without downgrades, a device on a newer release is left alone', async () => {
  const { server, add, upload, deploy } = await connectToShop();
  await upload({ name: 'shop-1.1.0', provides: running('1.1.0') });
  const devices = [add({ provides: running('1.0.0') }), add({ provides: running('1.2.0') })];
  const { fleet } = await deploy({ releaseName: 'shop-1.1.0', downgrade: false });
  expect([fleet.newer, sentTo(server, ...devices)]).toEqual([1, [['shop-1.1.0'], []]]);
});

describe('an open deployment is not counted on', () => {
  test('for a device that has failed in it', async () => {
    const { server, add, deploy } = await connectToShop();
    const failed = add();
    add({ offline: true });
    await deploy({ releaseName: 'shop-1' });
    await server.runDevices({ install: () => false });
    await deploy();
    expect(sentTo(server, failed)).toEqual([['shop-1', 'shop-2']]);
  });

  test('for a device that it does not fit', async () => {
    const { server, client, add, upload, deploy } = await connectToShop();
    await upload({ name: 'shop-1-from-0', provides: running('1'), depends: running('0') });
    const devices = [add({ provides: running('0') }), add({ provides: running('0', 'other') })];
    await client.createDeployment({ name: 'by hand', artifact: 'shop-1-from-0', devices: devices.map(({ id }) => id) });
    await deploy();
    expect(sentTo(server, ...devices).map((artifacts) => artifacts.at(-1))).toEqual(['shop-2-from-1', 'shop-2']);
  });
});

describe('after a delta fails', () => {
  async function failDelta(log) {
    const { server, add, deploy } = await connectToShop();
    const device = add({ provides: running('1') });
    server.keepDevicesPolling({ install: (_, { name }) => name === 'shop-2' || Promise.reject(new Error(log)) });
    const { code } = await deploy({ waitForDeploy: true }).catch((thrown) => thrown);
    return { code, sent: sentTo(server, device)[0] };
  }

  test.each(['deltaship: Nothing was changed.', 'xdelta3: target window checksum mismatch'])(
    'the full artifact follows, if the log says "%s"',
    async (log) => {
      expect(await failDelta(log)).toEqual({ code: undefined, sent: ['shop-2-from-1', 'shop-2'] });
    },
  );

  test.each(['web exited with 3', 'deltaship: Starting the new release\nNo such image: helper'])(
    'nothing follows, if the release itself failed: %j',
    async (log) => {
      expect(await failDelta(log)).toEqual({ code: 'DEPLOYMENT_FAILED', sent: ['shop-2-from-1'] });
    },
  );
});
