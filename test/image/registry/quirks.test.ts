import { zstdCompressSync } from 'node:zlib';
import { expect, onTestFinished, test, vi } from 'vitest';
import { addBlob, addImage, addIndex, json, OCI_MANIFEST } from '../../support/images.ts';
import { startRegistryDouble } from '../../support/registry-double.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { expectFailure, expectImage, sampleImage, startJob } from '../job.ts';

const image = sampleImage();
const user = { username: 'ci', password: 'MARKER' };
const login = (host, name = 'DOCKER_CONFIG_JSON') => ({
  [name]: JSON.stringify({ auths: { [host]: { auth: btoa('ci:MARKER') }, 'example.com': null } }),
});

async function setUp(auth) {
  const registry = await startRegistryDouble({ auth });
  onTestFinished(registry.stop);
  const manifest = JSON.parse(registry.blobs.get(registry.add('web:1', image)));
  const asked = (part) => registry.requests.filter(({ path }) => path.includes(part));
  return { registry, manifest, asked, name: `${registry.host}/web:1` };
}

test.each([
  ['the token service, with 401', 401, false],
  ['the token service, with 403', 403, false],
  ['the registry itself', 403, true],
])('pulls a public image when the login is refused by %s', async (_, status, givesToken) => {
  const { registry, name, asked } = await setUp({ scheme: 'bearer' });
  registry.intercept = ({ headers: { authorization } }, response) => {
    if (givesToken && authorization?.startsWith('Basic')) return response.end(json({ token: 'stale' }));
    return /^Basic|stale/.test(authorization) && response.writeHead(status).end();
  };
  const job = startJob({ env: login(registry.host) });
  await expectImage(await job.pull(name), image);
  expect(job.warnings).toEqual([expect.stringContaining('refused the credentials from DOCKER_CONFIG_JSON')]);
  expect(asked('/token')).toHaveLength(2);
});

test('asks for the scopes that a challenge names', async () => {
  const { registry, name, asked } = await setUp({ scheme: 'bearer' });
  const scopes = ['repository:web:pull', 'repository:upstream/web:pull', 'other'];
  const challenge = `Bearer realm="http://${registry.host}/token",scope="${scopes.join(' ')}",error="insufficient_scope"`;
  const granted = () => asked('/token').at(-1).query.getAll('scope');
  registry.intercept = ({ path }, response) =>
    path.includes('/web/') && granted().length < 3 && response.writeHead(401, { 'www-authenticate': challenge }).end();
  await expectImage(await startJob().pull(name), image);
  expect(granted()).toEqual(scopes);
  expect(asked('/token')).toHaveLength(2);
});

test('says that a 401 may mean a repository that does not exist', async () => {
  const { registry, name } = await setUp({ scheme: 'bearer' });
  registry.intercept = ({ path }, response) => path.includes('/web/') && response.writeHead(401).end();
  expect((await expectFailure(startJob().pull(name), 'REGISTRY_AUTH')).hint).toContain('does not exist');
});

test.each([
  [json({ errors: [{ code: 'DENIED', message: null }] }), ': "DENIED".'],
  [json({ details: 'incorrect username or password' }), ': "incorrect username or password".'],
  [json({ error: 'invalid_grant', error_description: 'expired' }), ': "expired".'],
  ['Not Authorized: MARKER\n', ': "Not Authorized: ***".'],
  ['<Error><SignatureProvided>abc</SignatureProvided></Error>', 'repository:web:pull.'],
])('gives the reason in the reply %s', async (body, ending) => {
  const { registry, name } = await setUp({ scheme: 'bearer', ...user });
  registry.intercept = ({ path }, response) => path === '/token' && response.writeHead(401).end(body);
  await expectFailure(startJob({ env: login(registry.host) }).pull(name), 'REGISTRY_AUTH', ending);
});

test.each(['/v2/', '/token', '/v2/web/manifests/1'])('states a rate limit that is met at %s', async (limited) => {
  const { registry, name } = await setUp({ scheme: 'bearer' });
  registry.intercept = ({ path }, response) =>
    path === limited && response.writeHead(429, { 'ratelimit-limit': '100;w=21600' }).end('Too Many Requests');
  const { hint } = await expectFailure(startJob().pull(name), 'REGISTRY_FAILED', '"Too Many Requests"');
  expect(hint).toMatch(/100 pulls in 360 minutes.*docker login/);
});

test('reads a tag once for all platforms', async () => {
  const { registry, name, asked } = await setUp();
  const arm = sampleImage('arm', 'linux/arm64');
  registry.add('web:1', [image, arm]);
  const job = startJob();
  await job.pull(name);
  registry.add('web:1', [sampleImage('pushed again', 'linux/arm64')]);
  await expectImage(await job.pull(name, 'arm64'), arm);
  expect(asked('/manifests/1')).toHaveLength(1);
});

