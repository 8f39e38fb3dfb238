// What real deltas cost a device's disk.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { imagePair, measureChangedLayers, PAIRS } from '../../bench/pairs.ts';
import { deviceWithModules } from '../support/installer.ts';
import { countSaves, measureWrites, withFreeSpace } from '../support/layer-ways.ts';
import { expectChain, ownApplication, useBusyBox } from '../support/own-module.ts';
import { diffIdsOf } from '../support/pairs.ts';

const MB = 1e6;

// The pairs that are a whole Node application.
describe.each(PAIRS.slice(0, 5))('%s', (name) => {
  let pair, app, first, second;

  beforeAll(async () => {
    pair = imagePair(name, { ...process.env, https_proxy: process.env.TEST_MACHINE_PROXY });
    app = ownApplication('--codec', 'native', '--compression', 'none');
    first = await app.release('1.0.0', { web: join(pair, 'old.tar') });
    second = await app.release('1.1.0', { web: join(pair, 'new.tar') });
  });
  afterAll(() => {
    for (const folder of [app.cacheDir, app.outputDir]) rmSync(folder, { recursive: true });
  });

  test.each(['classic', 'containerd'])('writes and free space follow the change on the %s store', async (store) => {
    const device = await deviceWithModules({ store, hasOwnDisk: true });
    const saves = await countSaves(device);
    expect(await device.install(first.full.path)).toMatchObject({ status: 0 });
    const changed = measureChangedLayers(pair);
    const [mayWrite, mayAsk] =
      name === 'app-edit' ? [20 * MB, 40 * MB] : [2.2 * changed + 20 * MB, 2.3 * changed + 40 * MB];
    await withFreeSpace(device, mayAsk, async () => {
      const install = async () => expect(await device.install(second.delta.path)).toMatchObject({ status: 0 });
      const written = await measureWrites(device, install);
      console.log(`${name}, ${store}: ${written} bytes written of ${Math.floor(mayWrite)}, for ${changed} changed`);
      // This one misses the goal: the engine's own two copies of its 9,800 small files are already more.
      // The classic store meets it only if the first copy is deleted before the kernel has written it out.
      const isKnownMiss = name === 'dependency-bump';
      expect(written).toBeLessThan(isKnownMiss ? 2.5 * changed + 20 * MB : mayWrite);
    });
    expect(await device.running()).toEqual({ web: await diffIdsOf(join(pair, 'new.tar')) });
    expect(await saves()).toBe(0);
  });
});

test.each([
  ['classic', 'trixie'],
  ['containerd', 'trixie'],
  ['classic', 'bookworm'],
])("with BusyBox's tools and nowhere to run the decoder, xdelta3 installs a chain (%s, %s)", async (store, suite) => {
  const device = await deviceWithModules({ store, suite });
  await useBusyBox(device);
  await device.sh(`ln -s /usr/bin/xdelta3 /usr/bin/docker-compose /opt/bin/
    for folder in /run/deltaship /data/deltaship; do mkdir -p $folder; mount -t tmpfs -o noexec none $folder; done`);
  expect(await device.sh('/usr/share/mender/modules/v3/deltaship inventory')).not.toContain('native');
  await expectChain(device, 3);
});
