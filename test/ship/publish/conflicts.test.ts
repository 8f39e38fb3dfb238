import { createPrivateKey, sign } from 'node:crypto';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { insertSignature } from '../../../src/artifact/insert-signature.ts';
import { readArtifactHead } from '../../../src/artifact/reader.ts';
import { inspect, upload } from '../../../src/index.ts';
import { readChunks } from '../../../src/io/content.ts';
import { composeFile, programLayer } from '../../support/application.ts';
import { testContext } from '../../support/context.ts';
import { createFleet } from '../../support/fleet.ts';
import { startGitHub } from '../../support/github.ts';
import { imageOf, writeImageArchive } from '../../support/images.ts';
import { createKeys } from '../../support/keys.ts';
import { startRegistryDouble } from '../../support/registry-double.ts';
import { scratchFolder } from '../../support/scratch.ts';

const CONFLICT = { code: 'ARTIFACT_CONFLICT', message: expect.stringContaining('another key') };

async function setUp() {
  const fleet = await createFleet();
  const build = async (minor, options) =>
    (await fleet.release(minor, { ...options, upload: false })).artifacts.map(({ path }) => path);
  return { ...fleet, build, send: (files) => upload({ files }, testContext(fleet.env)) };
}

/** Tags 1.0.0, whose image is in a registry, and gives the options that take it from there and from a file. */
async function offerImageTwice(app) {
  const registry = await startRegistryDouble();
  onTestFinished(() => registry.stop());
  const image = imageOf([programLayer('os', 0, 1000), programLayer('web', 0, 1000)]);
  registry.add('web:1', image);
  app.tag('1.0.0', {}, { 'compose.yaml': composeFile({ web: `${registry.host}/web:1` }) });
  const web = await writeImageArchive(join(scratchFolder(), 'web.tar'), image, { layout: 'legacy' });
  return [{ serviceFiles: {} }, { serviceFiles: { web } }];
}

test.each([
  ['ec', 'ec'],
  ['rsa', 'rsa'],
  ['ec', 'rsa'],
])('a release that is signed with one %s key conflicts with another %s key only', async (kind, otherKind) => {
  const { server, release, rollOut, addDevices, build, send } = await setUp();
  const [{ key }, other] = [createKeys(kind), createKeys(otherKind)];
  await release(0, { key });
  await release(0, { key });
  expect((await send(await build(0, { key }))).artifacts).toMatchObject([{ uploaded: false }]);
  addDevices(1);
  await expect(rollOut(0, { key: other.key, waitForDeploy: false })).rejects.toMatchObject(CONFLICT);
  await expect(send(await build(0, { key: other.key }))).rejects.toMatchObject(CONFLICT);
  expect([server.artifacts.length, server.deployments.length]).toEqual([1, 0]);
});

test("a key service's DER signature is known for its key", async () => {
  const { release, build, send } = await setUp();
  const { key, pem } = createKeys();
  await release(0, { key });
  const [path] = await build(0);
  const { manifest } = (await readArtifactHead(readChunks(path), path)).seal;
  const signWith = (pem) =>
    insertSignature(path, sign('sha256', manifest, createPrivateKey(pem)).toString('base64'), {});
  await signWith(pem);
  expect((await send([path])).artifacts).toMatchObject([{ uploaded: false }]);
  await signWith(createKeys().pem);
  await expect(send([path])).rejects.toMatchObject(CONFLICT);
});

test("a delta needs the key of its release's other artifacts for the same devices", async () => {
  const { server, release, build, send } = await setUp();
  const [{ key }, other] = [createKeys(), createKeys()];
  const bases = await build(0);
  const delta = { bases, full: false, key: other.key };
  const [foreign] = await build(1, delta);
  await expect(send([...(await build(1, { delta: false, key })), foreign])).rejects.toMatchObject(CONFLICT);
  await release(1, { delta: false, key });
  await expect(release(1, delta)).rejects.toMatchObject(CONFLICT);
  await expect(send([foreign])).rejects.toMatchObject(CONFLICT);
  expect(server.artifacts).toHaveLength(1);
  await release(1, { ...delta, deviceTypes: ['nuc'] });
  await send(await build(1, { ...delta, key }));
  expect(server.artifacts).toHaveLength(3);
});

test.each(['app', 'docker-compose', 'deltaship'])(
  'an image from a registry and from a file is one release for %s',
  async (module) => {
    const { server, app, release, build, send } = await setUp();
    const { key } = createKeys(module === 'app' ? 'rsa' : 'ec');
    const [pulled, fromFile] = (await offerImageTwice(app)).map((source) => ({ ...source, module, key }));
    const [{ path }] = (await release(0, pulled)).artifacts;
    expect((await inspect(path)).record.images[0].origin).toContain('/web@sha256:');
    await release(0, fromFile);
    await send(await build(0, fromFile));
    expect(server.artifacts).toHaveLength(1);
    await expect(release(0, { ...fromFile, key: createKeys('rsa').key })).rejects.toMatchObject(CONFLICT);
  },
);

test.each([false, true])('a GitHub Release is compared in the same way (signed: %s)', async (isSigned) => {
  const [{ app, release }, github] = [await setUp(), await startGitHub()];
  onTestFinished(() => github.stop());
  const key = isSigned ? createKeys().key : undefined;
  const publish = (options) =>
    release(0, { key, upload: false, githubRelease: true, ...options }, testContext(github.env));
  const [pulled, fromFile] = await offerImageTwice(app);
  await publish(pulled);
  await publish(fromFile);
  await expect(publish({ ...pulled, key: createKeys().key })).rejects.toThrow('already published');
  await expect(publish({})).rejects.toThrow('already published');
});
