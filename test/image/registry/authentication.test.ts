import { chmodSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { parseChallenge } from '../../../src/image/registry/challenge.ts';
import { isSafeTokenService } from '../../../src/image/registry/session.ts';
import { testContext } from '../../support/context.ts';
import { json } from '../../support/images.ts';
import { serve, startRegistryDouble } from '../../support/registry-double.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { expectFailure, expectImage, findCredentials, sampleImage, startJob } from '../job.ts';

const image = sampleImage();
const user = { username: 'ci', password: 'MARKER:pass' };
const auth = btoa('ci:MARKER:pass');
const configWith = (host, login) => ({ DOCKER_CONFIG_JSON: JSON.stringify({ auths: { [host]: login } }) });

async function setUp(auth, login) {
  const registry = await startRegistryDouble({ auth });
  onTestFinished(registry.stop);
  registry.add('shop/web:1', image);
  const job = startJob({ env: login && configWith(registry.host, login) });
  const tokenRequests = () => registry.requests.filter(({ path }) => path === '/token');
  return { registry, job, tokenRequests, name: `${registry.host}/shop/web:1` };
}

/** A credential helper named `test`, which prints `reply` and keeps what it was asked. */
function withHelper(config, reply, status = 0) {
  const script = `#!/bin/sh\n{ echo "$1"; cat; } > "$0.asked"\necho '${reply}'\nexit ${status}\n`;
  const folder = scratchFolder({ 'docker-credential-test': script, 'config.json': json(config) });
  const program = join(folder, 'docker-credential-test');
  chmodSync(program, 0o755);
  const context = testContext({ DOCKER_CONFIG: folder, PATH: `${folder}${delimiter}${process.env.PATH}` });
  return { ...context, asked: () => readFileSync(`${program}.asked`, 'utf8') };
}

test.each([
  ['an anonymous token', { scheme: 'bearer' }, undefined],
  ['a token for a password', { scheme: 'bearer', ...user }, { auth }],
  ['an identity token', { scheme: 'bearer', ...user, identityToken: 'MARKER+' }, { identitytoken: 'MARKER+' }],
  ['basic auth', { scheme: 'basic', ...user }, user],
])('pulls with %s, and logs no secret', async (_, demanded, login) => {
  const { registry, job, name, tokenRequests } = await setUp(demanded, login);
  await expectImage(await job.pull(name), image);
  expect(tokenRequests()).toHaveLength(demanded.scheme === 'bearer' ? 1 : 0);
  expect(job.secrets).toContain(registry.requests.at(-1).headers.authorization.split(' ')[1]);
  for (const secret of [...job.secrets, 'MARKER']) expect(job.lines.join()).not.toContain(secret);
});

test.each(['basic', 'bearer'])('says where refused %s credentials came from, or how to give some', async (scheme) => {
  const { job, name } = await setUp({ scheme, ...user }, { ...user, password: 'wrong' });
  expect((await expectFailure(job.pull(name), 'REGISTRY_AUTH', '401')).hint).toContain('from DOCKER_CONFIG_JSON');
  expect((await expectFailure(startJob().pull(name), 'REGISTRY_AUTH')).hint).toContain('docker login');
});

test('hides a credential that the registry repeats', async () => {
  const { registry, job, name } = await setUp({ scheme: 'basic', ...user }, user);
  const body = json({ errors: [{ code: 'DENIED', message: `${auth} or ${user.password}` }] });
  registry.intercept = ({ headers }, response) => headers.authorization && response.writeHead(403).end(body);
  await expectFailure(job.pull(name), 'REGISTRY_AUTH', '"*** or ***"');
});

test('renews a token once when it runs out, and once when it is withdrawn', async () => {
  const { registry, job, name, tokenRequests } = await setUp({ scheme: 'bearer', expiresIn: 300 });
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => vi.useRealTimers());
  const found = await job.pull(name);
  vi.setSystemTime(Date.now() + 300_000);
  await expectImage(found, image);
  expect(tokenRequests()).toHaveLength(2);

  const again = await startJob().pull(name);
  registry.tokens.clear();
  await expectImage(again, image);
  expect(tokenRequests()).toHaveLength(4);
});

test('logs in to a registry that asks only when an image is named', async () => {
  const { registry, job, name } = await setUp({ scheme: 'bearer', ...user }, user);
  registry.intercept = ({ path }, response) => path === '/v2/' && response.end('{}');
  await expectImage(await job.pull(name), image);
});

test('sends no token along a redirect to storage', async () => {
  const { registry, job, name } = await setUp({ scheme: 'bearer', ...user }, user);
  const storage = await serve(({ headers, path }, response) =>
    headers.authorization ? response.writeHead(400).end() : response.end(registry.blobs.get(path.slice(1))),
  );
  onTestFinished(storage.stop);
  registry.intercept = ({ path }, response) =>
    path.includes('/blobs/') &&
    response.writeHead(307, { location: `http://${storage.host}/${path.split('/').at(-1)}?sig=MARKER` }).end();
  await expectImage(await job.pull(name), image);
  expect(storage.requests).toHaveLength(3);
  expect(job.lines.join()).not.toContain('MARKER');
});

