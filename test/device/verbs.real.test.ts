import { join } from 'node:path';
import { expect, test } from 'vitest';
import { deltaship } from '../support/application.ts';
import { PROJECT } from '../support/own-module.ts';
import { scratchFolder } from '../support/scratch.ts';
import { APP, buildShop, CRASHES, MODULE, oneShot, onNetworks, shopDevice } from '../support/shop.ts';

const SERVICES = {
  web: { volumes: ['data:/data', '/anonymous', './state:/state'], ...onNetworks(['default']) },
  setup: oneShot('true'),
};
const REST = { rest: 'volumes:\n  data:\n', files: { 'state/shipped': '' } };
const LEFT = `docker ps -aq; docker images -q; docker network ls -qf name=shop; docker volume ls -q | wc -l; find ${PROJECT} -type f || :`;

async function writeRemoval(...flags) {
  const path = join(scratchFolder(), 'removal.mender');
  await deltaship(['write', 'removal', '-m', 'shop', '-t', 'test-device', '-o', path, ...flags]);
  return { path };
}

async function deviceWithData() {
  const device = await shopDevice();
  await device.succeed(SERVICES, REST);
  await device.inService('web', 'sh', '-c', 'echo precious | tee /data/file /anonymous/file /state/file');
  return device;
}

test('"status" shows each application, its release, its services and its last update', async () => {
  const device = await shopDevice();
  expect(await device.sh(`${MODULE} status`)).toMatch(/No application is installed/);
  const [good, bad] = [await buildShop(SERVICES, REST), await buildShop({ web: CRASHES })];
  await device.expectStatus(0, good);
  await device.expectStatus(1, bad);
  await device.succeed({ db: {} }, { manifestName: 'till' });
  expect((await device.sh('deltaship status')).split('\n')).toEqual(
    [
      /^deltaship module \d+$/,
      /^$/,
      /^shop$/,
      `Release:      ${good.name}`,
      new RegExp(
        `Last update: +20\\S+Z ${bad.name} failed: the new release of shop did not become healthy. It was rolled back.$`,
      ),
      `Folder:       ${PROJECT}`,
      /Service: +setup +exited \(0\) +shop\/app:/,
      /Service: +web +running +shop\/app:/,
      /^$/,
      /^till$/,
      /Release: +till-/,
      /Last update: .* succeeded$/,
      /Folder:/,
      /Service: +db +running/,
    ].map((line) => expect.stringMatching(line)),
  );
  for (const [words, status] of [
    ['status shpo', 1],
    ['remove ../shop', 1],
    ['remove', 2],
    ['remove shop --all', 2],
    ['stats', 2],
  ])
    expect(await device.attempt(`deltaship ${words}`), words).toMatchObject({
      status,
      stderr: expect.stringMatching(/^deltaship: /),
    });
});

test.each(['on the device', 'over the air'])(
  'an application is removed %s, with its data only when told',
  async (way) => {
    const device = await deviceWithData();
    const remove = async (...flags) =>
      way === 'on the device'
        ? device.sh('deltaship remove shop "$@"', ...flags)
        : device.expectStatus(0, await writeRemoval(...flags));
    await remove();
    expect(await device.sh(LEFT)).toBe(`2\n${PROJECT}/state/file`);
    expect(await device.sh('deltaship status')).toMatch(/No application is installed/);
    if (way === 'over the air') expect(await device.sh('mender show-provides')).not.toContain('rootfs-image.shop');

    await device.succeed(SERVICES, REST);
    expect(await device.inService('web', 'cat', '/data/file', '/state/file')).toBe('precious\nprecious');
    await device.inService('web', 'touch', '/anonymous/file');
    await remove('--volumes');
    expect(await device.sh(LEFT)).toBe('0');
    await device.expectStatus(0, await writeRemoval());
  },
);

test('a removal is rolled back like any update, and a person cannot remove what is being updated', async () => {
  const device = await deviceWithData();
  const ids = () => device.byService(({ Id, Name, State }) => [Id, Name, State.Status]);
  const before = await ids();
  expect(await device.install((await writeRemoval('--volumes')).path, { commit: false })).toMatchObject({ status: 0 });
  expect(await device.running()).toEqual({});
  expect(await device.attempt('deltaship remove shop')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('under way'),
  });
  await device.sh('mender rollback');
  expect(await ids()).toEqual(before);
  expect(await device.inService('web', 'cat', '/data/file', '/anonymous/file', '/state/file', '/state/shipped')).toBe(
    'precious\nprecious\nprecious',
  );
  expect(await device.sh(`ls ${APP}/releases | wc -l`)).toBe('1');
});

test("the inventory gives Docker's platform, which on a 64-bit kernel may be a 32-bit one", async () => {
  const device = await shopDevice();
  const script = `mkdir -p /tmp/bin; cd /tmp/bin; printf '#!/bin/sh\\necho %s\\n' "$1" >uname; printf "\\177ELF$2" >dockerd; chmod +x *
    PATH=/tmp/bin:$PATH ${MODULE} inventory | sed -n 's/^deltaship_platform=//p'`;
  expect(await device.sh(`${MODULE} inventory`)).toContain('deltaship_platform=x86_64');
  expect([await device.sh(script, 'aarch64', '\\2'), await device.sh(script, 'aarch64', '\\1')]).toEqual([
    'aarch64',
    'armv7l',
  ]);
});
