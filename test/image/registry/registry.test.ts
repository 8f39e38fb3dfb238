import { expect, onTestFinished, test, vi } from 'vitest';
import { addBlob, addImage, addIndex, imageOf, json, layerOf, OCI_MANIFEST } from '../../support/images.ts';
import { startRegistryDouble } from '../../support/registry-double.ts';
import { expectFailure, expectImage, sampleImage, startJob } from '../job.ts';

const image = sampleImage();

async function setUp(served = image) {
  const registry = await startRegistryDouble();
  onTestFinished(registry.stop);
  const digest = registry.add('web:1', served);
  const manifest = JSON.parse(registry.blobs.get(digest));
  const requestsFor = ({ digest }) => registry.requests.filter(({ path }) => path.endsWith(digest));
  return { registry, digest, manifest, requestsFor, name: `${registry.host}/web:1`, job: startJob() };
}

test('downloads a layer only when it is asked for and the store lacks it', async () => {
  const { name, job, digest, manifest, requestsFor, registry } = await setUp();
  const found = await job.find(name);
  expect(found.registryDigest).toBe(digest);
  expect(job.lines).toContain(`Using ${name} from the registry ${registry.host}.`);
  expect(manifest.layers.flatMap(requestsFor)).toEqual([]);
  await Promise.all([expectImage(found, image), expectImage(found, image)]);
  await expectImage(await startJob({ folder: job.folder }).pull(name), image);
  expect(manifest.layers.flatMap(requestsFor)).toHaveLength(2);
});

test('pulls by digest, whatever the tag has become', async () => {
  const { registry, name, job, digest } = await setUp();
  registry.add('web:1', sampleImage('pushed again'));
  await expectImage(await job.pull(`${name}@${digest}`), image);
  await expectImage(await job.pull(`${registry.host}/web@${digest}`), image);
});

test('a tag that moves during a job stays what it was', async () => {
  const { registry, name, job } = await setUp();
  await job.find(name);
  registry.add('web:1', sampleImage('pushed again'));
  await expectImage(await job.pull(name), image);
});

test('chooses the variant from an index, and gives the digest of the index', async () => {
  const images = ['v7', 'v5', 'v6'].map((variant) => sampleImage(variant, `linux/arm/${variant}`));
  const { name, job, digest } = await setUp(images);
  const found = await job.pull(name, 'arm/v6');
  await expectImage(found, images[2]);
  expect(found.registryDigest).toBe(digest);
  await expectFailure(job.pull(name, 'arm64'), 'PLATFORM_MISMATCH', 'linux/arm/v5, linux/arm/v6, linux/arm/v7.');
});

test('refuses a lone image of another platform, and an index that misstates one', async () => {
  const { registry, name, job } = await setUp();
  await expectFailure(job.pull(name, 'arm64'), 'PLATFORM_MISMATCH', 'It has linux/amd64.');
  const entry = { ...addImage(registry.blobs, image), platform: { os: 'linux', architecture: 'arm64' } };
  registry.tags.set('web:2', addIndex(registry.blobs, [entry]).digest);
  await expectFailure(job.pull(`${registry.host}/web:2`, 'arm64'), 'PLATFORM_MISMATCH', 'despite its index');
});

test('goes through nested indexes, and fetches nothing of an attestation', async () => {
  const { registry, name, job, requestsFor } = await setUp();
  const { blobs } = registry;
  const attestation = addImage(blobs, sampleImage('attestation', 'unknown/unknown'));
  const annotations = { 'vnd.docker.reference.type': 'attestation-manifest' };
  const annotated = { ...addImage(blobs, sampleImage('annotated')), annotations };
  const { platform: _, ...unlabelled } = addImage(blobs, image);
  registry.tags.set('web:1', addIndex(blobs, [attestation, annotated, addIndex(blobs, [unlabelled])]).digest);
  await expectImage(await job.pull(name), image);
  expect([attestation, annotated].flatMap(requestsFor)).toEqual([]);
  await expectFailure(job.pull(name, 'arm64'), 'PLATFORM_MISMATCH', 'It has linux/amd64.');
});

test.each(['manifest', 'config', 'layer'])('rejects a %s that does not match its digest', async (kind) => {
  const { registry, name, job, digest, manifest } = await setUp();
  const target = { manifest: digest, config: manifest.config.digest, layer: manifest.layers[0].digest }[kind];
  const bytes = Buffer.from(registry.blobs.get(target));
  // In a layer this is the time in gzip's header, so that the diff ID alone would not tell.
  bytes[4] ^= 1;
  registry.blobs.set(target, bytes);
  const loading = job.pull(name).then((found) => found.layers[0].load());
  await expectFailure(loading, 'DIGEST_MISMATCH', target);
  expect(job.stored()).toEqual([]);
});

