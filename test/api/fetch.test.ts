import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { fetchRelease } from '../../src/index.ts';
import { createApplication, deltaship, programLayer } from '../support/application.ts';
import { testContext } from '../support/context.ts';
import { startGitHub } from '../support/github.ts';
import { imageOf } from '../support/images.ts';
import { createKeys } from '../support/keys.ts';
import { scratchFolder } from '../support/scratch.ts';

const { key, publicKey } = createKeys();
let signed;

beforeAll(async () => {
  const images = { web: imageOf([programLayer('web', 0, 5000)]) };
  signed = readFileSync((await createApplication('--key', key).release('1.0.0', images)).full.path);
});

/** Fetches a release that holds one file: by default the signed 1.0.0 for linux/amd64. */
async function fetchFrom(tag, options = {}, { name = 'shop-linux-amd64.mender', bytes = signed } = {}) {
  const github = await startGitHub();
  onTestFinished(github.stop);
  github.addRelease({ tag, assets: [{ name, bytes }] });
  const [outputDir, context] = [scratchFolder(), testContext(github.env)];
  const { code } = await fetchRelease({ tag, publicKey, outputDir, ...options }, context).catch((error) => error);
  return { code, files: readdirSync(outputDir), warnings: context.warnings };
}

const PASSED = { code: undefined, files: ['shop-linux-amd64.mender'] };
const REFUSED = { code: 'VERIFY_FAILED', files: [] };

test.each(['v1.0.0', '1.0.0', 'web/v1.0.0', 'web2-1.0.0', 'web2v1.0.0', 'web.1.0.0'])(
  '%s may hold 1.0.0',
  async (tag) => {
    expect(await fetchFrom(tag)).toMatchObject(PASSED);
  },
);

test.each([
  'v11.0.0',
  'web/v21.0.0',
  'v2.1.0.0',
  'v2.0.0-1.0.0',
  'v2.0.0+1.0.0',
  'v2.0.0-v1.0.0',
  'v1.0.0-rc1',
  'stable',
])('%s may not', async (tag) => expect(await fetchFrom(tag)).toMatchObject(REFUSED));

test('a prefix says where the version starts', async () => {
  expect(await fetchFrom('pi41.0.0')).toMatchObject(REFUSED);
  expect(await fetchFrom('pi41.0.0', { tagPrefix: 'pi4' })).toMatchObject(PASSED);
  expect(await fetchFrom('api/v1.0.0', { tagPrefix: 'web/' })).toMatchObject(REFUSED);
});

test("another platform's artifact is refused under this one's name", async () => {
  expect(await fetchFrom('v1.0.0', { platform: 'linux/amd64' })).toMatchObject(PASSED);
  const renamed = { name: 'shop-linux-arm64.mender' };
  expect(await fetchFrom('v1.0.0', { platform: 'linux/arm64' }, renamed)).toMatchObject(REFUSED);
});

test("another tool's artifact has no version to compare, and a warning says so", async () => {
  const folder = scratchFolder();
  const output = join(folder, 'script.mender');
  await deltaship(['write', 'module-image', '-T', 'script', '-n', 'fix', '-t', 'pi', '--key', key, '-o', output]);
  expect(await fetchFrom('v1.0.0', {}, { bytes: readFileSync(output) })).toMatchObject({
    ...PASSED,
    warnings: [expect.stringContaining('nothing shows that it belongs to v1.0.0')],
  });
});
