import { join } from 'node:path';
import { describe, expect, inject, test } from 'vitest';
import { composeFile, createApplication, deltaship, programLayer, runnableImage } from '../support/application.ts';
import { writeImageArchive } from '../support/images.ts';
import { deviceWithModules, diffIdsByService, expectInstall } from '../support/installer.ts';
import {
  expectChain,
  ownApplication,
  PROJECT,
  statefulFiles,
  statefulImages,
  useBusyBox,
} from '../support/own-module.ts';
import { run } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';

describe('a chain of deltas runs', () => {
  test('on the containerd store, with xz', async () =>
    expectChain(await deviceWithModules({ store: 'containerd' }), 3, '--compression', 'xz'));

  test("on the classic store, with BusyBox's tools", async () => {
    const device = await deviceWithModules();
    await useBusyBox(device);
    await expectChain(device, 3);
  });

  test('on Docker 20.10 with Compose 1.29', async () => expectChain(await deviceWithModules({ suite: 'bookworm' }), 3));
});

test('a base whose blobs are stored compressed is patched, and so is the release after it', async () => {
  const app = ownApplication();
  const device = await deviceWithModules({ store: 'containerd' });
  await expectInstall(device, (await app.release('1.0.0', statefulImages(0))).full, statefulImages(0));
  const tag = await device.sh('docker images --format "{{.Repository}}:{{.Tag}}"');
  const pulled = await writeImageArchive(join(scratchFolder(), 'pulled.tar'), statefulImages(0).web, {
    tag: `docker.io/${tag}`,
    layout: 'containerd',
  });
  await device.put(pulled, '/data/pulled.tar');
  await device.sh('docker rm -f $(docker ps -q); docker rmi "$1"; docker load -i /data/pulled.tar', tag);
  expect(await device.sh('docker save "$1" | tar -t', tag)).not.toContain(statefulImages(0).web.diffIds[1].slice(7));
  for (const revision of [1, 2]) {
    await expectInstall(
      device,
      (await app.release(`1.${revision}.0`, statefulImages(revision))).delta,
      statefulImages(revision),
    );
  }
});

test.each(inject('suites'))('only what changed restarts, and files that are not ours stay (%s)', async (suite) => {
  const image = (revision) => runnableImage([programLayer('web', revision)]);
  const release = (revision) => {
    const services = {
      same: { image: 'shop/same', volumes: ['./conf/same:/same:ro', './data:/data'] },
      image: 'shop/image',
      setting: { image: 'shop/same', environment: [`REVISION=${revision}`] },
      mounted: { image: 'shop/same', volumes: ['./conf/folder:/folder:ro'] },
      once: { image: 'shop/same', restart: 'no', command: ['/bin/busybox', 'true'] },
    };
    const files = {
      'compose.yaml': composeFile(services),
      'conf/same': 'same',
      'conf/folder/a file': `conf ${revision}`,
    };
    const images = {
      ...Object.fromEntries(Object.keys(services).map((name) => [name, image(0)])),
      image: image(revision),
    };
    return app.release(`1.${revision}.0`, images, {
      files: revision === 0 ? { ...files, 'conf/folder/old': 'old' } : files,
    });
  };
  const app = ownApplication();
  const device = await deviceWithModules({ suite });
  const starts = async () =>
    (
      await device.sh(
        `docker inspect -f '{{index .Config.Labels "com.docker.compose.service"}} {{.State.StartedAt}}' $(docker ps -aq)`,
      )
    ).split('\n');
  expect(await device.install((await release(0)).full.path)).toMatchObject({ status: 0 });
  await device.inService('same', 'sh', '-c', 'echo written >/data/file');
  await device.sh(`echo local >${PROJECT}/conf/folder/local`);
  const before = await starts();

  app.git('rm', 'conf/folder/old');
  expect(await device.install((await release(1)).delta.path)).toMatchObject({ status: 0 });
  const untouched = (await starts()).filter((line) => before.includes(line)).map((line) => line.split(' ')[0]);
  expect(untouched.sort()).toEqual(['once', 'same']);

  await device.sh('sync');
  await device.cutPower();
  await device.boot();
  await expect.poll(async () => Object.keys(await device.running()).length, { timeout: 60_000 }).toBe(4);
  expect(await device.inService('mounted', 'sh', '-c', 'cd /folder; /bin/busybox grep . *')).toBe(
    'a file:conf 1\nlocal:local',
  );
  expect(await device.inService('same', 'cat', '/data/file')).toBe('written');
});

