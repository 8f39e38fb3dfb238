import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { deploy, inspect, rollback } from '../../src/index.ts';
import { composeFile, createApplication, deltaship } from '../support/application.ts';
import { testContext } from '../support/context.ts';
import { createFleet } from '../support/fleet.ts';
import { imageOf, layerOf, writeImageArchive } from '../support/images.ts';
import { seededBytes } from '../support/random.ts';
import { scratchFolder } from '../support/scratch.ts';

const SECOND = {
  attributes: {
    deltaship_module_formats: ['1', '2', '3'],
    deltaship_module_codecs: ['none', 'vcdiff', 'copy', 'kept'],
  },
};
const THIRD = {
  attributes: {
    deltaship_module_formats: ['1', '2', '3', '4'],
    deltaship_module_codecs: [...SECOND.attributes.deltaship_module_codecs, 'native'],
  },
};
const DELTA = 'shop-1.1.0-from-1.0.0';
const TARGET = { deviceGroup: 'fleet', waitForDeploy: true };
const COMPOSE = composeFile({ web: { image: 'shop/web:latest', volumes: ['./data:/data:ro'] } });

/** Bytes of which each release raises a few, as a linker does to addresses. */
function program(minor, seed = 'program') {
  const bytes = seededBytes(seed, 100_000);
  for (let at = 0; at < bytes.length; at += 100) bytes[at] += minor;
  return bytes;
}

const image = (minor) => imageOf([layerOf({ program: program(minor) })]);
const withTable = (minor) => ({ 'data/table': program(minor, 'table') });
const withNote = (minor) => ({ 'data/note': String(minor) });
const readUpdate = async ({ path }) => JSON.parse((await inspect(path)).metaData.update);
const listCodecs = ({ artifacts }) => Object.fromEntries(artifacts.map(({ name, codec }) => [name, codec ?? 'none']));

/** A fleet whose server has 1.0.0. `imageFor` gives the revision of each release's image. */
async function createShop({ filesOf = withNote, imageFor = (minor) => minor } = {}) {
  const fleet = await createFleet();
  for (const minor of [0, 1, 2]) fleet.app.tag(`1.${minor}.0`, {}, { 'compose.yaml': COMPOSE, ...filesOf(minor) });
  async function release(minor, options, context) {
    const web = await writeImageArchive(join(scratchFolder(), 'web.tar'), image(imageFor(minor)));
    return fleet.release(minor, { module: 'deltaship', serviceFiles: { web }, ...options }, context);
  }
  await release(0);
  function rollOut(minor, options, context) {
    fleet.server.keepDevicesPolling();
    return release(minor, { ...TARGET, full: false, ...options }, context);
  }
  /** Adds one device with each version of the module. */
  const addEachKind = (minor = 0) => [THIRD, SECOND, {}].map((kind) => fleet.addDevices(1, minor, kind)[0]);
  return { ...fleet, release, rollOut, addEachKind };
}

test.each([
  ['by default', {}, {}, ['_m3 native', ' vcdiff', ' vcdiff']],
  ['with large files', { filesOf: withTable }, {}, ['_m3 native', '_m2 vcdiff', ' vcdiff']],
  ['with --file-delta', { filesOf: withTable }, { fileDelta: true }, ['_m3 native', ' vcdiff', ' vcdiff']],
  ['with vcdiff', { filesOf: withTable }, { codec: 'vcdiff' }, ['_m2 vcdiff', '_m2 vcdiff', ' vcdiff']],
  ['with native', {}, { codec: 'native' }, [' native', '_vcdiff vcdiff', ' native']],
  ['with native and large files', { filesOf: withTable }, { codec: 'native' }, ['_m3 native', '_m2 vcdiff', ' native']],
  ['with no patch', { imageFor: () => 0 }, {}, [' none', ' none', ' none']],
  ['with native and no patch', { imageFor: () => 0 }, { codec: 'native' }, [' none', ' none', ' none']],
  [
    'with no patch for large files',
    { imageFor: () => 0, filesOf: (minor) => ({ ...withTable(0), ...withNote(minor) }) },
    {},
    ['_m2 none', '_m2 none', ' none'],
  ],
])('%s, each version of the module gets the delta that it reads', async (_case, shop, options, expected) => {
  const { rollOut, addEachKind } = await createShop(shop);
  const devices = addEachKind();
  const result = await rollOut(1, { maxBases: 1, ...options });
  const codecs = listCodecs(result);
  expect(devices.map(({ installed: [name] }) => `${name.replace(DELTA, '')} ${codecs[name]}`)).toEqual(expected);
  expect(result.artifacts).toHaveLength(new Set(expected).size);
});

