import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { sha256 } from '../../src/io/hash.ts';
import { MenderClient } from '../../src/mender/client.ts';
import { uploadArtifact } from '../../src/mender/upload.ts';
import { testContext } from '../support/context.ts';
import { seededBytes } from '../support/random.ts';
import { connect, makeArtifact } from './fixtures.ts';

test.each([
  ['mender.example.com', 'https://mender.example.com', 0],
  [' mender.example.com:8443/base/\n', 'https://mender.example.com:8443/base', 0],
  ['http://127.0.0.1:9/', 'http://127.0.0.1:9', 0],
  ['http://127.example.com', 'http://127.example.com', 1],
])('the host %j is %s', (host, url, warnings) => {
  const context = testContext();
  expect(new MenderClient({ host, token: 'x' }, context).url).toBe(url);
  expect(context.warnings).toHaveLength(warnings);
});

test.each([
  { host: '' },
  { host: 'ftp://example.com' },
  { host: 'https://user:hunter2@example.com' },
  { host: 'example.com?token=hunter2' },
  { token: ' \n' },
  { token: 'hunter2\nhunter2' },
])('%j is wrong usage, and no secret is shown', (server) => {
  const create = () => new MenderClient({ host: 'http://127.0.0.1:9', token: 'x', ...server }, testContext());
  expect(create).toThrow(expect.objectContaining({ code: 'USAGE', message: expect.not.stringContaining('hunter2') }));
});

test('the token is trimmed and masked', async () => {
  const { server } = await connect();
  const context = testContext();
  await new MenderClient({ host: server.url, token: ` ${server.token}\n` }, context).checkToken();
  expect(context.secrets).toEqual([server.token]);
});

test('a 401 names MENDER_PAT and is not retried', async () => {
  const { server, context } = await connect();
  const checking = new MenderClient({ host: server.url, token: 'expired' }, context).checkToken();
  await expect(checking).rejects.toMatchObject({ code: 'MENDER_AUTH', message: expect.stringContaining('MENDER_PAT') });
  expect(server.requests).toHaveLength(1);
});

test('an error gives the reason on one line, less the token', async () => {
  const { server, client } = await connect();
  server.fail('GET', { status: 400, body: JSON.stringify({ error: `bad\n${server.token}` }) });
  await expect(client.checkToken()).rejects.toThrow('answered 400 (bad ***).');
});

test.each(['', '<html></html>', '[]'])('a 200 with the body %j is an error', async (body) => {
  const { server, client } = await connect();
  server.fail('GET', { status: 200, body });
  await expect(client.checkToken()).rejects.toMatchObject({ code: 'MENDER_FAILED' });
});

test.each([false, true])('a release is found by its exact name (4.0 server: %s)', async (legacy) => {
  const { client, context } = await connect({ legacy });
  const metaData = { images: [{ name: 'web', layers: ['a', 'b'] }], base: null };
  const fields = {
    name: 'shop 1+é?#%',
    provides: { a: '1' },
    depends: { b: '2' },
    deviceTypes: ['pi', 'nuc'],
    metaData,
  };
  const { id } = await uploadArtifact(client, await makeArtifact(fields), context);
  const files = [{ name: 'payload', sha256: sha256('data') }];
  expect((await client.release(fields.name)).artifacts).toEqual([
    { ...fields, id, files, clears: ['rootfs-image.shop.*'], type: 'app', signed: false, bytes: expect.any(Number) },
  ]);
  expect(await client.release('shop')).toBeUndefined();
  await expect(client.release('a/b')).rejects.toMatchObject({ code: 'USAGE' });
});

test('a download resumes, and sends the storage no token', async () => {
  const { server, client, context } = await connect();
  const artifact = await makeArtifact({ payload: seededBytes(1, 8 << 20) });
  const { id } = await uploadArtifact(client, artifact, context);
  server.fail(/storage/, { kind: 'cut-reply', times: 2 });
  expect(sha256(await buffer(client.downloadArtifact(id)))).toBe(sha256(readFileSync(artifact.path)));
  const downloads = server.requests.filter(({ path }) => path.startsWith('/storage'));
  expect(downloads.map(({ status }) => status)).toEqual([200, 206, 206]);
  expect(context.lines.join()).not.toContain('signature');
});

test('a search gives every accepted device once, with the attributes asked for', async () => {
  const { server, client } = await connect();
  const ids = Array.from({ length: 1000 }, () => server.addDevice({ deviceType: 'pi' }).id);
  server.addDevice({ deviceType: 'pi', status: 'pending' });
  const attributes = [{ scope: 'inventory', name: 'device_type', value: 'pi' }];
  expect(await client.searchDevices([], [{ scope: 'inventory', attribute: 'device_type' }])).toEqual(
    ids.sort().map((id) => {
      const value = server.devices.get(id).updated;
      return { id, attributes: [...attributes, { scope: 'system', name: 'updated_ts', value }], updated_ts: value };
    }),
  );
});

