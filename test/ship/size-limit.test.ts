import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { parseSize } from '../../src/core/size.ts';
import { formatBytes } from '../../src/core/wording.ts';
import { failureOf, writes } from '../rollout/fixtures.ts';
import { createApplication, programLayer } from '../support/application.ts';
import { testContext } from '../support/context.ts';
import { createFleet } from '../support/fleet.ts';
import { startGitHub } from '../support/github.ts';
import { imageOf, writeImageArchive } from '../support/images.ts';
import { scratchFolder } from '../support/scratch.ts';

const withImage = async (...layers) => ({
  serviceFiles: { web: await writeImageArchive(join(scratchFolder(), 'web.tar'), imageOf(layers)) },
});
const OS = programLayer('os', 0, 50_000);

describe('a size', () => {
  test.each([
    ['500KB', 500_000],
    ['500 kB', 500_000],
    ['2MiB', 2 << 20],
    ['1.5m', 1_500_000],
    ['4096', 4096],
    ['0', 0],
    [formatBytes(12_300_000), 12_300_000],
  ])('%s is %d bytes', (text, bytes) => expect(parseSize(text, 'It')).toBe(bytes));

  test.each(['', ' ', 'big', '-1', '1e3', '5 XB', '1,5MB', Number.NaN, -1])('%j is refused', async (maxSize) => {
    const fleet = await createFleet();
    const { code, message } = await failureOf(fleet.release(0, { maxSize }));
    expect([code, message, fleet.server.requests]).toEqual(['USAGE', expect.stringContaining('--max-size cannot'), []]);
  });
});

test('a delta of exactly the limit passes, and one byte more is neither written, uploaded, published nor stored', async () => {
  const fleet = await createFleet();
  const github = await startGitHub();
  onTestFinished(() => github.stop());
  await fleet.release(0);
  fleet.addDevices(1, 0);
  const [cacheDir, outputDir] = [scratchFolder(), scratchFolder()];
  const run = (maxSize) =>
    fleet.release(
      1,
      { maxSize, cacheDir, outputDir, deviceGroup: 'fleet', githubRelease: true, explain: true },
      testContext({ ...fleet.env, ...github.env }),
    );
  const before = writes(fleet.server).length;
  const [{ bytes }] = (await failureOf(run('1'))).result.sizeCheck.updates;

  const { code, message, result } = await failureOf(run(bytes - 1));
  expect([code, message]).toEqual([
    'SIZE_EXCEEDED',
    `The delta from 1.0.0 has ${bytes} bytes, and --max-size is ${bytes - 1} bytes.`,
  ]);
  expect(result).toMatchObject({ uploaded: false, artifacts: [], explanation: { bytes } });
  expect([writes(fleet.server).length, writes(github), readdirSync(outputDir)]).toEqual([before, [], []]);
  expect(readdirSync(cacheDir, { recursive: true }).filter((name) => name.endsWith('.json'))).toEqual([]);

  const passed = await run(bytes);
  expect(passed.artifacts[0].bytes).toBe(bytes);
  expect(passed.sizeCheck).toEqual({ maxBytes: bytes, updates: [{ base: '1.0.0', kind: 'delta', bytes }] });
});

test('of several deltas, the largest decides', async () => {
  const fleet = await createFleet();
  await fleet.release(0, await withImage(OS, programLayer('other', 0, 50_000)));
  await fleet.release(1);
  fleet.addDevices(1, 0);
  fleet.addDevices(3, 1);
  const { message, result } = await failureOf(fleet.rollOut(2, { maxSize: '20kB', explain: true }));
  expect(message).toMatch(/^The delta from 1\.0\.0 has 5\d\.\d kB, and --max-size is 20\.0 kB/);
  expect(result.sizeCheck.updates.map(({ base }) => base)).toEqual(['1.0.0', '1.1.0']);
  expect(result.explanation.files[0].path).toBe('/web/program');
  expect(fleet.server.deployments).toEqual([]);
});