test('a provide does not prove that the decoder runs, but shows a module that has none', async () => {
  const { rollOut, addDevices } = await createShop();
  const [hopeful, older] = ['1,2,3,4', '1,2,3'].flatMap((formats) => {
    const provide = 'rootfs-image.deltaship-module';
    return addDevices(1, 0, { attributes: { [`${provide}.formats`]: formats, [`${provide}.codecs`]: 'none,vcdiff' } });
  });
  await rollOut(1);
  await rollOut(2, { codec: 'native' });
  expect(hopeful.installed).toEqual([DELTA, 'shop-1.2.0-from-1.1.0']);
  expect(older.installed).toEqual([DELTA, 'shop-1.2.0-from-1.1.0_vcdiff']);
});

test('with no target, the default is the VCDIFF delta', async () => {
  const { release } = await createShop();
  const build = async (codec) => (await release(1, { codec, full: false })).artifacts[0];
  const [auto, vcdiff] = [await build(undefined), await build('vcdiff')];
  expect(auto).toMatchObject({ name: DELTA, codec: 'vcdiff', sha256: vcdiff.sha256 });
});

test.each([
  [{}, [THIRD], 'vcdiff', 0],
  [{ codec: 'native' }, [THIRD, {}], 'native', 0],
  [{ codec: 'native' }, [THIRD, SECOND], 'vcdiff', 1],
])('with --same-name and %j, one delta serves all devices (%#)', async (options, kinds, codec, warnings) => {
  const { env, release, addDevices } = await createShop();
  for (const kind of kinds) addDevices(1, 0, kind);
  const context = testContext(env);
  const settings = { sameName: true, deviceGroup: 'fleet', deploy: false, full: false, ...options };
  expect((await release(1, settings, context)).artifacts).toMatchObject([{ kind: 'delta', codec }]);
  expect(context.warnings.filter((warning) => warning.includes('is VCDIFF'))).toHaveLength(warnings);
});

test('a later deploy sends the native delta to the devices that are known to read it, and no others', async () => {
  const { server, env, release, addEachKind } = await createShop();
  const devices = addEachKind();
  const options = { deviceGroup: 'fleet', deploy: false };
  const { planned } = await release(1, { ...options, dryRun: true });
  const built = await release(1, options);
  expect(listCodecs(built)).toEqual({ [`${DELTA}_m3`]: 'native', [DELTA]: 'vcdiff', 'shop-1.1.0': 'none' });
  expect(listCodecs({ artifacts: planned })).toEqual(listCodecs(built));
  expect(listCodecs(await release(1, options))).toEqual(listCodecs(built));
  server.keepDevicesPolling();
  await expect(deploy({ releaseName: `${DELTA}_m3`, ...TARGET }, testContext(env))).rejects.toThrow(
    'is only the delta from 1.0.0',
  );
  await deploy({ releaseName: 'shop-1.1.0', ...TARGET }, testContext(env));
  expect(devices.map(({ installed }) => installed)).toEqual([[`${DELTA}_m3`], [DELTA], [DELTA]]);
});

test('a native delta under the usual name is kept from a device that is known not to read it', async () => {
  const { server, env, release, addEachKind } = await createShop();
  await release(1, { codec: 'native' });
  const devices = addEachKind();
  server.keepDevicesPolling();
  await deploy({ releaseName: 'shop-1.1.0', ...TARGET }, testContext(env));
  expect(devices.map(({ installed }) => installed)).toEqual([[DELTA], ['shop-1.1.0'], [DELTA]]);
});

test.each([
  'this module does not know the codec "native". Update the module.',
  'the artifact has payload format 4, and this module reads 1 to 3. Update the module. A full artifact would not help.',
])('a device gets the full artifact after it says: %s', async (refusal) => {
  const { server, release, addDevices } = await createShop();
  const [device] = addDevices(1, 0);
  server.keepDevicesPolling({
    install(_device, { name }) {
      if (name === DELTA) throw new Error(`deltaship: ${refusal}\ndeltaship: Nothing was changed.`);
    },
  });
  await release(1, { ...TARGET, codec: 'native', full: false });
  expect(device.installed).toEqual(['shop-1.1.0']);
});