test('refuses manifests that are not of a usable image', async () => {
  const { registry, name, manifest } = await setUp();
  const chart = addBlob(registry.blobs, 'application/vnd.cncf.helm.config.v1+json', json({}));
  const sealed = manifest.layers.map((layer) => ({ ...layer, mediaType: `${layer.mediaType}+encrypted` }));
  for (const [bytes, code, text] of [
    [Buffer.from('<html>'), 'IMAGE_INVALID', 'not JSON'],
    [json({ schemaVersion: 1, fsLayers: [] }), 'IMAGE_INVALID', 'schema 1'],
    [json({ mediaType: OCI_MANIFEST, config: chart, layers: [] }), 'IMAGE_INVALID', 'helm'],
    [json({ ...manifest, layers: sealed }), 'IMAGE_INVALID', 'encrypted'],
    [json({ ...manifest, layers: [] }), 'IMAGE_INVALID', '0 and 2 layers'],
    [json({ ...manifest, manifests: [] }), 'IMAGE_INVALID', 'both'],
    [json({ ...manifest, config: { ...manifest.config, digest: 'sha256:../x' } }), 'IMAGE_INVALID', 'config.digest'],
    [json({ ...manifest, config: { ...manifest.config, size: 1e9 } }), 'LIMIT_EXCEEDED', 'configuration'],
    [json({ ...manifest, config: { ...manifest.config, size: 5 } }), 'REGISTRY_FAILED', 'more than the 5 bytes'],
    [Buffer.alloc(8_000_001, ' '), 'LIMIT_EXCEEDED', 'manifest'],
  ]) {
    registry.addManifest('web:1', bytes);
    await expectFailure(startJob().pull(name), code, text);
  }
});

test('reports a missing image and a registry that is down', async () => {
  const { registry, name, job } = await setUp();
  registry.remove('web:1');
  await expectFailure(job.find(name), 'IMAGE_NOT_FOUND', name);
  await registry.stop();
  await expectFailure(startJob().find(name), 'NETWORK', registry.host);
});

test('waits out a rate limit, and names one that lasts', async () => {
  const { registry, name, job } = await setUp();
  let refusals = 2;
  const body = json({ errors: [{ code: 'TOOMANYREQUESTS', message: 'pull limit\n::error::x' }] });
  registry.intercept = ({ path }, response) =>
    path.includes('/manifests/') && refusals-- > 0 && response.writeHead(429, { 'retry-after': '0' }).end(body);
  await expectImage(await job.pull(name), image);
  refusals = Infinity;
  const error = await expectFailure(startJob().pull(name), 'REGISTRY_FAILED', '"pull limit\\n::error::x"');
  expect(error.hint).toContain('rate limit');
});

test.each([true, false])('resumes a download that keeps dropping (Range honoured: %s)', async (honoursRange) => {
  const { registry, name, job, manifest, requestsFor } = await setUp();
  const [layer] = manifest.layers;
  const bytes = registry.blobs.get(layer.digest);
  let end = 0;
  registry.intercept = async ({ path }, response) => {
    if (!path.endsWith(layer.digest)) return false;
    const start = honoursRange ? end : 0;
    end += 25_000;
    if (end >= bytes.length) return !honoursRange && response.end(bytes);
    const range = start ? { 'content-range': `bytes ${start}-${bytes.length - 1}/${bytes.length}` } : {};
    response.writeHead(start ? 206 : 200, { ...range, 'content-length': bytes.length - start });
    response.write(bytes.subarray(start, end));
    await vi.waitUntil(() => job.progress.some(({ done }) => done === end), { timeout: 60_000, interval: 5 });
    return response.destroy();
  };
  await expectImage(await job.pull(name), image);
  const ranges = requestsFor(layer).map(({ headers }) => headers.range);
  expect(ranges).toEqual([undefined, ...[1, 2, 3, 4, 5, 6, 7, 8].map((step) => `bytes=${step * 25_000}-`)]);
});

test('gives up on a download that brings nothing, and keeps nothing of it', async () => {
  const { registry, name, job } = await setUp();
  const found = await job.pull(name);
  registry.intercept = (_, response) => response.end('x');
  await expectFailure(found.layers[0].load(), 'NETWORK', 'ended after 1 of');
  expect(job.stored()).toEqual([]);
});

test('asks again for a manifest that was cut off', async () => {
  const { registry, name, job } = await setUp();
  registry.intercept = ({ path }, response) => {
    if (!path.includes('/manifests/')) return false;
    registry.intercept = undefined;
    response.writeHead(200, { 'content-length': 100 }).write('{', () => response.destroy());
    return true;
  };
  await expectImage(await job.pull(name), image);
});

test('downloads four layers at a time, and stops them when closed', async () => {
  const { registry, name, job } = await setUp(imageOf([...'abcdefgh'].map((file) => layerOf({ [file]: file }))));
  const found = await job.pull(name);
  registry.requests.length = 0;
  registry.intercept = () => true;
  const loads = Promise.allSettled(found.layers.map((layer) => layer.load()));
  await vi.waitUntil(() => registry.requests.length >= 4, { timeout: 60_000 });
  await job.close();
  expect((await loads).map(({ reason }) => reason.name)).toEqual(Array(8).fill('AbortError'));
  expect(registry.requests).toHaveLength(4);
  expect(job.stored()).toEqual([]);
});
