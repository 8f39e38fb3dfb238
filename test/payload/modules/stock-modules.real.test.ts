import { readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { composeFile, createApplication, programLayer, runnableImage } from '../../support/application.ts';
import { writeImageArchive } from '../../support/images.ts';
import { deviceWithModules, diffIdsByService, expectInstall } from '../../support/installer.ts';
import { startRegistry } from '../../support/registry.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { shopDevice } from '../../support/shop.ts';

const [a, b, c, fresh] = ['a', 'b', 'c', 'fresh'].map((name) => programLayer(name));

describe.each(['app', 'docker-compose'])('the %s module', (module) => {
  describe.each(['classic', 'containerd'])('on the %s store', (store) => {
    test('follows layers and services that come, go, move and repeat', async () => {
      const releases = [
        { web: runnableImage([a, b, c]), worker: runnableImage([a, programLayer('job')]) },
        {
          web: runnableImage([a, c]),
          renamed: runnableImage([a, programLayer('job', 1)]),
          added: runnableImage([b, fresh]),
        },
        { web: runnableImage([c, fresh, a, programLayer('c', 1), a]), added: runnableImage([b, fresh]) },
      ];
      const app = createApplication('--module', module);
      const device = await deviceWithModules({ store });
      for (const [index, images] of releases.entries()) {
        const { delta, full } = await app.release(`1.${index}.0`, images);
        await expectInstall(device, index === 0 ? full : delta, images);
      }
      expect(await device.inService('web', 'cat', '/c/revision')).toBe('1');
    });

    test('refuses a delta for another base, and survives a release that cannot start', async () => {
      const [first, second, third] = [1, 2, 3].map((revision) => ({
        web: runnableImage([programLayer('a', revision)]),
      }));
      const app = createApplication('--module', module);
      const device = await deviceWithModules({ store });
      await expectInstall(device, (await app.release('1.0.0', first)).full, first);
      const { delta: toSecond } = await app.release('1.1.0', second);
      const { delta: toThird } = await app.release('1.2.0', third);

      const refused = await device.install(toThird.path);
      expect(refused.status).not.toBe(0);
      expect(refused.output).toMatch(/rootfs-image\.shop\.(version|images)/);
      expect(await device.running()).toEqual(diffIdsByService(first));

      await expectInstall(device, toSecond, second);
      const files = { 'compose.yaml': composeFile({ web: { image: 'shop/web:latest', env_file: '/etc/absent.env' } }) };
      const broken = await app.release('1.3.0', second, { files, flags: ['--previous-version', '1.1.0'] });
      expect((await device.install(broken.delta.path)).status).not.toBe(0);
      expect(await device.running()).toEqual(diffIdsByService(second));
    });
  });

  test('installs xz and plain artifacts of images from a real registry, pinned by digest or not', async () => {
    const registry = await startRegistry();
    onTestFinished(() => registry.stop());
    const app = createApplication('--module', module);
    const device = await deviceWithModules();
    for (const [index, compression] of ['xz', 'none', 'xz'].entries()) {
      const image = runnableImage([a, programLayer('b', index)]);
      const digestFile = `${scratchFolder()}/digest`;
      const archive = await writeImageArchive(`${scratchFolder()}/image.tar`, image);
      const tag = await registry.push(archive, 'shop/web:latest', { flags: ['--digestfile', digestFile] });
      const reference = index === 1 ? `${registry.host}/shop/web@${readFileSync(digestFile)}` : tag;
      const files = { 'compose.yaml': composeFile({ web: reference }) };
      const { delta, full } = await app.release(`1.${index}.0`, {}, { files, flags: ['--compression', compression] });
      await expectInstall(device, index === 0 ? full : delta, { web: image });
    }
  });
});

test('the app module takes a --legacy-docker delta on Docker 20.10', async () => {
  const device = await deviceWithModules({ suite: 'bookworm' });
  if (process.env.STOCK_MODULES_DIR) {
    // The stock module insists on Compose 2, which Debian 12 lacks.
    const donor = await deviceWithModules();
    await device.put(donor.hostPath('/usr/libexec/docker/cli-plugins/docker-compose'), '/usr/bin/docker-compose');
  }
  const first = { web: runnableImage([a, b, a]) };
  const second = { web: runnableImage([programLayer('b', 1), programLayer('a', 1)]) };
  const app = createApplication('--legacy-docker');
  await expectInstall(device, (await app.release('1.0.0', first)).full, first);
  const { delta } = await app.release('1.1.0', second);
  // Only the layer whose source is repeated has to ship whole.
  expect(delta.bytes).toBeLessThan(220_000);
  await expectInstall(device, delta, second);
});

test.each(['classic', 'containerd'])(
  'the docker-compose module cleans up an image that services share, or that has two tags (%s)',
  async (store) => {
    const device = await shopDevice({ store });
    const release = (revision, image) =>
      device.succeed({ web: { revision, image }, worker: { revision, image } }, { module: 'docker-compose' });
    await release(0, 'shop/app:1');
    await release(1, 'shop/app:2');
    await release(1, 'shop/app:3');
    await release(2, 'shop/app:4');
    expect(await device.sh('docker images --format "{{.Tag}}"')).toMatch(/^4-\w+$/);
    await device.sh('docker tag "$(docker images -q)" theirs:1');
    expect(await release(3, 'shop/app:5')).not.toMatch(/level=error/);
    expect(await device.sh('docker images --format "{{.Tag}}" | sort')).toMatch(/^1\n5-\w+$/);
  },
);
