import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { deploy, diff, inspect, rollback } from '../../src/index.ts';
import { composeFile, deltaship } from '../support/application.ts';
import { testContext } from '../support/context.ts';
import { createFleet } from '../support/fleet.ts';
import { seededBytes } from '../support/random.ts';
import { scratchFolder } from '../support/scratch.ts';

const OURS = { module: 'deltaship' };
const READS = { attributes: { deltaship_module_formats: ['1', '2', '3'] } };
const PROVIDES_THAT_IT_READS = { attributes: { 'rootfs-image.deltaship-module.formats': '1,2,3' } };
const COMPOSE = composeFile({ web: { image: 'shop/web:latest', volumes: ['./data:/data:ro'] } });

/** Lines of text that compress to about half, of which each release changes one. */
function table(minor, size = 300_000) {
  const text = Buffer.from(seededBytes('table', size / 2).toString('hex'));
  for (let end = 79; end < size; end += 80) text[end] = 0x0a;
  text.write(`release ${minor}`, size / 2);
  return text;
}

async function createShop(filesOf = (minor) => ({ 'data/table.txt': table(minor) }), releases = 2) {
  const fleet = await createFleet();
  for (let minor = 0; minor < releases; minor++)
    fleet.app.tag(`1.${minor}.0`, {}, { 'compose.yaml': COMPOSE, ...filesOf(minor) });
  return fleet;
}

const readUpdate = async ({ path }) => JSON.parse((await inspect(path)).metaData.update);
const names = ({ artifacts }) => artifacts.map(({ name }) => name);

test('a change of one line in a mounted file of 40 MB gives a delta under 20 KB', async () => {
  const { release } = await createShop((minor) => ({ 'data/table.txt': table(minor, 40_000_000) }));
  const local = { ...OURS, upload: false, cacheDir: scratchFolder(), full: false };
  await release(0, { ...local, compression: 'none' });
  const { artifacts, explanation } = await release(1, { ...local, fileDelta: true, explain: true });
  expect(artifacts).toMatchObject([{ name: 'shop-1.1.0-from-1.0.0' }]);
  expect(artifacts[0].bytes).toBeLessThan(20_000);
  expect(explanation.project.files).toContainEqual(expect.objectContaining({ path: 'data/table.txt', how: 'patch' }));
});

test('files that stay, move or change a little cost next to nothing, however many they are', async () => {
  const pages = Object.fromEntries(
    Array.from({ length: 1500 }, (_, index) => [`data/pages/${index}/page`, seededBytes(`page ${index}`, 100)]),
  );
  const { app, release } = await createShop(undefined, 0);
  const model = seededBytes('model', 200_000);
  app.tag('1.0.0', {}, { 'compose.yaml': COMPOSE, ...pages, 'data/model': model, 'data/table-1.txt': table(0) });
  app.git('rm', '--quiet', 'data/model', 'data/table-1.txt');
  app.tag('1.1.0', {}, { 'compose.yaml': COMPOSE, 'data/models/first': model, 'data/table-2.txt': table(1) });
  await release(0, OURS);
  expect((await release(1, { ...OURS, fileDelta: true })).artifacts[0].bytes).toBeLessThan(10_000);
});

test('only the devices that report a module which reads it get the file delta', async () => {
  const { server, release, rollOut, addDevices, installs } = await createShop();
  await release(0, OURS);
  addDevices(4, 0);
  addDevices(2, 0, READS);
  addDevices(1, 0, PROVIDES_THAT_IT_READS);
  addDevices(1, 0, { attributes: { ...PROVIDES_THAT_IT_READS.attributes, deltaship_module_formats: ['1', '2'] } });
  server.keepDevicesPolling();
  const { artifacts, fleet } = await rollOut(1, { ...OURS, maxBases: 1 });
  expect(installs()).toEqual({ 'shop-1.1.0-from-1.0.0_m2': 3, 'shop-1.1.0-from-1.0.0': 5 });
  expect((await Promise.all(artifacts.map(readUpdate))).map(({ format }) => format)).toEqual([3, 1, 1]);
  expect(artifacts[0].bytes).toBeLessThan(10_000);
  expect(fleet.behind).toMatchObject([{ version: '1.0.0', devices: 8 }]);
});

test('a later deploy keeps the file delta from devices that are not known to read it', async () => {
  const { server, env, release, addDevices, installs } = await createShop();
  await release(0, OURS);
  addDevices(2, 0, READS);
  const built = await release(1, { ...OURS, deviceGroup: 'fleet', deploy: false });
  expect(names(built)).toEqual(['shop-1.1.0-from-1.0.0_m2', 'shop-1.1.0']);
  addDevices(1, 0);
  server.keepDevicesPolling();
  const target = { deviceGroup: 'fleet', waitForDeploy: true };
  await expect(deploy({ releaseName: 'shop-1.1.0-from-1.0.0_m2', ...target }, testContext(env))).rejects.toThrow(
    'is only the delta from 1.0.0',
  );
  await deploy({ releaseName: 'shop-1.1.0', ...target }, testContext(env));
  expect(installs()).toEqual({ 'shop-1.1.0-from-1.0.0_m2': 2, 'shop-1.1.0': 1 });
});

