import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { layerOf } from '../support/images.ts';
import { useBusyBox } from '../support/own-module.ts';
import { buildShop, check, MODULE, shopDevice } from '../support/shop.ts';

// Debian's BusyBox has no flock, so the image gets this machine's, with its libraries.
const FLOCK = ['/usr/bin/flock', ...execFileSync('ldd', ['/usr/bin/flock'], { encoding: 'utf8' }).match(/\/\S+/g)];
const flockLayer = layerOf(Object.fromEntries(FLOCK.map((path) => [path.slice(1), readFileSync(path)])));
const services = (revision) => ({
  web: { revision, layers: [flockLayer], user: '1000', volumes: ['/run/deltaship/locks/shop:/lock:ro'] },
});

async function holdLock(device) {
  await device.sh('docker exec -d shop-web-1 /usr/bin/flock --shared /lock /bin/busybox sleep 86400');
  await expect.poll(() => device.sh(`${MODULE} status`), { timeout: 20_000 }).toMatch(/Lock: +held/);
}

test.each(['flock', "the kernel's list"])(
  'an update waits for the lock, which dies with its holder (by %s)',
  async (way) => {
    const device = await shopDevice();
    if (way !== 'flock') await useBusyBox(device);
    await device.succeed(services(0));
    await holdLock(device);
    const before = await device.runs();
    const installing = device.succeed(services(1), { lockTimeout: 300 });
    await expect
      .poll(() => device.sh('cat /data/deltaship/apps/shop/waiting'), { timeout: 60_000 })
      .toMatch(/shop\/app/);
    await device.sh('sleep 2');
    expect(await device.runs()).toEqual(before);
    expect(await device.sh('docker images -q | wc -l')).toBe('2');
    await device.sh('docker exec shop-web-1 /bin/busybox sh -c "kill -9 -1" || :');
    expect(await installing).toMatch(/shop holds its lock/);
    expect(await device.inService('web', 'cat', '/revision')).toBe('1');
  },
);

test('past its limit the update fails cleanly, and a retry loads nothing', async () => {
  const device = await shopDevice();
  await device.succeed(services(0));
  await holdLock(device);
  const before = await device.runs();
  const artifact = await buildShop(services(1), { lockTimeout: 2 });
  expect(await device.expectStatus(1, artifact)).toMatch(
    /Loaded image[^]*held its lock for 2 seconds[^]*Nothing was changed/,
  );
  expect(await device.expectStatus(1, artifact)).not.toMatch(/Loaded image/);
  expect(await device.runs()).toEqual(before);
  expect(await device.sh('mender show-artifact')).not.toMatch(/INCONSISTENT/);

  await device.docker('restart', 'web');
  expect(await device.expectStatus(0, artifact)).not.toMatch(/Loaded image/);
  expect(await device.sh('docker images -q | wc -l')).toBe('1');
});

test('a new release may take the lock as it starts, and cannot hold off its own rollback', async () => {
  const device = await shopDevice();
  await device.succeed(services(0));
  const holding = (test) => ({
    web: {
      ...services(1).web,
      command: ['/usr/bin/flock', '--nonblock', '/lock', '/bin/busybox', 'sleep', '86400'],
      healthcheck: { test: check(test), interval: '1s', retries: 1 },
    },
  });
  await device.fail(holding('false'), { healthTimeout: 3 });
  expect(await device.inService('web', 'cat', '/revision')).toBe('0');
  await device.succeed(holding('true'));
});