test('does not answer the challenge of a host that it was redirected to', async () => {
  const { registry, job, name } = await setUp(undefined, user);
  const storage = await serve((_, response) =>
    response.writeHead(401, { 'www-authenticate': `Bearer realm="http://${storage.host}/token"` }).end(),
  );
  onTestFinished(storage.stop);
  registry.intercept = ({ path }, response) =>
    path.includes('/blobs/') && response.writeHead(307, { location: `http://${storage.host}/blob` }).end();
  await expectFailure(job.pull(name), 'REGISTRY_AUTH');
  expect(storage.requests.map(({ path, headers }) => [path, headers.authorization])).toEqual([['/blob', undefined]]);
});

test.each([
  ['https://auth.example.com', 'https://example.com', true],
  ['http://localhost:1', 'http://127.0.0.1:2', true],
  ['http://auth.example.com', 'http://127.0.0.1', false],
  ['http://127.0.0.1.example.com', 'http://127.0.0.1', false],
  ['http://127.0.0.1', 'https://example.com', false],
])('a token service at %s for %s is allowed: %s', (realm, registry, allowed) => {
  expect(isSafeTokenService(new URL(realm), new URL(registry))).toBe(allowed);
});

test('reads challenges', () => {
  const header =
    'Basic realm="a, Bearer", bearer scope="repository:a:pull,push", Realm="https://example.com/t",service=x';
  expect(parseChallenge(header)).toEqual({
    scheme: 'bearer',
    realm: new URL('https://example.com/t'),
    service: 'x',
    scope: 'repository:a:pull,push',
  });
  expect(parseChallenge('Basic realm="https://example.com/",service="ecr"')).toEqual({ scheme: 'basic' });
  expect(parseChallenge('Bearer realm="')).toBeUndefined();
});

test.each([
  ['docker.io', 'https://index.docker.io/v1/', auth],
  ['example.com', 'https://example.com/v2/', auth],
  ['example.com:5000', 'example.com', undefined],
  ['example.com', 'example.com.example.org', undefined],
])('looks for %s under the key %s', async (registry, key, expected) => {
  expect((await findCredentials(registry, testContext(configWith(key, { auth }))))?.basic).toBe(expected);
});

test("prefers DOCKER_CONFIG_JSON, and falls back on Docker's file however it was saved", async () => {
  const saved = { auths: { 'a.example.com': user, 'b.example.com': { auth: btoa('ci:MARKER:pass\n') } } };
  const HOME = scratchFolder({ '.docker/config.json': Buffer.from(`\ufeff${JSON.stringify(saved)}\r\n`, 'utf16le') });
  const context = testContext({ HOME, DOCKER_CONFIG: '', ...configWith('a.example.com', { registrytoken: 't' }) });
  expect(await findCredentials('a.example.com', context)).toMatchObject({ registryToken: 't' });
  expect(await findCredentials('b.example.com', context)).toMatchObject({ basic: auth });
});

test.each(['{"auths": MARKER', '{"auths": {"example.com": {"auth": "MARKER"}}}', '{"credsStore": "../x"}'])(
  'refuses the configuration %s without quoting a secret',
  async (DOCKER_CONFIG_JSON) => {
    const finding = findCredentials('example.com', testContext({ DOCKER_CONFIG_JSON }));
    expect((await expectFailure(finding, 'REGISTRY_AUTH', 'DOCKER_CONFIG_JSON')).message).not.toContain('MARKER');
  },
);

test('asks credential helpers', async () => {
  const store = withHelper({ credsStore: 'test' }, json({ Username: 'ci', Secret: user.password }));
  expect(await findCredentials('docker.io', store)).toMatchObject({ basic: auth });
  expect(store.asked()).toBe('get\nhttps://index.docker.io/v1/');
  expect(store.secrets).toEqual([auth, user.password]);

  const config = { credsStore: 'absent', credHelpers: { 'example.com': 'test' } };
  const perHost = withHelper(config, json({ Username: '<token>', Secret: 'refresh' }));
  expect(await findCredentials('example.com', perHost)).toMatchObject({ identityToken: 'refresh' });
});

test.each([
  ['test', 'credentials not found in native keychain', []],
  ['test', 'MARKER', ['docker-credential-test failed, so it gave no login for example.com.']],
  ['absent', '', ['docker-credential-absent is not installed, so it gave no login for example.com.']],
])('goes on when the helper %s answers %j', async (credsStore, reply, warnings) => {
  const context = withHelper({ credsStore, auths: { 'example.com': { auth } } }, reply, 1);
  expect(await findCredentials('example.com', context)).toMatchObject({ basic: auth });
  expect(context.warnings).toEqual(warnings);
});

test.each(['username', 'password'])('warns of a login whose %s is empty', async (field) => {
  const context = testContext(configWith('example.com', { ...user, [field]: '' }));
  expect(await findCredentials('example.com', context)).toBeUndefined();
  expect(context.warnings).toEqual([`DOCKER_CONFIG_JSON has no ${field} for example.com.`]);
});
