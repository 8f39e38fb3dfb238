import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { json } from '../../support/images.ts';
import { startRegistryDouble } from '../../support/registry-double.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { startEngine } from '../engine-double.ts';
import { expectFailure, expectImage, sampleImage, startJob } from '../job.ts';

const image = sampleImage();
const other = sampleImage('other');
const user = { username: 'ci', password: 'MARKER' };

async function startWith(images, auth) {
  const registry = await startRegistryDouble({ auth });
  onTestFinished(registry.stop);
  for (const [name, one] of Object.entries(images)) registry.add(name, one);
  return registry;
}

const daemonJson = (...mirrors) => json({ 'registry-mirrors': mirrors });
const dockerMirrors = (...mirrors) => ({ DOCKER_CONFIG: scratchFolder({ 'daemon.json': daemonJson(...mirrors) }) });
const podman = (toml) => ({ XDG_CONFIG_HOME: scratchFolder({ 'containers/registries.conf': toml }) });
const table = (prefix, mirror, more = '') =>
  `[[registry]]\nprefix = "${prefix}"\n[[registry.mirror]]\nlocation = "${mirror}"\n${more}\n`;

test.each([
  ["Docker Desktop's daemon.json", dockerMirrors],
  ["rootless Docker's", (url) => ({ XDG_CONFIG_HOME: scratchFolder({ 'docker/daemon.json': daemonJson(url) }) })],
  ["the machine's", (url) => ({ DELTASHIP_ETC: scratchFolder({ 'docker/daemon.json': daemonJson(url) }) })],
  ['the engine', async (url) => ({ DOCKER_HOST: await startEngine({ info: { RegistryConfig: { Mirrors: [url] } } }) })],
  ['registries.conf', (url) => podman(table('docker.io', new URL(url).host))],
])('pulls from the mirror of Docker Hub in %s', async (_, configure) => {
  const mirror = await startWith({ 'library/web:1': image });
  const job = startJob({ env: await configure(`http://${mirror.host}/`) });
  await expectImage(await job.pull('web:1'), image);
  expect(job.lines).toContain(`Using web:1 from the mirror ${mirror.host}.`);
});

test("keeps the path of a mirror's URL, and asks it for no other registry's image", async () => {
  const [mirror, registry] = [await startWith({ 'library/web:1': image }), await startWith({ 'library/web:1': other })];
  mirror.intercept = (request) => {
    request.path = request.path.startsWith('/hub/') ? request.path.slice('/hub'.length) : '/wrong';
  };
  const job = startJob({ env: dockerMirrors(`http://${mirror.host}/hub`) });
  await expectImage(await job.pull('web:1'), image);
  await expectImage(await job.pull(`${registry.host}/library/web:1`), other);
});

test.each(['basic', 'bearer'])("gives a %s mirror its own login, and never Docker Hub's", async (scheme) => {
  const mirror = await startWith({ 'library/web:1': image }, { scheme, ...user });
  const jobWith = (key) =>
    startJob({
      env: {
        ...dockerMirrors(`http://${mirror.host}`),
        DOCKER_CONFIG_JSON: JSON.stringify({ auths: { [key]: user } }),
      },
    });
  // The tests' proxy, a closed port, stands before Docker Hub.
  await expectFailure(jobWith('https://index.docker.io/v1/').pull('web:1'), 'NETWORK', 'registry-1.docker.io');
  expect(new Set(mirror.requests.map(({ headers }) => headers.authorization))).toEqual(new Set([undefined]));
  await expectImage(await jobWith(mirror.host).pull('web:1'), image);
});

test('goes past mirrors that are down, busy or lack the image, with no pause', async () => {
  const [busy, empty, registry] = [await startWith({}), await startWith({}), await startWith({ 'web:1': image })];
  busy.intercept = (_, response) => response.writeHead(503).end();
  const more = [busy, empty].map(({ host }) => `[[registry.mirror]]\nlocation = "${host}"`).join('\n');
  const job = startJob({ env: podman(table(registry.host, '127.0.0.1:9', more)) });
  await expectImage(await job.pull(`${registry.host}/web:1`), image);
  expect(job.warnings).toEqual([expect.stringContaining('127.0.0.1:9 did not'), expect.stringContaining('503')]);
  expect(job.lines.join()).toContain(`The mirror ${empty.host} did not give`);
  expect(job.lines.join()).not.toContain('Trying again');
});