test.each([
  ['--file-delta false', { fileDelta: false }, undefined, 1],
  ['--same-name', { sameName: true }, undefined, 1],
  ['a small project', {}, (minor) => ({ 'data/table.txt': table(minor, 2000) }), 1],
  ['--file-delta', { fileDelta: true }, undefined, 3],
])('with %s, one delta serves every device', async (_case, options, filesOf, format) => {
  const { release, addDevices } = await createShop(filesOf);
  await release(0, OURS);
  addDevices(1, 0, READS);
  addDevices(1, 0);
  const { artifacts } = await release(1, { ...OURS, deviceGroup: 'fleet', deploy: false, full: false, ...options });
  expect(artifacts).toMatchObject([{ kind: 'delta', name: expect.not.stringContaining('_m2') }]);
  expect(await readUpdate(artifacts[0])).toMatchObject({ format });
});

test('a file delta is the same from the cache as from a chain of file deltas on the server', async () => {
  const filesOf = (minor) => ({
    'compose.yaml': `${COMPOSE}${'# A long comment.\n'.repeat(400)}# ${minor >> 1}\n`,
    'data/table.txt': table(minor),
    [`data/${minor}/note`]: 'new',
  });
  const { release } = await createShop(filesOf, 4);
  const options = { ...OURS, fileDelta: true, full: false };
  const cacheDir = scratchFolder();
  for (const minor of [0, 1, 2]) await release(minor, { ...options, cacheDir });
  const [fromCache] = (await release(3, { ...options, cacheDir, upload: false })).artifacts;
  const [fromServer] = (await release(3, options)).artifacts;
  expect(await readUpdate(fromServer)).toMatchObject({ format: 3 });
  expect(readFileSync(fromServer.path).equals(readFileSync(fromCache.path))).toBe(true);
});

test('a rollback builds a file delta for the devices that read one, from releases that are file deltas', async () => {
  const { server, env, release, rollOut, addDevices, installs } = await createShop(undefined, 3);
  await release(0, OURS);
  await release(1, { ...OURS, fileDelta: true, full: false });
  addDevices(2, 1, READS);
  addDevices(1, 1);
  server.keepDevicesPolling();
  await rollOut(2, { ...OURS, full: false });
  await rollback({ deviceGroup: 'fleet', waitForDeploy: true }, testContext(env));
  expect(installs()).toEqual({
    'shop-1.2.0-from-1.1.0_m2 shop-1.1.0-from-1.2.0_m2': 2,
    'shop-1.2.0-from-1.1.0 shop-1.1.0-from-1.2.0': 1,
  });
});

test('a device that reports only the name of a file delta gets the next delta', async () => {
  const { release, addDevices } = await createShop(undefined, 3);
  await release(1, OURS);
  addDevices(1, undefined, { attributes: { artifact_name: 'shop-1.1.0-from-1.0.0_m2' } });
  const built = await release(2, { ...OURS, deviceGroup: 'fleet', deploy: false, full: false });
  expect(names(built)).toEqual(['shop-1.2.0-from-1.1.0']);
});

test("where the base's files cannot be had, the delta carries all files and the job says so", async () => {
  const { release } = await createShop(undefined, 3);
  const local = { ...OURS, upload: false, fileDelta: true };
  const first = await release(0, local);
  const cacheDir = scratchFolder();
  const [delta] = (await release(1, { ...local, bases: [first.artifacts[0].path], cacheDir })).artifacts;
  const { files } = (await inspect(delta.path)).record;
  rmSync(join(cacheDir, 'blobs-v1', files.slice('sha256:'.length)));
  const context = testContext();
  const { artifacts } = await release(2, { ...local, bases: [delta.path], cacheDir }, context);
  expect(await readUpdate(artifacts[0])).toMatchObject({ format: 1 });
  expect(artifacts[0].kind).toBe('delta');
  expect(context.warnings).toEqual([expect.stringMatching(/from 1\.1\.0 carries all of the project's files/)]);
});

test("a project's files, which may hold secrets, stay out of a cache that GitHub could keep", async () => {
  const { env, release } = await createShop(undefined, 1);
  for (const [more, isCached] of [
    [{}, true],
    [{ GITHUB_ACTIONS: 'true' }, false],
  ]) {
    const cacheDir = scratchFolder();
    const { artifacts } = await release(0, { ...OURS, cacheDir, upload: false }, testContext({ ...env, ...more }));
    const { files } = (await inspect(artifacts[0].path)).record;
    expect(existsSync(join(cacheDir, 'blobs-v1', files.slice('sha256:'.length)))).toBe(isCached);
  }
});

test('a stock module refuses --file-delta', async () => {
  const { release } = await createShop(undefined, 1);
  await expect(release(0, { fileDelta: true })).rejects.toMatchObject({ code: 'USAGE' });
});

test.each(['app', 'docker-compose', 'deltaship'])(
  'diff and --explain count the files of a project (%s)',
  async (module) => {
    const { release } = await createShop();
    const [old] = (await release(0, { module })).artifacts;
    const { artifacts, explanation } = await release(1, { module, explain: true });
    const paths = { old: old.path, new: artifacts[1].path };
    for (const { bytes, project, hints } of [explanation, await diff({ ...paths, cacheDir: scratchFolder() })]) {
      expect(Math.abs(bytes - artifacts[0].bytes)).toBeLessThan(2000);
      expect(project.files[0]).toMatchObject({ path: 'data/table.txt', how: 'whole' });
      expect(project.files[0].bytes).toBeGreaterThan(0.7 * bytes);
      expect(hints[0]).toContain('--file-delta');
    }
    if (module !== 'deltaship') return;
    const { stdout } = await deltaship(['diff', '--file-delta', '--cache-dir', scratchFolder(), paths.old, paths.new]);
    expect(stdout).toMatch(/\d B +patch +data\/table\.txt/);
  },
);