test.each([
  [undefined, {}, ['_m3', '', '']],
  ['vcdiff', {}, ['', '', '']],
  ['native', {}, ['', '_vcdiff', '']],
  [undefined, { imageFor: (minor) => Math.min(minor, 1) }, ['', '', '']],
])(
  'a rollback with the codec %s builds on native deltas, for each kind of device (%#)',
  async (codec, shop, suffixes) => {
    const { env, release, rollOut, addEachKind } = await createShop(shop);
    await release(1, { codec: 'native', full: false });
    const devices = addEachKind(1);
    await rollOut(2);
    await rollback({ ...TARGET, codec }, testContext(env));
    expect(devices.map(({ installed }) => installed[1])).toEqual(
      suffixes.map((each) => `shop-1.1.0-from-1.2.0${each}`),
    );
  },
);

test.each(['_m3', '_vcdiff'])('a device that reports only a name with %s gets the next delta', async (suffix) => {
  const { release, addDevices } = await createShop();
  await release(1);
  addDevices(1, undefined, { attributes: { artifact_name: `${DELTA}${suffix}` } });
  const built = await release(2, { deviceGroup: 'fleet', deploy: false, full: false });
  expect(listCodecs(built)).toEqual({ 'shop-1.2.0-from-1.1.0': 'vcdiff' });
});

test('a native delta is the same from the cache, from files and from the server', async () => {
  const { release } = await createShop({ filesOf: withTable });
  const options = { codec: 'native', fileDelta: true, full: false };
  const build = async (minor, more) => (await release(minor, { ...options, ...more })).artifacts[0].path;
  const cacheDir = scratchFolder();
  const bases = [await build(0, { cacheDir }), await build(1, { cacheDir })];
  const [fromCache, ...others] = [
    await build(2, { cacheDir, upload: false }),
    await build(2, { bases, upload: false }),
    await build(2),
  ];
  for (const path of others) expect(readFileSync(path).equals(readFileSync(fromCache))).toBe(true);
  expect(await readUpdate({ path: fromCache })).toMatchObject({
    format: 4,
    layers: [{ codec: 'native', file: 'layer-0', sources: [expect.any(String)] }],
    files: { patches: 1, codec: 'native' },
  });
});

test('the command line takes the codec from deltaship.yaml, and explains, compares and inspects the delta', async () => {
  const app = createApplication('--module', 'deltaship');
  const files = { 'deltaship.yaml': 'ship:\n  codec: native\n' };
  const { full: old } = await app.release('1.0.0', { web: image(0) }, { files });
  const { delta, full, json } = await app.release('1.1.0', { web: image(1) }, { flags: ['--explain'] });
  expect(delta).toMatchObject({ name: DELTA, codec: 'native' });
  expect(await readUpdate(delta)).toMatchObject({ format: 1 });
  expect(json.explanation.layers).toMatchObject([{ how: 'patch' }]);
  expect((await deltaship(['inspect', delta.path])).stdout).toMatch(/Codec +native/);
  const flags = ['--json', '--cache-dir', scratchFolder(), old.path, full.path];
  const native = (await deltaship(['diff', '--codec', 'native', ...flags])).json;
  const vcdiff = (await deltaship(['diff', ...flags])).json;
  expect([native.codec, vcdiff.codec]).toEqual(['native', 'vcdiff']);
  expect(native.bytes).toBeLessThan(vcdiff.bytes);
});

test('a stock module refuses --codec native, in a rollback too', async () => {
  const { server, env, release, rollOut, addDevices } = await createFleet();
  const refusal = { code: 'USAGE', hint: expect.stringContaining('--module deltaship') };
  await expect(release(0, { codec: 'native' })).rejects.toMatchObject(refusal);
  await release(0, { codec: 'vcdiff' });
  addDevices(1, 0, THIRD);
  server.keepDevicesPolling();
  expect(listCodecs(await rollOut(1))).toEqual({ [DELTA]: 'vcdiff', 'shop-1.1.0': 'none' });
  await expect(rollback({ ...TARGET, codec: 'native' }, testContext(env))).rejects.toMatchObject(refusal);
});