test('a list that never ends is an error', async () => {
  const { server, client } = await connect();
  const body = JSON.stringify(Array.from({ length: 500 }, (_, id) => ({ id: String(id) })));
  server.fail('POST', { status: 200, body, times: Infinity });
  await expect(client.searchDevices([])).rejects.toThrow('the same page');
});

test('a deployment is created once while it is open, and an abort survives a lost reply', async () => {
  const { server, client, context } = await connect();
  await uploadArtifact(client, await makeArtifact(), context);
  const deployment = { name: 'a & b', artifact: 'shop-1', devices: ['d'] };
  const id = await client.createDeployment(deployment);
  expect(await client.createDeployment(deployment)).toBe(id);
  server.fail('PUT /status', 'lost-reply');
  await client.abortDeployment(id);
  expect(await client.deployment(id)).toMatchObject({ status: 'finished' });
  await expect(client.abortDeployment('unknown')).rejects.toThrow('404');

  server.fail('POST /deployments', 502);
  expect(await client.createDeployment(deployment)).not.toBe(id);
  expect(server.deployments).toHaveLength(2);
});

test('a status is given for each device that the server still has', async () => {
  const { server, client } = await connect();
  for (const id of ['kept', 'refused', 'gone', 'other']) server.addDevice({ id, deviceType: 'pi' });
  server.reject('refused');
  server.decommission('gone');
  expect(await client.deviceStatuses([])).toEqual(new Map());
  expect(server.requests).toEqual([]);
  const statuses = await client.deviceStatuses(['kept', 'refused', 'gone']);
  expect(Object.fromEntries(statuses)).toEqual({ kept: 'accepted', refused: 'rejected' });
});

async function connectWithDeployments(...lists) {
  const connection = await connect();
  const { server, client, context } = connection;
  await uploadArtifact(client, await makeArtifact(), context);
  for (const id of new Set(lists.flat())) server.addDevice({ id, deviceType: 'pi' });
  const ids = [];
  for (const devices of lists)
    ids.push(await client.createDeployment({ name: `number ${ids.length}`, artifact: 'shop-1', devices }));
  return { ...connection, ids };
}

test('deployments are listed newest first, from a time on', async () => {
  const { server, client, ids } = await connectWithDeployments(['a'], ['b'], ['c']);
  server.deployments[0].created = '2020-01-01T00:00:00.000Z';
  server.deployments[1].created = '2021-01-01T00:00:00.700Z';
  const found = await client.findDeployments({ createdAfter: new Date('2021-01-01T00:00:00.600Z') });
  expect(found.map(({ id }) => id)).toEqual([ids[2], ids[1]]);
});

test("a deployment's devices are listed in the order given, and by status", async () => {
  const { server, client, ids } = await connectWithDeployments(['good', 'offline', 'bad', 'slow']);
  server.devices.get('offline').offline = true;
  server.devices.get('slow').steps = 2;
  await server.runDevices({ install: ({ id }) => id !== 'bad' });
  const list = async (status) => (await client.deploymentDevices(ids[0], status)).map(({ id }) => id);
  expect(await client.deploymentTargets(ids[0])).toEqual(['good', 'offline', 'bad', 'slow']);
  expect(await Promise.all(['failure', 'active', 'finished'].map(list))).toEqual([['bad'], ['slow'], ['bad', 'good']]);
});

test("one device's abort leaves the others alone, and is not repeated after a lost reply", async () => {
  const { server, client, calls, ids } = await connectWithDeployments(['a', 'b'], ['a']);
  server.fail('DELETE', 'lost-reply');
  await expect(client.abortDeviceDeployment('a')).rejects.toMatchObject({ code: 'NETWORK' });
  expect(calls('DELETE', '/a')).toHaveLength(1);
  expect(await client.deploymentDevices(ids[0])).toMatchObject([{ id: 'a', status: 'aborted' }]);
  expect(await client.deploymentDevices(ids[1])).toEqual([]);
});

test("the time follows the server's clock, and stays so after a reply that has none", async () => {
  const HOUR_MS = 3_600_000;
  let date;
  const server = createServer((_, response) => {
    response.sendDate = false;
    response.writeHead(200, date && { date }).end('[]');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const client = new MenderClient({ host: `http://127.0.0.1:${server.address().port}`, token: 'x' }, testContext());
  const inHours = (hours) => new Date(Date.now() + hours * HOUR_MS).toUTCString();
  const offsets = [];
  for (date of [inHours(3), undefined, 'soon', inHours(-48), inHours(0)]) {
    await client.releases();
    offsets.push(Math.round((client.now() - Date.now()) / HOUR_MS) + 0);
  }
  expect(offsets).toEqual([3, 3, 3, -48, 0]);
});
