import { createPrivateKey } from 'node:crypto';
import { chmodSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { inspect, upload } from '../../src/index.ts';
import { sha256 } from '../../src/io/hash.ts';
import { MenderClient } from '../../src/mender/client.ts';
import { listReleaseArtifacts } from '../../src/rollout/server-release.ts';
import { ReleaseRebuilder } from '../../src/ship/release-rebuilder.ts';
import { withWorkspace } from '../../src/ship/workspace.ts';
import { composeFile, programLayer } from '../support/application.ts';
import { testContext } from '../support/context.ts';
import { createFleet } from '../support/fleet.ts';
import { imageOf, writeImageArchive } from '../support/images.ts';
import { createKeys } from '../support/keys.ts';
import { startRegistryDouble } from '../support/registry-double.ts';
import { scratchFolder } from '../support/scratch.ts';

const SAMPLES = join(import.meta.dirname, '../formats/v1');
const LONG_NAME = `${'é'.repeat(70)}.txt`;

/** Calls a rebuilder that has an empty cache, for the release `version`. With `from` it adds a delta. */
async function rebuild({ server, env }, version, from, settings) {
  const context = testContext(env);
  const client = new MenderClient({ host: server.url, token: server.token }, context);
  const stored = await listReleaseArtifacts(client, `shop-${version}`);
  return withWorkspace({ cacheDir: scratchFolder() }, context, (workspace) => {
    const defaults = { key: undefined, compression: 'gzip', legacyDocker: false, isDryRun: false };
    const rebuilder = new ReleaseRebuilder(client, { ...defaults, ...settings }, workspace);
    return from ? rebuilder.addDelta(stored, { version: from }) : rebuilder.addFull(stored);
  });
}

const hashStored = async ({ server }, name) =>
  sha256(await buffer(server.artifacts.find((artifact) => artifact.name === name).read()));
const remove = ({ server }, name) =>
  server.artifacts.splice(
    server.artifacts.findIndex((artifact) => artifact.name === name),
    1,
  );

function tagWithMounts(app, version) {
  const folder = join(app.root, 'site');
  mkdirSync(join(folder, 'deep'), { recursive: true });
  writeFileSync(join(folder, 'run.sh'), `echo ${version}`);
  chmodSync(join(folder, 'run.sh'), 0o755);
  writeFileSync(join(folder, 'deep', LONG_NAME), version);
  writeFileSync(join(folder, 'empty'), '', { mode: 0o600 });
  chmodSync(join(folder, 'deep'), 0o700);
  symlinkSync(`deep/${LONG_NAME}`, join(folder, `link-${version}`));
  const web = { image: 'shop/web:latest', volumes: ['./site:/site:ro'] };
  app.tag(version, {}, { 'compose.yaml': composeFile({ web }) });
}

test.each([
  ['app', {}],
  ['app', { legacyDocker: true, compression: 'none' }],
  ['docker-compose', {}],
  ['deltaship', {}],
  ['deltaship', { settleTime: 30, lockTimeout: 0 }],
])('the way back for %s with %j is the file that ship builds, and is uploaded once', async (module, settings) => {
  const fleet = await createFleet();
  const { key, pem } = createKeys('rsa');
  const options = { module, key, healthTimeout: 7, softwareFilesystem: 'data', ...settings };
  for (const version of ['1.0.0', '1.1.0']) tagWithMounts(fleet.app, version);
  await fleet.release(0, options);
  const bad = (await fleet.release(1, options)).artifacts.at(-1).path;
  const [wanted] = (await fleet.release(0, { ...options, bases: [bad], upload: false })).artifacts;

  const goBack = () => rebuild(fleet, '1.0.0', '1.1.0', { ...settings, key: createPrivateKey(pem) });
  const { name, type, deviceTypes, provides, depends, clears, bytes } = await inspect(wanted.path);
  const artifact = { name, type, deviceTypes, provides, depends, clears, bytes };
  expect(await goBack()).toEqual({ artifact });
  expect(await hashStored(fleet, 'shop-1.0.0-from-1.1.0')).toBe(wanted.sha256);
  expect([await goBack(), fleet.server.artifacts.length]).toEqual([{ artifact }, 4]);
});

test.each([false, true])('a full artifact comes from a chain of deltas (same name: %s)', async (sameName) => {
  const fleet = await createFleet();
  await fleet.release(0);
  for (const minor of [1, 2]) await fleet.release(minor, { full: false, sameName });
  const [wanted] = (await fleet.release(2, { delta: false, upload: false })).artifacts;
  expect((await rebuild(fleet, '1.2.0')).artifact).toMatchObject({ name: 'shop-1.2.0', depends: {} });
  expect(sha256(await buffer(fleet.server.artifacts.at(-1).read()))).toBe(wanted.sha256);
});

test('a delta that leads back is passed over for one that leads to a full artifact', async () => {
  const fleet = await createFleet();
  await fleet.release(0);
  for (const minor of [1, 2]) await fleet.release(minor, { full: false, previousVersion: `1.${minor - 1}.0` });
  await rebuild(fleet, '1.1.0', '1.2.0');
  await rebuild(fleet, '1.0.0', '1.1.0');
  await rebuild(fleet, '1.2.0');
  remove(fleet, 'shop-1.0.0');
  expect((await rebuild(fleet, '1.0.0')).artifact).toMatchObject({ name: 'shop-1.0.0' });
});

test.each(['app', 'app-legacy', 'docker-compose', 'deltaship'])('released %s artifacts are rebuilt', async (kind) => {
  const fleet = await createFleet();
  await upload({ files: [join(SAMPLES, kind)] }, testContext(fleet.env));
  const read = (name) => inspect(join(SAMPLES, kind, `shop-${name}-linux-amd64.mender`));
  const [old, bad] = [await read('1.0.0'), await read('1.1.0-from-1.0.0')];
  expect((await rebuild(fleet, '1.1.0')).artifact).toMatchObject({ name: 'shop-1.1.0', provides: bad.provides });
  expect(await rebuild(fleet, '1.0.0', '1.1.0', { legacyDocker: kind === 'app-legacy' })).toMatchObject({
    artifact: { provides: old.provides, depends: bad.provides },
  });
});

test('a delta that takes nothing from its base is not uploaded', async () => {
  const fleet = await createFleet();
  for (const minor of [0, 1]) {
    const web = await writeImageArchive(join(scratchFolder(), 'web.tar'), imageOf([programLayer('web', minor, 100)]));
    await fleet.release(minor, { module: 'docker-compose', serviceFiles: { web } });
  }
  expect(await rebuild(fleet, '1.0.0', '1.1.0')).toEqual({ problem: 'a delta would save nothing' });
  expect(fleet.server.artifacts).toHaveLength(2);
});

test('a signed release needs its own key, and a dry run uploads nothing', async () => {
  const fleet = await createFleet();
  const { key, pem } = createKeys();
  for (const minor of [0, 1]) await fleet.release(minor, { key });
  const goBack = (pem, isDryRun) => rebuild(fleet, '1.0.0', '1.1.0', { key: pem && createPrivateKey(pem), isDryRun });
  expect(await goBack(undefined, true)).toEqual({ problem: '1.0.0 is signed, and no --key was given' });
  expect(await goBack(createKeys().pem, false)).toEqual({ problem: 'the key is not the one that signed 1.0.0' });
  const planned = await goBack(pem, true);
  expect([planned.artifact.name, fleet.server.artifacts.length]).toEqual(['shop-1.0.0-from-1.1.0', 3]);
  expect(await goBack(pem, false)).toMatchObject(planned);
  expect(await goBack(pem, false)).toMatchObject(planned);
  expect(fleet.server.artifacts.map(({ signed }) => signed)).toEqual([true, true, true, true]);
});

test('a key does not sign what was not signed', async () => {
  const fleet = await createFleet();
  for (const minor of [0, 1]) await fleet.release(minor);
  await rebuild(fleet, '1.0.0', '1.1.0', { key: createPrivateKey(createKeys().pem) });
  expect(fleet.server.artifacts.at(-1)).toMatchObject({ name: 'shop-1.0.0-from-1.1.0', signed: false });
});

test('what the server lacks is a problem, and its outage an error', async () => {
  const fleet = await createFleet();
  await fleet.release(0);
  await fleet.release(1, { full: false });
  expect(await rebuild(fleet, '1.0.0', '1.7.0')).toEqual({ problem: 'the server has no record of 1.7.0' });
  const delta = fleet.server.artifacts.at(-1);
  const outage = fleet.server.fail(`GET /storage/${delta.id}`, { status: 503, times: Infinity });
  await expect(rebuild(fleet, '1.0.0', '1.1.0')).rejects.toMatchObject({ code: 'MENDER_FAILED' });
  outage.times = 0;
  remove(fleet, 'shop-1.0.0');
  expect((await rebuild(fleet, '1.1.0')).problem).toMatch(/^no source has its layer sha256:\w+$/);
});

test('the docker module has no deltas', async ({ onTestFinished }) => {
  const [fleet, registry] = [await createFleet(), await startRegistryDouble()];
  onTestFinished(() => registry.stop());
  registry.add('web:1', imageOf([programLayer('web')]));
  await fleet.release(0, { module: 'docker', serviceFiles: {}, serviceImages: { web: `${registry.host}/web:1` } });
  expect(await rebuild(fleet, '1.0.0', '1.1.0')).toEqual({ problem: 'the docker module has no deltas' });
});