test('logs each warning of a registry once', async () => {
  const { registry, name } = await setUp();
  registry.intercept = (_, response) => void response.setHeader('warning', ['299 - "Old, \\"1\\""', '299 - "Going"']);
  const job = startJob();
  await expectImage(await job.pull(name), image);
  expect(job.warnings).toEqual([`${registry.host} warns: "Old, \\"1\\""`, `${registry.host} warns: "Going"`]);
});

test('starts a download again where ranges are refused', async () => {
  const { registry, name, manifest, asked } = await setUp();
  const { digest, size } = manifest.layers[0];
  const job = startJob();
  registry.intercept = async ({ path, headers }, response) => {
    if (headers.range) return response.writeHead(416).end();
    if (!path.endsWith(digest) || asked(digest).length > 1) return false;
    response.writeHead(200, { 'content-length': size }).write(registry.blobs.get(digest).subarray(0, 5000));
    await vi.waitUntil(() => job.progress.some(({ done }) => done === 5000), { timeout: 60_000, interval: 5 });
    return response.destroy();
  };
  await expectImage(await job.pull(name), image);
  expect(asked(digest).map(({ headers }) => headers.range)).toEqual([undefined, 'bytes=5000-', undefined]);
});

test.each([
  ['oci.image.layer.v1.tar', null],
  ['oci.image.layer.v1.tar+zstd', zstdCompressSync],
  ['oci.image.layer.nondistributable.v1.tar', null],
  ['oci.image.layer.nondistributable.v1.tar+gzip', undefined],
  ['oci.image.layer.nondistributable.v1.tar+zstd', zstdCompressSync],
  ['docker.image.rootfs.diff.tar', null],
  ['docker.image.rootfs.diff.tar.gzip', null],
  ['docker.image.rootfs.diff.tar.zstd', zstdCompressSync],
  ['docker.image.rootfs.foreign.diff.tar.gzip', undefined],
])('reads layers of the type %s', async (type, compress) => {
  const { registry, name } = await setUp();
  const manifest = JSON.parse(registry.blobs.get(addImage(registry.blobs, image, compress).digest));
  const layers = manifest.layers.map((layer) => ({ ...layer, mediaType: `application/vnd.${type}` }));
  registry.addManifest('web:1', json({ ...manifest, layers }));
  await expectImage(await startJob().pull(name), image);
});

test('names a layer that is kept elsewhere, and does not go there', async () => {
  const { registry, name, manifest, asked } = await setUp();
  manifest.layers[0].urls = [`http://${registry.host}/elsewhere`];
  registry.blobs.delete(manifest.layers[0].digest);
  registry.addManifest('web:1', json(manifest));
  await expectFailure((await startJob().pull(name)).layers[0].load(), 'IMAGE_INVALID', 'foreign layer');
  expect(asked('elsewhere')).toEqual([]);
});

test("refuses artifacts that have an image's configuration, and skips them in an index", async () => {
  const { registry, name, manifest } = await setUp();
  const other = JSON.parse(registry.blobs.get(addImage(registry.blobs, sampleImage('artifact')).digest));
  const mediaType = 'application/vnd.example.thing';
  const artifacts = [
    json({ ...other, artifactType: mediaType }),
    json({ ...other, layers: other.layers.map((layer) => ({ ...layer, mediaType })) }),
  ];
  for (const artifact of artifacts) {
    registry.addManifest('web:1', artifact);
    await expectFailure(startJob().pull(name), 'IMAGE_INVALID', `not a container image but "${mediaType}"`);
  }
  const unknown = { mediaType, digest: `sha512:${'a'.repeat(128)}`, size: 1 };
  const entries = [...artifacts, json(manifest)].map((bytes) => addBlob(registry.blobs, OCI_MANIFEST, bytes));
  registry.tags.set('web:1', addIndex(registry.blobs, [unknown, ...entries]).digest);
  await expectImage(await startJob().pull(name), image);
});

test('takes a login from DOCKER_AUTH_CONFIG', async () => {
  const { registry, name } = await setUp({ scheme: 'basic', ...user });
  await expectImage(await startJob({ env: login(registry.host, 'DOCKER_AUTH_CONFIG') }).pull(name), image);
});

test("pulls a public image when Docker's file cannot be opened", async () => {
  const { name } = await setUp({ scheme: 'bearer' });
  const job = startJob({ env: { DOCKER_CONFIG: scratchFolder({ 'config.json/file': '' }) } });
  await expectImage(await job.pull(name), image);
  expect(job.warnings).toEqual([expect.stringContaining('EISDIR')]);
});
