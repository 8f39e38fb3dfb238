import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { addImage, addIndex, digestOfBytes, ociFiles, writeImageArchive } from '../../support/images.ts';
import { attempt, run } from '../../support/programs.ts';
import { skopeo, startRegistry } from '../../support/registry.ts';
import { startRegistryDouble } from '../../support/registry-double.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { expectFailure, expectImage, expectLayers, sampleImage, startJob } from '../job.ts';

const image = sampleImage();
const archive = join(scratchFolder(), 'image.tar');
let registry = null;

beforeAll(async () => {
  await writeImageArchive(archive, image, { tag: 'web:1' });
  registry = await startRegistry();
});
afterAll(() => registry?.stop());

const inspect = async (...args) => (await attempt('skopeo', ['inspect', '--tls-verify=false', '--raw', ...args])).bytes;

test.each([
  ['docker', 'tar.gzip', ['--format=v2s2']],
  ['oci', 'tar+gzip', ['--format=oci']],
  ['zstd', 'tar+zstd', ['--format=oci', '--dest-compress-format=zstd']],
  ['chunked', 'tar+zstd', ['--format=oci', '--dest-compress-format=zstd:chunked']],
])('pulls what skopeo pushed as %s', async (kind, layerType, flags) => {
  // Its own layers, or skopeo would reuse those of another compression.
  const own = sampleImage(kind);
  const name = await registry.push(await writeImageArchive(join(scratchFolder(), 'a.tar'), own), `${kind}/web:1`, {
    flags,
  });
  const manifest = await inspect(`docker://${name}`);
  expect(JSON.parse(manifest).layers[0].mediaType).toContain(layerType);
  const found = await startJob().pull(name);
  await expectLayers(found, own);
  expect(found.registryDigest).toBe(digestOfBytes(manifest));
  expect(found.configDigest).toBe(JSON.parse(manifest).config.digest);
  await expectLayers(await startJob().pull(`${name}@${found.registryDigest}`), own);
});

test.each(['oci', 'v2s2'])('chooses from an index in the %s format', async (format) => {
  const images = ['amd64', 'arm/v7', 'arm/v6', 'arm64/v8'].map((platform) =>
    sampleImage(platform, `linux/${platform}`),
  );
  const blobs = new Map();
  const folder = scratchFolder(
    ociFiles(blobs, [
      addIndex(
        blobs,
        images.map((one) => addImage(blobs, one)),
      ),
    ]),
  );
  const name = await registry.push(folder, `multi:${format}`, {
    transport: 'oci',
    flags: ['--all', `--format=${format}`],
  });
  const job = startJob();
  await expectLayers(await job.pull(name, 'armv6l'), images[2]);
  await expectLayers(await job.pull(name, 'aarch64'), images[3]);
  await expectFailure(job.pull(name, 'riscv64'), 'PLATFORM_MISMATCH', 'linux/arm/v7');
  await expectFailure(job.pull(`${name}-absent`), 'IMAGE_NOT_FOUND', 'manifest unknown');
});

test('logs in with a password', async () => {
  const auth = { username: 'ci', password: 'correct horse' };
  const guarded = await startRegistry({ auth });
  onTestFinished(guarded.stop);
  const name = await guarded.push(archive, 'web:1');
  const jobWith = (login) =>
    startJob({ env: { DOCKER_CONFIG_JSON: JSON.stringify({ auths: { [guarded.host]: login } }) } });
  await expectImage(await jobWith(auth).pull(name), image);
  await expectFailure(jobWith({ ...auth, password: 'wrong' }).pull(name), 'REGISTRY_AUTH');
  await expectFailure(startJob().pull(name), 'REGISTRY_AUTH');
});

test('trusts a private certificate only when given it', async () => {
  const cwd = scratchFolder();
  const request =
    'req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  await run('openssl', request.split(' '), { cwd });
  const [key, cert] = ['key', 'cert'].map((name) => readFileSync(join(cwd, name), 'utf8'));
  const secure = await startRegistryDouble({ tls: { key, cert }, auth: { scheme: 'bearer' } });
  onTestFinished(secure.stop);
  secure.add('web:1', image);
  await expectFailure(startJob().pull(`${secure.host}/web:1`), 'NETWORK', 'certificate');
  await expectImage(await startJob({ ca: cert }).pull(`${secure.host}/web:1`), image);
});

test.each([
  ['docker-archive', []],
  ['oci-archive', []],
  ['oci', []],
  ['oci', ['--dest-compress-format=zstd']],
])('reads what skopeo writes as %s %j', async (transport, flags) => {
  const path = join(scratchFolder(), 'copy');
  await skopeo('copy', ...flags, `docker-archive:${archive}`, `${transport}:${path}:web:1`);
  await expectLayers(await startJob().open(path), image);
});

test.each([
  ['dir', ['--all', '--format=v2s2']],
  ['dir', ['--all', '--dest-decompress']],
  ['dir', ['--override-arch=arm64']],
  ['oci-archive', ['--all']],
  ['oci', ['--all', '--dest-compress-format=zstd:chunked']],
])('reads an index that skopeo copied to %s %j', async (transport, flags) => {
  const arm = sampleImage('arm', 'linux/arm64');
  const blobs = new Map();
  const folder = scratchFolder(ociFiles(blobs, [addIndex(blobs, [addImage(blobs, image), addImage(blobs, arm)])]));
  const path = join(scratchFolder(), 'copy');
  await skopeo('copy', ...flags, `oci:${folder}`, `${transport}:${path}`);
  await expectLayers(await startJob().open(path, 'arm64'), arm);
});

test.each(['gzip', 'xz', 'zstd'])('reads an archive that %s compressed', async (program) => {
  const { bytes } = await attempt(program, ['-c', archive]);
  await expectImage(await startJob().open(join(scratchFolder({ packed: bytes }), 'packed')), image);
});

test('skopeo can pull from the registry double', async () => {
  const double = await startRegistryDouble({ auth: { scheme: 'bearer', username: 'ci', password: 'secret' } });
  onTestFinished(double.stop);
  double.add('web:1', image);
  const path = join(scratchFolder(), 'copy');
  await skopeo(
    'copy',
    '--src-tls-verify=false',
    '--src-creds=ci:secret',
    `docker://${double.host}/web:1`,
    `oci:${path}`,
  );
  await expectImage(await startJob().open(path), image);
});
