import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { inspect } from '../../src/index.ts';
import { composeFile, programLayer } from '../support/application.ts';
import { testContext } from '../support/context.ts';
import { createFleet } from '../support/fleet.ts';
import { digestOfBytes, imageOf, layerOf, writeImageArchive } from '../support/images.ts';
import { seededBytes } from '../support/random.ts';
import { startRegistryDouble } from '../support/registry-double.ts';
import { scratchFolder } from '../support/scratch.ts';

/** Like the images of `createFleet`, and none of them. */
const rebuilt = [programLayer('os', 0, 50_000), programLayer('web', 99, 50_000)];
const withImage = async (image) => ({
  serviceFiles: { web: await writeImageArchive(join(scratchFolder(), 'web.tar'), image) },
});
const sent = ({ deployments }) => deployments.map(({ artifact, devices }) => [artifact, devices]);
const TO_FLEET = { deviceGroup: 'fleet' };

describe('the full artifact goes to devices', () => {
  test("whose images are neither those of their version's record nor those of its git tag", async () => {
    const { app, release, addDevices } = await createFleet();
    const registry = await startRegistryDouble();
    onTestFinished(() => registry.stop());
    registry.add('web:1', imageOf(rebuilt));
    app.tag('1.0.0', {}, { 'compose.yaml': composeFile({ web: `${registry.host}/web:1` }) });
    await release(0);
    addDevices(1, 0, { attributes: { 'rootfs-image.shop.images': digestOfBytes('other') } });
    expect(sent(await release(1, TO_FLEET))).toEqual([['shop-1.1.0', 1]]);
  });

  test('on the rarer of two builds of one version, as two deltas would have one name', async () => {
    const { release, addDevices } = await createFleet();
    const [other] = (await release(0, { upload: false, ...(await withImage(imageOf(rebuilt))) })).artifacts;
    addDevices(1, 0);
    await release(0);
    addDevices(2, 0);
    expect(sent(await release(1, { ...TO_FLEET, bases: [other.path] }))).toEqual([
      ['shop-1.1.0-from-1.0.0', 2],
      ['shop-1.1.0', 1],
    ]);
  });

  test('whose base has a layer that is nowhere to be found', async () => {
    const { release, addDevices } = await createFleet();
    const [first] = (await release(0, { upload: false })).artifacts;
    await release(1, { bases: [first.path], full: false });
    addDevices(1, 1);
    expect(sent(await release(2, TO_FLEET))).toEqual([['shop-1.2.0', 1]]);
  });

  test('whose delta would save nothing', async () => {
    const { release, addDevices } = await createFleet();
    await release(0);
    addDevices(1, 0);
    const unrelated = await withImage(imageOf([layerOf({ other: seededBytes('other', 50_000) })]));
    expect(sent(await release(1, { ...TO_FLEET, ...unrelated }))).toEqual([['shop-1.1.0', 1]]);
  });

  test('when deltas are turned off', async () => {
    const { release, addDevices } = await createFleet();
    await release(0);
    addDevices(1, 0);
    expect(sent(await release(1, { ...TO_FLEET, delta: false }))).toEqual([['shop-1.1.0', 1]]);
  });
});

test('--base must be of this application, and of the previous version', async () => {
  const { release } = await createFleet();
  const bases = [(await release(0)).artifacts[0].path];
  const arm = { platform: 'linux/arm64', ...(await withImage(imageOf(rebuilt, { platform: 'linux/arm64' }))) };
  for (const [minor, options, text] of [
    [0, {}, 'this job builds 1.0.0.'],
    [1, { previousVersion: '0.9.0' }, 'this job builds 1.1.0 from 0.9.0.'],
    [1, { manifestName: 'till' }, 'this job builds till for app'],
    [1, { module: 'deltaship' }, 'this job builds shop for deltaship'],
    [1, arm, 'this job builds shop for app on linux/arm64'],
  ]) {
    const job = release(minor, { bases, dryRun: true, ...options });
    await expect(job).rejects.toMatchObject({ code: 'USAGE', message: expect.stringContaining(text) });
  }
});

describe('a cache that several destinations share', () => {
  test('gives each the build of a version that went to it', async () => {
    const { release, providesOf } = await createFleet();
    const local = { cacheDir: scratchFolder(), upload: false };
    await release(0, local);
    const shipped = providesOf(0);
    await release(0, { ...local, deviceTypes: ['nuc'], ...(await withImage(imageOf(rebuilt))) });
    const [delta] = (await release(1, local)).artifacts;
    expect((await inspect(delta.path)).depends).toEqual(shipped);
  });

  test('keeps a last development build for each target', async () => {
    const { env, release, addDevices } = await createFleet();
    addDevices(1);
    addDevices(1, undefined, { group: 'lab' });
    const development = { cacheDir: scratchFolder(), release: false };
    const { version } = await release(0, { ...development, ...TO_FLEET });
    await release(0, { ...development, deviceGroup: 'lab' });
    const context = testContext(env);
    await release(0, { ...development, ...TO_FLEET, dryRun: true }, context);
    expect(context.lines).toContainEqual(expect.stringContaining(`Previous version ${version}:`));
  });
});
