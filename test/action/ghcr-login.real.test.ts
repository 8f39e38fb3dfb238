import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { runAction } from '../support/action.ts';
import { composeFile, programLayer } from '../support/application.ts';
import { imageOf } from '../support/images.ts';
import { startRegistryDouble } from '../support/registry-double.ts';
import { scratchFolder } from '../support/scratch.ts';
import { startTlsGateway } from '../support/tls-gateway.ts';

const TOKEN = 'token-of-the-job';

/** Builds from a registry that wants the job's token. A proxy on loopback leads every host's name to that registry. */
async function buildFrom(host, inputs, variables = {}) {
  const registry = await startRegistryDouble({ auth: { scheme: 'basic', username: 'token', password: TOKEN } });
  registry.add('example/web:1', imageOf([programLayer('web')]));
  const gateway = await startTlsGateway(`http://${registry.host}`, `DNS:${host}`);
  const proxy = createServer().on('connect', (_request, socket) => {
    socket.on('error', () => {}).write('HTTP/1.1 200 OK\r\n\r\n');
    socket.pipe(connect(gateway.host.split(':')[1], '127.0.0.1').on('error', () => {})).pipe(socket);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => proxy.close() && registry.stop());
  const folder = scratchFolder({ 'compose.yaml': composeFile({ web: `${host}/example/web:1` }) });
  const application = { 'manifest-file': 'compose.yaml', 'device-type': 'pi', platform: 'linux/amd64' };
  const all = { ...application, 'ca-cert': gateway.certificate, 'cache-dir': scratchFolder(), ...inputs };
  const address = `http://127.0.0.1:${proxy.address().port}`;
  const env = { GITHUB_TOKEN: TOKEN, https_proxy: address, HTTPS_PROXY: address, RUNNER_TEMP: scratchFolder() };
  const { status } = await runAction(folder, all, { ...env, ...variables });
  expect(registry.requests).not.toEqual([]);
  return [status, registry.requests.some(({ headers }) => headers.authorization)];
}

test.each([
  ['ghcr.io', { 'ghcr-login': 'true' }, {}],
  ['ghcr.io', { 'workflow-job': 'build' }, { DOCKER_CONFIG_JSON: '{"auths":{"example.com":{"auth":"YTpi"}}}' }],
  ['containers.example.ghe.com', { 'ghcr-login': 'true' }, { GITHUB_SERVER_URL: 'https://example.ghe.com' }],
])("%s is given the job's token with %j", async (host, inputs, variables) => {
  expect(await buildFrom(host, inputs, variables)).toEqual([0, true]);
});

test.each([
  ['ghcr.io', {}, {}],
  ['registry.example.com', { 'ghcr-login': 'true' }, {}],
  ['ghcr.io', { 'ghcr-login': 'true' }, { GITHUB_SERVER_URL: 'https://github.example.com' }],
])('%s is not given it with %j and %j', async (host, inputs, variables) => {
  expect(await buildFrom(host, inputs, variables)).toEqual([1, false]);
});
