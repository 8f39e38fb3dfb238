import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { listDevices } from '../../src/index.ts';
import { deltaship } from '../support/application.ts';
import { createFleet } from '../support/fleet.ts';

test('a second group is not passed over in silence', async () => {
  const { addDevices, cli } = await createFleet();
  addDevices(1);
  const { status, stderr } = await cli('devices', '-g', 'lab', '-g', 'fleet');
  expect([status, stderr]).toEqual([0, expect.stringContaining('--device-group takes one value')]);
  expect((await cli('devices', '-g', 'fleet', '-g', 'fleet')).stderr).toBe('');
});

test('a release goes through upload, deploy, status, the listings and abort', async () => {
  const { server, release, addDevices, cli } = await createFleet();
  const [{ path }] = (await release(0, { upload: false })).artifacts;
  const [online, offline] = addDevices(2);
  offline.offline = true;
  const json = async (...args) => (await cli(...args, '--json')).json;

  expect(await json('upload', path, '--release-notes', 'One\ntwo', '--release-tag', 'Stable')).toMatchObject({
    artifacts: [{ uploaded: true }],
  });
  expect(await json('upload', path, '--release-tag', 'lts')).toMatchObject({ artifacts: [{ uploaded: false }] });
  expect(await json('releases', 'SHOP')).toMatchObject([
    { name: 'shop-1.0.0', notes: 'One two', tags: ['stable', 'lts'] },
  ]);

  expect(await json('deploy', 'shop-1.0.0', '-g', 'fleet', '--dry-run')).toMatchObject({
    steps: [{ devices: 2 }],
    deployments: [],
  });
  const [{ id }] = (await json('deploy', 'shop-1.0.0', '-g', 'fleet')).deployments;
  expect(await json('deployments', '--status', 'open')).toMatchObject([{ id, status: 'pending' }]);
  expect((await json('status', id.replace(/^.{8}/, '00000000'))).error.message).toContain('has no deployment');
  await server.runDevices();
  expect((await cli('status', id)).stdout).toMatch(/^shop-1\.0\.0 +2 +1 +0 +0 +0 +1$/m);
  expect(await json('deployments', '--status', 'inprogress')).toMatchObject([
    { id, artifact: 'shop-1.0.0', devices: 2 },
  ]);
  expect((await cli('devices')).stdout).toMatch(new RegExp(`^${online.id} +fleet +pi +shop-1\\.0\\.0 +just now$`, 'm'));

  expect(await json('abort', id)).toMatchObject({ deployments: [{ counts: { success: 1, aborted: 1 } }] });
  expect(await cli('status', id, '--wait-for-deploy', '--json')).toMatchObject({
    status: 1,
    json: { error: { code: 'DEPLOYMENT_FAILED' } },
  });
  expect((await json('deploy', 'shop-9', '-g', 'fleet')).error.message).toContain('no release named shop-9');
});

test('a target is a group, devices, filters or all', async () => {
  const { env, addDevices } = await createFleet();
  const [oslo] = addDevices(1, undefined, { attributes: { site: 'oslo' } });
  const [bergen] = addDevices(1, undefined, { attributes: { site: 'bergen' }, group: 'lab' });
  const [nowhere] = addDevices(1);
  addDevices(1, undefined, { status: 'pending' });
  const ids = async (target) => (await listDevices(target, { env })).map(({ id }) => id);
  expect(await ids({ allDevices: true })).toEqual([oslo.id, bergen.id, nowhere.id]);
  expect(await ids({ filters: ['site=oslo|bergen'] })).toEqual([oslo.id, bergen.id]);
  expect(await ids({ deviceGroup: 'fleet', filters: ['inventory:site!=oslo'] })).toEqual([nowhere.id]);
  expect(await ids({ devices: [`${nowhere.id},${oslo.id}`, oslo.id] })).toEqual([oslo.id, nowhere.id]);
  await expect(ids({ devices: [oslo.id, 'typo'] })).rejects.toThrow('typo is unknown');
  await expect(ids({ filters: ['site'] })).rejects.toMatchObject({ code: 'USAGE' });
});

test('requests go through the proxy that the environment names, unless they stay on loopback', async () => {
  const { server, env } = await createFleet();
  const tunnels = [];
  const proxy = createServer().on('connect', (request, socket) => {
    tunnels.push(request.url);
    const upstream = connect(new URL(server.url).port, '127.0.0.1', () => socket.write('HTTP/1.1 200 OK\r\n\r\n'));
    socket
      .on('error', () => {})
      .pipe(upstream.on('error', () => {}))
      .pipe(socket);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void proxy.close());
  const proxied = { ...env, http_proxy: `http://127.0.0.1:${proxy.address().port}`, no_proxy: 'elsewhere.example.com' };
  const elsewhere = { ...proxied, MENDER_HOST: 'http://mender.test:81' };
  expect(await deltaship(['releases', '--json'], { env: elsewhere })).toMatchObject({ status: 0, json: [] });
  expect(await deltaship(['releases', '--json'], { env: proxied })).toMatchObject({ status: 0, json: [] });
  expect(tunnels).toEqual(['mender.test:81']);
});