test('where the delta saves nothing, the full artifact is held to the limit', async () => {
  const fleet = await createFleet();
  await fleet.release(0);
  const other = await withImage(programLayer('other', 0, 50_000));
  const { message, result } = await failureOf(fleet.release(1, { ...other, maxSize: '20kB' }));
  expect(message).toContain('The delta from 1.0.0 saves nothing, and the full artifact has');
  expect(result.sizeCheck.updates).toMatchObject([{ kind: 'full' }]);
});

test.each([
  ['a first release', 0, {}, 'there is no delta. The full artifact has'],
  ['--no-delta', 1, { delta: false }, 'there is no delta. The full artifact has'],
  ['--dry-run', 1, { dryRun: true }, 'a dry run builds nothing'],
])('%s passes, and says that the limit was not checked', async (_, minor, options, reason) => {
  const fleet = await createFleet();
  if (minor > 0) await fleet.release(0);
  const context = testContext(fleet.env);
  const { sizeCheck } = await fleet.release(minor, { ...options, maxSize: '1kB' }, context);
  expect(context.warnings).toEqual([expect.stringContaining(`was not checked, as ${reason}`)]);
  expect(sizeCheck).toEqual({ maxBytes: 1000, updates: [] });
});

test('devices that no delta serves get the full artifact, with a warning', async () => {
  const fleet = await createFleet();
  await fleet.release(0);
  fleet.addDevices(1, 0);
  fleet.addDevices(2, undefined);
  // It reports a release that it does not have, and so refuses the delta.
  const [refusing] = fleet.addDevices(1, 0);
  fleet.server.keepDevicesPolling();
  const context = testContext(fleet.env);
  refusing.provides = { ...refusing.provides, 'rootfs-image.shop.images': 'other' };
  const { tally, artifacts } = await fleet.rollOut(1, { maxSize: '20kB' }, context);
  const warnings = context.warnings.filter((line) => line.startsWith('--max-size holds only for deltas'));
  expect(warnings).toEqual([expect.stringContaining('for 2 devices'), expect.stringContaining('for 1 device ')]);

  // The device that refused counts once, but for both of its downloads.
  const [delta, full] = artifacts.map(({ bytes }) => bytes);
  const total = (key) => tally.traffic.reduce((sum, each) => sum + each[key], 0);
  expect([tally.devices, total('bytes'), total('fullBytes')]).toEqual([
    { succeeded: 4 },
    2 * delta + 3 * full,
    4 * full,
  ]);
});

test('a delta that a rollout needs later is held to the limit before it is uploaded', async () => {
  const fleet = await createFleet();
  await fleet.release(0, await withImage(OS, programLayer('other', 0, 50_000)));
  await fleet.release(1);
  fleet.addDevices(2, 1);
  let hasJoined = false;
  fleet.server.keepDevicesPolling({
    install() {
      if (!hasJoined) fleet.addDevices(1, 0);
      hasJoined = true;
      return true;
    },
  });
  const { code, result } = await failureOf(fleet.rollOut(2, { maxSize: '20kB', waves: '1' }));
  expect([code, result.sizeCheck.updates[0].base]).toEqual(['SIZE_EXCEEDED', '1.0.0']);
  expect(result.tally.devices).toEqual({ succeeded: 1, notSent: 2 });
  expect(fleet.server.artifacts.map(({ name }) => name)).not.toContain('shop-1.2.0-from-1.0.0');
});

test('the flag comes before the line of deltaship.yaml', async () => {
  const app = createApplication();
  const image = (revision) => ({ web: imageOf([programLayer('web', revision)]) });
  await app.release('1.0.0', image(0));
  app.tag('1.1.0', image(1));
  writeFileSync(join(app.root, 'deltaship.yaml'), 'ship:\n  max-size: 100\n');
  const refused = await app.run(image(1), ['--release']);
  expect(refused).toMatchObject({
    status: 1,
    json: { error: { code: 'SIZE_EXCEEDED' }, sizeCheck: { maxBytes: 100 } },
  });
  const passed = await app.run(image(1), ['--release', '--max-size', '2MiB']);
  expect(passed).toMatchObject({ status: 0, json: { sizeCheck: { maxBytes: 2 << 20 } } });
});
