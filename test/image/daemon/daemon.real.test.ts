import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { bootDevice } from '../../support/device.ts';
import { addImage, addIndex, imageOf, layerOf, ociFiles, writeImageArchive, writeTar } from '../../support/images.ts';
import { startRegistryDouble } from '../../support/registry-double.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { expectFailure, expectImage, sampleImage, startJob } from '../job.ts';

const base = layerOf({ 'bin/busybox': readFileSync('/bin/busybox') });
const greeting = layerOf({ greeting: 'hello' });
const platform = `linux/${process.arch === 'x64' ? 'amd64' : process.arch}`;
const image = imageOf([base, greeting, layerOf({ other: 'x' }), greeting], {
  platform,
  config: { Cmd: ['/bin/busybox', 'cat', '/greeting'] },
});
const foreign = sampleImage('foreign', 'linux/riscv64');

describe.each([
  ['classic', 'trixie'],
  ['containerd', 'trixie'],
  ['classic', 'bookworm'],
])('the %s store on %s', (store, suite) => {
  let device = null;
  let registry = null;
  const named = (name) => `${registry.host}/${name}`;
  const jobOn = (folder) => startJob({ folder, env: { DOCKER_HOST: `unix://${device.dockerSocket()}` } });
  const saves = (job) => job.lines.filter((line) => line.includes('/get:')).length;

  async function load(path) {
    await device.put(path, '/tmp/image.tar');
    await device.sh('docker load -i /tmp/image.tar');
  }
  const loadAs = async (name, one) =>
    load(await writeImageArchive(join(scratchFolder(), 'image.tar'), one, { tag: named(name) }));

  beforeAll(async () => {
    registry = await startRegistryDouble();
    device = await bootDevice({ store, suite });
    await loadAs('web:1', image);
    await loadAs('foreign:1', foreign);
  });
  afterAll(() => Promise.all([device?.remove(), registry?.stop()]));

  test('runs the generated image', async () => {
    expect(await device.sh('docker run --rm --network none "$1"', named('web:1'))).toBe('hello');
  });

  test('comes before the registry, and saves an image again only for a missing layer', async () => {
    registry.add('web:1', sampleImage('pushed', platform));
    const first = jobOn();
    await expectImage(await first.find(named('web:1'), platform), image);
    expect(first.lines).toContain(`Using ${named('web:1')} from the local Docker engine.`);
    expect(registry.requests).toEqual([]);
    expect(saves(first)).toBe(1);
    await first.close();
    expect(first.stored().filter((name) => name.endsWith('.partial'))).toEqual([]);

    const second = jobOn(first.folder);
    await expectImage(await second.find(named('web:1'), platform), image);
    expect(saves(second)).toBe(0);

    for (const diffId of image.diffIds.slice(0, 2)) rmSync(join(first.folder, diffId.slice(7)));
    const third = jobOn(first.folder);
    const found = await third.find(named('web:1'), platform);
    expect(saves(third)).toBe(0);
    await expectImage(found, image);
    expect(saves(third)).toBe(1);
  });

  test('leaves to the registry what it lacks, or has for another platform', async () => {
    const pushed = sampleImage('pushed', 'linux/arm/v7');
    registry.add('absent:1', pushed);
    registry.add('web:1', pushed);
    await expectImage(await jobOn().find(named('absent:1'), 'armhf'), pushed);
    await expectImage(await jobOn().find(named('web:1'), 'armhf'), pushed);
  });

  test('gives an image built for another machine, and names its platform to a job that wants another', async () => {
    await expectImage(await jobOn().find(named('foreign:1'), 'riscv64'), foreign);
    await expectFailure(jobOn().find(named('foreign:1'), platform), 'PLATFORM_MISMATCH', 'It has linux/riscv64.');
  });

  test('writes archives that can be read', async () => {
    const { bytes } = await device.attempt('docker save "$@" | gzip -1', named('web:1'), named('foreign:1'));
    const path = join(scratchFolder({ 'saved.tgz': bytes }), 'saved.tgz');
    await expectImage(await startJob().open(path, platform), image);
    await expectImage(await startJob().open(path, 'riscv64', named('foreign:1')), foreign);
  });

  if (store === 'containerd') {
    test('leaves to the registry a platform of which it has only the manifest', async () => {
      const blobs = new Map();
      const [native, arm] = [sampleImage('whole', platform), sampleImage('hollow', 'linux/arm/v7')];
      const index = addIndex(blobs, [addImage(blobs, native), addImage(blobs, arm)]);
      blobs.delete(arm.configDigest);
      const annotations = { 'io.containerd.image.name': named('partial:1') };
      await load(await writeTar(join(scratchFolder(), 'partial.tar'), ociFiles(blobs, [{ ...index, annotations }])));
      registry.add('partial:1', arm);
      await expectImage(await jobOn().find(named('partial:1'), 'arm/v7'), arm);
      await expectImage(await jobOn().find(named('partial:1'), platform), native);
    });

    test('gives each platform of one tag', async () => {
      const blobs = new Map();
      const images = { [platform]: sampleImage('native', platform), 'arm/v7': sampleImage('arm', 'linux/arm/v7') };
      const index = addIndex(
        blobs,
        Object.values(images).map((one) => addImage(blobs, one)),
      );
      const annotations = { 'io.containerd.image.name': named('multi:1') };
      await load(await writeTar(join(scratchFolder(), 'multi.tar'), ociFiles(blobs, [{ ...index, annotations }])));
      const job = jobOn();
      for (const [wanted, one] of Object.entries(images))
        await expectImage(await job.find(named('multi:1'), wanted), one);
    });
  }
});