test.each([
  ['lacks', (blobs, digest) => blobs.delete(digest)],
  ['has damaged', (blobs, digest) => blobs.set(digest, Buffer.alloc(blobs.get(digest).length))],
])('takes a layer that the mirror %s from the registry, where the tag has moved', async (_, spoil) => {
  const [mirror, registry] = [await startWith({ 'web:1': image }), await startWith({ 'web:0': image, 'web:1': other })];
  spoil(mirror.blobs, JSON.parse(mirror.blobs.get(mirror.tags.get('web:1'))).layers[1].digest);
  await expectImage(
    await startJob({ env: podman(table(registry.host, mirror.host)) }).pull(`${registry.host}/web:1`),
    image,
  );
});

test.each([
  ['registry.test', 'registry.test/web:1', 'copy/web:1'],
  ['registry.test/shop', 'registry.test/shop/web:1', 'copy/web:1'],
  ['registry.test/shop/web', 'registry.test/shop/web:1', 'copy:1'],
  ['*.test', 'a.registry.test/web', 'copy/web:latest'],
  ['docker.io/library', 'web:1', 'copy/web:1'],
  ['registry.test/sh', 'registry.test/shop/web:1', undefined],
  ['registry.test', 'registry.test:5000/web:1', undefined],
])('the prefix %s leads %s to %s', async (prefix, name, copy) => {
  const mirror = await startWith(copy ? { [copy]: image } : {});
  const pulling = startJob({ env: podman(table(prefix, `${mirror.host}/copy`)) }).pull(name);
  await (copy ? expectImage(await pulling, image) : expectFailure(pulling, 'NETWORK', 'registry.test'));
  expect(mirror.requests.length > 0).toBe(!!copy);
});

test.each([
  ['digest-only', [false, true]],
  ['tag-only', [true, false]],
])('obeys pull-from-mirror = %s', async (serves, expected) => {
  const [mirror, registry] = [await startWith({ 'web:1': image }), await startWith({ 'web:1': image })];
  const job = startJob({ env: podman(table(registry.host, mirror.host, `pull-from-mirror = "${serves}"`)) });
  for (const end of [':1', `@${mirror.tags.get('web:1')}`]) await job.pull(`${registry.host}/web${end}`);
  expect(job.lines.filter((line) => line.startsWith('Using')).map((line) => line.includes('mirror'))).toEqual(expected);
});

test("reads Podman's files in its order, and lets the longest prefix choose the location", async () => {
  const { host } = await startWith({ 'right/web:1': image, 'wrong/web:1': other, 'wrong/shop/web:1': other });
  const moved = (prefix, path) => `[[registry]]\nprefix = "${prefix}"\nlocation = "${host}/${path}"\n`;
  const [right, wrong] = [moved('a.test/shop', 'right'), moved('a.test/shop', 'wrong')];
  const system = (files) => ({ DELTASHIP_ETC: scratchFolder(files) });
  const [main, dropIn] = ['containers/registries.conf', 'containers/registries.conf.d/'];
  for (const env of [
    system({ [main]: moved('a.test', 'wrong') + right }),
    system({ [main]: wrong, [`${dropIn}1.conf`]: wrong, [`${dropIn}2.conf`]: right, [`${dropIn}3.old`]: wrong }),
    { ...system({ [`${dropIn}1.conf`]: wrong }), ...podman(right) },
    { ...system({ [main]: wrong }), XDG_CONFIG_HOME: scratchFolder({ [`${dropIn}1.conf`]: right }) },
    { ...podman(wrong), CONTAINERS_REGISTRIES_CONF: join(scratchFolder({ file: right }), 'file') },
  ]) {
    await expectImage(await startJob({ env }).pull('a.test/shop/web:1'), image);
  }
});

test('warns once of settings that cannot be read, and pulls without them', async () => {
  const { host } = await startWith({ 'web:1': image, 'web:2': other });
  const job = startJob({
    env: { ...podman('\n[[registry'), DOCKER_CONFIG: scratchFolder({ 'daemon.json': '{"registry-mirrors": "x"}' }) },
  });
  for (const tag of [1, 2]) await job.pull(`${host}/web:${tag}`);
  expect(job.warnings.map((warning) => warning.split('/').at(-1)).sort()).toEqual([
    'daemon.json is ignored: "registry-mirrors" must be of type array.',
    'registries.conf is ignored: it is not TOML at line 2.',
  ]);
});

test.each(['https://mirror.test', 'mirror'])('names the file that has the location %s', async (location) => {
  await expectFailure(
    startJob({ env: podman(table('a.test', location)) }).pull('a.test/web:1'),
    'REFERENCE_INVALID',
    'registries.conf',
  );
});
