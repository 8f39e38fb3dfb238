import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { listDaemonAddresses } from '../../../src/image/daemon/address.ts';
import { findDockerFolder, readDockerContext } from '../../../src/image/docker-config.ts';
import { sha256 } from '../../../src/io/hash.ts';
import { json } from '../../support/images.ts';
import { serve, startRegistryDouble } from '../../support/registry-double.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { expectFailure, expectImage, sampleImage, startJob } from '../job.ts';

const places = (env, system = 'linux') =>
  listDaemonAddresses(env, system).map(({ url, socketPath }) => socketPath ?? url.host);

test('knows the usual sockets', () => {
  const found = places({ HOME: '/Users/me', XDG_RUNTIME_DIR: '/run/user/1000' }, 'darwin');
  const expected = ['/var/run/docker.sock', '/run/user/1000/docker.sock', '/Users/me/.docker/run/docker.sock'];
  expect(found.slice(0, 3)).toEqual(expected);
  expect(places({}, 'win32')).toEqual(['\\\\.\\pipe\\docker_engine', '\\\\.\\pipe\\dockerDesktopLinuxEngine']);
});

test.each([
  [{ DOCKER_HOST: 'unix:///a b/docker.sock' }, ['/a b/docker.sock']],
  [{ DOCKER_HOST: 'npipe:////./pipe/other' }, ['\\\\.\\pipe\\other']],
  [{ DOCKER_HOST: 'tcp://example.com' }, ['example.com:2375']],
  [{ DOCKER_HOST: 'example.com:1234' }, ['example.com:1234']],
  [{ DOCKER_HOST: 'tcp://example.com:2376', DOCKER_TLS_VERIFY: '1' }, []],
  [{ DOCKER_HOST: 'ssh://example.com' }, []],
])('takes only what %j names', (env, expected) => expect(places({ HOME: '/home/me', ...env })).toEqual(expected));

test('warns of an engine that does not answer, and uses the registry', async () => {
  const registry = await startRegistryDouble();
  onTestFinished(registry.stop);
  registry.add('web:1', sampleImage());
  const job = startJob({ env: { DOCKER_HOST: `unix://${join(scratchFolder({ stale: '' }), 'stale')}` } });
  await expectImage(await job.find(`${registry.host}/web:1`), sampleImage());
  expect(job.warnings).toEqual([expect.stringContaining('is not asked for images')]);
});

test('reports an engine that fails, rather than take another image from the registry', async () => {
  const engine = await serve(({ path }, response) =>
    path === '/_ping' ? response.end('OK') : response.writeHead(500).end('{"message":"disk on fire"}'),
  );
  onTestFinished(engine.stop);
  const job = startJob({ env: { DOCKER_HOST: `tcp://${engine.host}` } });
  await expectFailure(job.find(`${engine.host}/web:1`), 'DAEMON_FAILED', 'disk on fire');
});

function withContexts(hosts, currentContext, files = {}) {
  const metas = Object.entries(hosts).map(([Name, Host]) => [
    `contexts/meta/${sha256(Name)}/meta.json`,
    json({ Name, Metadata: {}, Endpoints: { docker: { Host, SkipTLSVerify: false } } }),
  ]);
  const folder = scratchFolder({ 'config.json': json({ currentContext }), ...Object.fromEntries(metas), ...files });
  return { DOCKER_CONFIG: folder, DOCKER_HOST: '' };
}

test('chooses a context as the Docker CLI does', async () => {
  const hosts = { colima: 'unix:///colima.sock', desktop: 'npipe:////./pipe/desktop', tls: 'tcp://example.com:2376' };
  const env = withContexts(hosts, 'colima', { [`contexts/tls/${sha256('tls')}/docker/ca.pem`]: '' });
  expect(await readDockerContext(env)).toEqual({ name: 'colima', host: hosts.colima });
  expect((await readDockerContext({ ...env, DOCKER_CONTEXT: 'desktop' })).host).toBe(hosts.desktop);
  expect(await readDockerContext({ ...env, DOCKER_CONTEXT: 'tls' })).toEqual({ name: 'tls' });
  expect(await readDockerContext({ ...env, DOCKER_CONTEXT: 'default' })).toBeUndefined();
  expect(await readDockerContext({ ...env, DOCKER_HOST: 'unix:///other.sock' })).toBeUndefined();
});

test("asks the context's engine, and none if the context is gone", async () => {
  const registry = await startRegistryDouble();
  const engine = await serve(({ path }, response) => response.writeHead(path === '/_ping' ? 200 : 404).end());
  onTestFinished(() => Promise.all([registry.stop(), engine.stop()]));
  registry.add('web:1', sampleImage());
  const name = `${registry.host}/web:1`;
  const env = withContexts({ mine: `tcp://${engine.host}` }, 'mine');
  await startJob({ env }).find(name);
  const lost = startJob({ env: { ...env, DOCKER_CONTEXT: 'gone' } });
  await lost.find(name);
  expect(engine.requests.map(({ path }) => path)).toEqual(['/_ping', `/images/${name}/json`, '/_ping', '/info']);
  expect(lost.warnings).toEqual([expect.stringContaining('the context "gone" must exist')]);
});

test("finds Docker's folder on Windows, whatever HOME says", () => {
  const env = { HOME: 'home', USERPROFILE: 'profile' };
  expect(findDockerFolder(env, 'win32')).toBe(join('profile', '.docker'));
  expect(findDockerFolder(env, 'darwin')).toBe(join('home', '.docker'));
});