test('applications share a device, and clean-up spares what another needs or we did not load', async () => {
  const device = await deviceWithModules();
  await device.put(
    await writeImageArchive(join(scratchFolder(), 'theirs.tar'), runnableImage([]), { tag: 'theirs:1' }),
    '/data/theirs.tar',
  );
  await device.sh('docker load -i /data/theirs.tar');
  const tags = async () => (await device.sh('docker images --format "{{.Repository}}:{{.Tag}}" | sort')).split('\n');
  const tagOf = (revision) => `shop/web:latest-${statefulImages(revision).web.configDigest.slice(7, 19)}`;
  const [shop, till] = [ownApplication(), ownApplication('-m', 'till')];
  const install = async (app, revision) => {
    const { delta, full } = await app.release(`1.${revision}.0`, statefulImages(revision));
    expect(await device.install((delta ?? full).path)).toMatchObject({ status: 0 });
  };
  await install(shop, 0);
  await install(till, 0);
  await device.sh('docker rm -f till-web-1');
  await install(shop, 1);
  expect(await tags()).toEqual([tagOf(0), tagOf(1), 'theirs:1'].sort());
  await install(till, 1);
  expect(await tags()).toEqual([tagOf(1), 'theirs:1']);
  expect(await device.sh('docker ps --format "{{.Names}}" | sort')).toBe('shop-web-1\ntill-web-1');
});

test.each(['app', 'docker-compose'])(
  'the module arrives over the air, and takes a project over from %s',
  async (stock) => {
    const device = await deviceWithModules();
    await device.sh('rm /usr/share/mender/modules/v3/deltaship');
    const installer = join(scratchFolder(), 'module.mender');
    await deltaship(['module', '--artifact', installer, '-t', 'test-device']);
    expect(await run('mender-artifact', ['validate', installer])).toContain('validated successfully');
    expect(await device.install(installer)).toMatchObject({ status: 0 });
    expect(`${await device.sh('cat /usr/share/mender/modules/v3/deltaship')}\n`).toBe(
      (await deltaship(['module'])).stdout,
    );

    const app = createApplication('--health-timeout', '5s');
    const release = (revision, module, settings) => {
      const files = statefulFiles(revision, {
        volumes: ['data:/data', './app.conf:/app.conf:ro', './state:/state'],
        ...settings,
      });
      return app.release(`1.${revision}.0`, statefulImages(revision), {
        files,
        flags: ['--module', module, '--no-delta'],
      });
    };
    const read = () => device.inService('web', 'cat', '/data/file', '/state/file', '/app.conf');
    await expectInstall(device, (await release(0, stock)).full, statefulImages(0));
    await device.inService('web', 'sh', '-c', 'echo volume >/data/file; echo bind >/state/file');

    const broken = await release(1, 'deltaship', { command: ['/bin/busybox', 'false'], restart: 'no' });
    expect((await device.install(broken.full.path)).status).not.toBe(0);
    expect(await device.running()).toEqual(diffIdsByService(statefulImages(0)));
    expect(await read()).toBe('volume\nbind\nconf 0');

    await expectInstall(device, (await release(2, 'deltaship')).full, statefulImages(2));
    expect(await read()).toBe('volume\nbind\nconf 2');
    expect(await device.sh(`cat ${PROJECT}/state/file`)).toBe('bind');
  },
);

test("the module's first state format is still understood, even in the middle of an update", async () => {
  const device = await deviceWithModules();
  await device.put(join(import.meta.dirname, '../formats/v1/device-state.tar'), '/data/state.tar');
  const tag = await device.sh(
    'tar -xf /data/state.tar -C /data; cut -d" " -f1 /data/deltaship/apps/shop/releases/$(cut -d" " -f2 /data/deltaship/apps/shop/state)/images',
  );
  await device.put(
    await writeImageArchive(join(scratchFolder(), 'old.tar'), statefulImages(0).web, { tag }),
    '/data/old.tar',
  );
  await device.sh('docker load -i /data/old.tar');

  const files = { 'compose.yaml': composeFile({ web: 'shop/web' }) };
  await expectInstall(
    device,
    (await ownApplication().release('2.0.0', statefulImages(5), { files })).full,
    statefulImages(5),
  );
  expect(await device.sh(`ls -A ${PROJECT}`)).toBe('.env\ncompose.yaml\nlocal');
  expect((await device.sh('docker images -q')).split('\n')).toHaveLength(1);
});
