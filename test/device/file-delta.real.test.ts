import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { isRefusedDelta } from '../../src/rollout/device-log.ts';
import { OUR_MODULE } from '../support/installer.ts';
import { wrapProgram } from '../support/layer-ways.ts';
import { PROJECT, useBusyBox } from '../support/own-module.ts';
import { seededBytes } from '../support/random.ts';
import { APP, buildShop, CRASHES, differing, FIRST_MODULE, shopDevice } from '../support/shop.ts';

const SERVICES = { web: { volumes: ['./site:/site:ro'] }, other: { volumes: ['./model:/model:ro'] } };
const ODD = `site/-it's a \\"$(name)" é*`;

function large(seed, revision = 0) {
  const bytes = seededBytes(seed, 100_000);
  bytes.write(`revision ${revision}`, 50_000);
  return bytes;
}

const FIRST = {
  files: {
    model: large('model'),
    [ODD]: large('odd'),
    'site/archive.gz': gzipSync(large('archive'), { level: 0 }),
    'site/old name': large('moved'),
    'site/secret': large('secret'),
    'site/private/stays': 'same',
    'site/to-file/inside': 'a',
    'site/to-folder': 'b',
    'site/to-link/inside': 'c',
    'site/dropped/deep/file': 'd',
  },
  links: { 'site/stays': 'private/stays', 'site/turns': 'secret', 'site/to-large': 'secret' },
};
const SECOND = {
  files: {
    model: large('model'),
    [ODD]: large('odd', 1),
    'site/archive.gz': gzipSync(large('archive', 1), { level: 0 }),
    'site/new/name': large('moved'),
    'site/secret': large('secret'),
    'site/private/stays': 'same',
    'site/to-file': large('moved', 1),
    'site/to-folder/inside': 'b',
    'site/to-large': large('secret'),
  },
  modes: { 'site/secret': 0o600, 'site/private': 0o700, [ODD]: 0o755 },
  links: { 'site/stays': 'private/stays', 'site/turns': 'new/name', 'site/to-link': 'private' },
};

const buildDelta = (services, settings, ...bases) =>
  buildShop(services, { ...settings, delta: true, fileDelta: true, full: false, bases: bases.map(({ path }) => path) });

const describeFolder = (device, folder) =>
  device.sh(`cd ${folder}; find . -type f -exec sha256sum {} + | sort; find . -exec stat -c '%a %N' {} + | sort`);
const describeRelease = async (device) => ({
  tree: await describeFolder(device, `${APP}/releases/*/tree`),
  list: await device.sh(`sort ${APP}/releases/*/list`),
  site: await describeFolder(device, `${PROJECT}/site`),
});

test.each([
  ['GNU', 'bookworm', 'vcdiff'],
  ['BusyBox', 'trixie', 'native'],
])("a file delta leaves what the full artifact would (%s's tools, %s, %s)", async (tools, suite, codec) => {
  const device = await shopDevice({ suite });
  if (tools === 'BusyBox') await useBusyBox(device);
  // On a device of another kind, xdelta3 applies the patches.
  else await wrapProgram(device, 'uname', 'echo riscv64; exit');
  const first = await buildShop(SERVICES, FIRST);
  await device.expectStatus(0, first);
  const [before, runs] = [await describeRelease(device), await device.runs()];
  const readInode = () => device.sh(`stat -c %i ${APP}/releases/*/tree/model`);
  const inode = await readInode();

  await device.expectStatus(1, await buildDelta({ ...SERVICES, web: { ...SERVICES.web, ...CRASHES } }, SECOND, first));
  expect(await describeRelease(device)).toEqual(before);

  const delta = await buildDelta(SERVICES, { ...SECOND, codec }, first);
  expect(delta.bytes).toBeLessThan(40_000);
  await device.expectStatus(0, delta);
  expect(differing(runs, await device.runs())).toEqual(['web']);
  expect(await readInode()).toBe(inode);
  const [after, laterRuns] = [await describeRelease(device), await device.runs()];
  await device.succeed(SERVICES, SECOND);
  expect(await describeRelease(device)).toEqual(after);
  expect(await device.runs()).toEqual(laterRuns);
});

test("a device checks its own copy before the download, and takes no notice of edits in the project's folder", async () => {
  const device = await shopDevice();
  const first = await buildShop(SERVICES, FIRST);
  await device.expectStatus(0, first);
  const runs = await device.runs();
  const delta = await buildDelta(SERVICES, SECOND, first);
  const run = await device.unpack(delta);
  for (const damage of ['echo x >>model', 'rm site/archive.gz', 'chmod 600 model', 'ln -sfn model site/stays']) {
    await device.sh(`cd ${APP}/releases/*/; cp -a tree /data/true-copy; cd tree; ${damage}`);
    const { status, stdout } = await run('Download');
    expect([status, isRefusedDelta(stdout, 'deltaship')], damage).toEqual([1, true]);
    await device.sh(`cd ${APP}/releases/*/; rm -r tree; mv /data/true-copy tree`);
  }
  await device.sh(
    'sed -i s/revision/REVISION/ /data/tree/files/project.changes; printf x >/data/tree/files/project.list',
  );
  const { status, stdout } = await run('ArtifactInstall');
  expect([status, isRefusedDelta(stdout, 'deltaship')], stdout).toEqual([1, true]);
  await run('Cleanup');
  expect(await device.runs()).toEqual(runs);

  await device.sh(`echo edited >${PROJECT}/site/archive.gz`);
  expect(await device.expectStatus(0, delta)).toContain('site/archive.gz was written on this device');
  expect(await device.sh(`gzip -dc ${PROJECT}/site/archive.gz | grep -ao 'revision .'`)).toBe('revision 1');
});

test('a device with no decoder refuses native patches of files before the download', async () => {
  const device = await shopDevice();
  await wrapProgram(device, 'uname', 'echo riscv64; exit');
  const first = await buildShop(SERVICES, FIRST);
  await device.expectStatus(0, first);
  const run = await device.unpack(await buildDelta(SERVICES, { ...SECOND, codec: 'native' }, first));
  const { status, stdout } = await run('Download');
  expect([status, isRefusedDelta(stdout, 'deltaship')], stdout).toEqual([1, true]);
});

test('the first version refuses a file delta as one that does not fit, and ours takes it on what that installed', async () => {
  const device = await shopDevice();
  await device.useModule(FIRST_MODULE);
  const files = (revision) => ({ files: { model: large('model', revision), 'site/page': 'same' } });
  const first = await buildShop(SERVICES, files(0));
  await device.expectStatus(0, first);
  const delta = await buildDelta(SERVICES, files(1), first);
  expect(isRefusedDelta(await device.expectStatus(1, delta), 'deltaship')).toBe(true);
  await device.useModule(OUR_MODULE);
  await device.expectStatus(0, delta);
  await device.expectStatus(0, await buildDelta(SERVICES, files(2), first, delta));
  await device.useModule(FIRST_MODULE);
  await device.succeed(SERVICES, files(3));
  expect(await device.sh(`grep -ao 'revision .' ${PROJECT}/model; cat ${PROJECT}/site/page`)).toBe('revision 3\nsame');
});
