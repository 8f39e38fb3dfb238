import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { json } from '../../support/images.ts';
import { startRegistry as startRealRegistry } from '../../support/registry.ts';
import { serve, startRegistryDouble } from '../../support/registry-double.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { startTlsGateway } from '../../support/tls-gateway.ts';
import { startEngine } from '../engine-double.ts';
import { expectFailure, expectImage, sampleImage, startJob } from '../job.ts';

const image = sampleImage();

async function createKeyPair() {
  const { key, certificate } = await startTlsGateway('http://127.0.0.1:9');
  return { key: readFileSync(key, 'utf8'), cert: readFileSync(certificate, 'utf8'), path: certificate, keyPath: key };
}

async function startRegistry(tls, auth = { scheme: 'bearer' }) {
  const registry = await startRegistryDouble({ tls, auth });
  onTestFinished(registry.stop);
  registry.add('web:1', image);
  return registry;
}

/** Gives the variables of a proxy that leads every name to the same port on loopback. */
async function startProxy() {
  const proxy = createServer().on('connect', ({ url }, socket) => {
    socket.on('error', () => {}).write('HTTP/1.1 200 OK\r\n\r\n');
    socket.pipe(connect(url.split(':')[1], '127.0.0.1').on('error', () => {})).pipe(socket);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void proxy.close());
  const address = `http://127.0.0.1:${proxy.address().port}`;
  return { http_proxy: address, https_proxy: address };
}

test.each([
  ['DOCKER_CONFIG', ''],
  ['XDG_CONFIG_HOME', 'docker/'],
  ['XDG_CONFIG_HOME', 'containers/'],
  ['DELTASHIP_ETC', 'docker/'],
  ['DELTASHIP_ETC', 'containers/'],
])('trusts the authority in %s/%scerts.d, for that registry alone', async (variable, folder) => {
  const pair = await createKeyPair();
  const [{ host }, other] = [await startRegistry(pair), await startRegistry(pair)];
  const job = startJob({ env: { [variable]: scratchFolder({ [`${folder}certs.d/${host}/ca.crt`]: pair.cert }) } });
  await expectImage(await job.pull(`${host}/web:1`), image);
  await expectFailure(job.pull(`${other.host}/web:1`), 'NETWORK', 'certificate');
});

test.each(['SSL_CERT_FILE', 'NODE_EXTRA_CA_CERTS'])('trusts %s beside --ca-cert', async (variable) => {
  const pairs = [await createKeyPair(), await createKeyPair()];
  const job = startJob({ ca: pairs[0].cert, env: { [variable]: pairs[1].path } });
  for (const pair of pairs) await expectImage(await job.pull(`${(await startRegistry(pair)).host}/web:1`), image);
});

test('shows the client certificate in certs.d, and says when one is needed or cannot be used', async () => {
  const [server, client] = [await createKeyPair(), await createKeyPair()];
  const tls = { certificate: server.path, key: server.keyPath, clientcas: [client.path] };
  const { host, stop } = await startRealRegistry({ tls });
  onTestFinished(stop);
  const jobWith = (key) => {
    const files = { [`certs.d/${host}/client.cert`]: client.cert, [`certs.d/${host}/client.key`]: key };
    return startJob({ ca: server.cert, env: { DOCKER_CONFIG: scratchFolder(files) } });
  };
  await expectFailure(jobWith(client.key).pull(`${host}/web:1`), 'IMAGE_NOT_FOUND', 'manifest unknown');
  const wrong = jobWith(server.key);
  const { hint } = await expectFailure(wrong.pull(`${host}/web:1`), 'NETWORK', `https://${host}`);
  expect(hint).toContain(`certs.d/${host}`);
  expect(wrong.warnings).toEqual([expect.stringContaining('client.key must hold its key')]);
});

const podman = (toml) => ({ XDG_CONFIG_HOME: scratchFolder({ 'containers/registries.conf': toml }) });
const daemonJson = (entry) => ({
  DOCKER_CONFIG: scratchFolder({ 'daemon.json': json({ 'insecure-registries': [entry] }) }),
});
const engineWith = async (RegistryConfig) => ({ DOCKER_HOST: await startEngine({ info: { RegistryConfig } }) });

test.each([
  ['daemon.json', daemonJson],
  ['daemon.json, as a URL', (host) => daemonJson(`http://${host}`)],
  ['the engine', (host) => engineWith({ IndexConfigs: { [host]: { Secure: false } } })],
  ['registries.conf', (host) => podman(`[[registry]]\nlocation = "${host}"\ninsecure = true`)],
  ['the first format of registries.conf', (host) => podman(`[registries.insecure]\nregistries = ['${host}']`)],
  ['our variable', (host) => ({ DELTASHIP_INSECURE_REGISTRIES: `other.test, ${host}` })],
])('takes plain HTTP, or any certificate, only from a registry that is insecure by %s', async (_, waive) => {
  const proxy = await startProxy();
  const rename = ({ host }) => host.replace('127.0.0.1', 'registry.test');
  const [plain, untrusted] = [await startRegistry(), await startRegistry(await createKeyPair(), null)].map(rename);
  for (const [host, other, cause] of [
    [plain, untrusted, 'certificate'],
    [untrusted, plain, 'speaks plain HTTP'],
  ]) {
    const job = startJob({ env: { ...proxy, ...(await waive(host)) } });
    await expectImage(await job.pull(`${host}/web:1`), image);
    await expectFailure(job.pull(`${other}/web:1`), 'NETWORK', cause);
  }
});

test("takes a range of insecure addresses, but not the engine's built-in one", async () => {
  const name = `${(await startRegistry(await createKeyPair())).host}/web:1`;
  const jobWith = async (range) => startJob({ env: await engineWith({ InsecureRegistryCIDRs: [range] }) });
  await expectImage(await (await jobWith('127.0.0.0/24')).pull(name), image);
  await expectFailure((await jobWith('127.0.0.0/8')).pull(name), 'NETWORK', 'certificate');
});

test('says how to allow a registry that speaks plain HTTP', async () => {
  const host = (await startRegistry()).host.replace('127.0.0.1', 'registry.test');
  const pulling = startJob({ env: await startProxy() }).pull(`${host}/web:1`);
  const { hint } = await expectFailure(pulling, 'NETWORK', `${host} speaks plain HTTP, not HTTPS.`);
  expect(hint).toContain(`list ${host} under "insecure-registries"`);
});

test("names a blob's redirect to plain HTTP, and follows it to an insecure host with no token", async () => {
  const pair = await createKeyPair();
  const registry = await startRegistry(pair);
  const storage = await serve(({ path }, response) => response.end(registry.blobs.get(path.split('/').at(-1))));
  onTestFinished(storage.stop);
  registry.intercept = ({ path }, response) =>
    path.includes('/blobs/') && response.writeHead(307, { location: `http://${storage.host}${path}` }).end();
  const pull = (env) => startJob({ ca: pair.cert, env }).pull(`${registry.host}/web:1`);
  await expectFailure(pull(), 'NETWORK', `redirects from HTTPS to plain HTTP at http://${storage.host}`);
  await expectImage(await pull(daemonJson(storage.host)), image);
  expect(storage.requests.map(({ headers }) => headers.authorization)).toEqual([undefined, undefined, undefined]);
});
