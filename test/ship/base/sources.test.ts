import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { writeArtifactFile } from '../../../src/artifact/writer.ts';
import { inspect, upload } from '../../../src/index.ts';
import { programLayer } from '../../support/application.ts';
import { testContext } from '../../support/context.ts';
import { createFleet } from '../../support/fleet.ts';
import { startGitHub } from '../../support/github.ts';
import { imageOf, writeImageArchive } from '../../support/images.ts';
import { scratchFolder } from '../../support/scratch.ts';

const ALWAYS_503 = { status: 503, times: Infinity };
const kinds = ({ artifacts }) => artifacts.map(({ kind }) => kind);
const baseImages = async ({ artifacts }) => (await inspect(artifacts[0].path)).record.base?.images;
const images = async ({ artifacts }) => (await inspect(artifacts[0].path)).provides['rootfs-image.shop.images'];

/** A fleet and a GitHub. `next` ships 1.1.0, and gives the warnings beside the result. */
async function setUp() {
  const [fleet, github] = [await createFleet(), await startGitHub()];
  onTestFinished(() => github.stop());
  const cacheDir = scratchFolder();
  return {
    ...fleet,
    github,
    cacheDir,
    publish: (...paths) =>
      github.addRelease({
        tag: 'v1.0.0',
        assets: paths.map((path) => ({ name: basename(path), bytes: readFileSync(path) })),
      }),
    async runTrial() {
      const image = imageOf([programLayer('os', 0, 50_000), programLayer('web', 9, 50_000)]);
      const web = await writeImageArchive(join(scratchFolder(), 'web.tar'), image);
      return fleet.release(0, { upload: false, cacheDir, serviceFiles: { web } });
    },
    async next(options) {
      const context = testContext({ ...fleet.env, ...github.env });
      const result = await fleet.release(1, { cacheDir, githubRepository: github.repository, ...options }, context);
      return { ...result, warnings: context.warnings.join('\n') };
    },
  };
}

async function writeLaterFormat() {
  const path = join(scratchFolder(), 'later.mender');
  const metaData = { deltaship: '{"format":2}' };
  const header = { name: 'shop-1.0.0', type: 'app', deviceTypes: ['later'], provides: {}, depends: {}, clears: [] };
  await writeArtifactFile(path, { ...header, metaData }, { files: [], compression: 'none' }, testContext());
  return path;
}

test("the server's record comes before a trial's in the cache, and --base before both", async () => {
  const { release, runTrial, next } = await setUp();
  const [real, trial] = [await release(0), await runTrial()];
  const fromFile = await next({ bases: [trial.artifacts[0].path], deviceTypes: ['bench'] });
  expect(await baseImages(fromFile)).toBe(await images(trial));
  expect(await baseImages(await next())).toBe(await images(real));
});

test("with no server, GitHub's record comes before the cache's", async () => {
  const { release, runTrial, publish, next } = await setUp();
  const real = await release(0, { upload: false });
  publish(real.artifacts[0].path);
  await runTrial();
  expect(await baseImages(await next({ upload: false }))).toBe(await images(real));
});

test.each([/^GET .*releases\/tags/, /^GET \/storage/])(
  'a 503 from GitHub to %s gives a full artifact',
  async (call) => {
    const { release, github, publish, next } = await setUp();
    publish((await release(0, { upload: false })).artifacts[0].path);
    github.fail(call, ALWAYS_503);
    const result = await next({ upload: false });
    expect([kinds(result), result.warnings]).toEqual([['full'], expect.stringContaining('503')]);
  },
);

test('a source that is down leaves the others, but a refused token ends the job', async () => {
  const { release, server, github, cacheDir, next } = await setUp();
  await release(0, { cacheDir });
  github.fail(/^GET /, ALWAYS_503);
  const fault = server.fail('GET /shop-1.0.0', ALWAYS_503);
  expect(kinds(await next())).toEqual(['delta', 'full']);
  fault.status = 401;
  await expect(next()).rejects.toMatchObject({ code: 'MENDER_AUTH' });
});

test('a record of a later format in every source gives a full artifact, but as --base an error', async () => {
  const { release, env, publish, cacheDir, next } = await setUp();
  await release(0, { cacheDir, upload: false });
  const folder = join(cacheDir, 'records-v1');
  for (const name of readdirSync(folder)) writeFileSync(join(folder, name), '{"format":2}');
  const later = await writeLaterFormat();
  await upload({ files: [later] }, testContext(env));
  publish(later);
  const result = await next({ githubRelease: true });
  expect(kinds(result)).toEqual(['full']);
  expect(result.warnings).toMatch(/on the Mender server is damaged, or from a newer.*GitHub Release.*cached record/s);
  await expect(next({ bases: [later] })).rejects.toMatchObject({ code: 'ARTIFACT_INVALID' });
});

test.each([true, false])('a record of a later format hides none beside it (on the server: %s)', async (uploads) => {
  const { release, env, publish, next } = await setUp();
  const later = await writeLaterFormat();
  const [{ path }] = (await release(0, { upload: false })).artifacts;
  if (uploads) await upload({ files: [later, path] }, testContext(env));
  else publish(later, path);
  expect(kinds(await next({ upload: uploads }))).toEqual(['delta', 'full']);
});
