// What deltaship relies on in a Mender server. The double and the real server must both pass all of it.
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createCaller, requireOk } from '../support/mender/http-api.ts';
import { joinDevice } from '../support/mender/http-device.ts';
import { makeArtifact } from './fixtures.ts';

const D1 = 'management/v1/deployments';
const D2 = 'management/v2/deployments';
const I1 = 'management/v1/inventory';
const I2 = 'management/v2/inventory';
const TIME = expect.stringMatching(/^\d{4}-\d\d-\d\dT[\d:.]+Z$/);

// The tests share one server, so each makes devices and names of its own.
let server;
let call;

/** Declares the tests, for the server that `startServer` gives. */
export function describeServerBehaviour(startServer) {
  beforeAll(async () => {
    server = await startServer();
    call = createCaller(server.url, server.token);
    await upload({ name: 'app-1' });
    await upload({ name: 'app-2' });
  });
  afterAll(() => server?.stop());

  describe("a device's queue", testQueue);
  describe('deployments', testDeployments);
  describe('the devices of a deployment', testDeviceLists);
  describe('aborting', testAborting);
  describe('a device that leaves', testLeaving);
  describe('inventory', testInventory);
  describe('releases', testReleases);
}

const get = async (path) => requireOk(await call('GET', path));
const ids = (items) => items.map(({ id }) => id);
const readTotal = ({ headers }) => Number(headers.get('x-total-count'));
const filter = (scope, attribute, type, value) => ({ scope, attribute, type, value });
const among = (devices) => filter('identity', 'id', '$in', ids(devices));
const search = (body) => call('POST', `${I2}/filters/search`, body);
const abort = async (id) => (await call('PUT', `${D1}/deployments/${id}/status`, { status: 'aborted' })).status;
const abortDevice = async ({ id }) => requireOk(await call('DELETE', `${D1}/deployments/devices/${id}`));
const listRecords = (id, query = '') => get(`${D1}/deployments/${id}/devices/list?${query}`);
const listStatuses = async (id) => (await listRecords(id)).map(({ status }) => status);
const joinDevices = (count) => Promise.all(Array.from({ length: count }, () => joinDevice(server)));

/** Times are kept to the millisecond, so this parts two events. */
const letTimePass = () => sleep(3);

function readCreatedId(reply) {
  requireOk(reply);
  return reply.headers.get('location').split('/').at(-1);
}

async function upload(fields) {
  const bytes = readFileSync((await makeArtifact(fields)).path);
  const form = new FormData();
  form.set('artifact', new Blob([bytes]), 'artifact.mender');
  return { id: readCreatedId(await call('POST', `${D1}/artifacts`, form)), bytes };
}

async function postDeployment(devices, fields) {
  await letTimePass();
  return call('POST', `${D1}/deployments`, {
    name: randomUUID(),
    artifact_name: 'app-1',
    devices: ids(devices),
    ...fields,
  });
}

async function deploy(devices, fields) {
  return readCreatedId(await postDeployment(devices, fields));
}

/** Gives a deployment's status, with those of its counters that are not 0. */
async function readState(id) {
  const { status, statistics } = await get(`${D1}/deployments/${id}`);
  expect(await get(`${D1}/deployments/${id}/statistics`)).toEqual(statistics.status);
  return { status, ...Object.fromEntries(Object.entries(statistics.status).filter(([, count]) => count !== 0)) };
}

/** Has the device take its next deployment and report `status`. Gives that deployment's id. */
async function advance(device, status) {
  const { id } = requireOk(await device.poll());
  expect(await device.report(id, status)).toBe(204);
  return id;
}

async function findIds(...filters) {
  return ids(requireOk(await search({ filters }))).sort();
}

async function readInventory(device, attributes) {
  return requireOk(await search({ filters: [among([device])], attributes }))[0];
}

function testQueue() {
  test('gives the active deployment until it ends, and then the oldest open one', async () => {
    const device = await joinDevice(server);
    expect((await device.poll()).status).toBe(204);
    const first = await deploy([device]);
    const [aborted, second, third] = [await deploy([device]), await deploy([device]), await deploy([device])];
    await abort(aborted);
    expect(await advance(device, 'downloading')).toBe(first);
    expect(await advance(device, 'failure')).toBe(first);
    expect(await advance(device, 'success')).toBe(second);
    expect(await advance(device, 'success')).toBe(third);
    expect((await device.poll()).status).toBe(204);
  });

  test('does not give an open deployment again to a device that has failed it', async () => {
    const [device, other] = await joinDevices(2);
    const id = await deploy([device, other]);
    await advance(device, 'failure');
    expect((await device.poll()).status).toBe(204);
    expect(await readState(id)).toEqual({ status: 'inprogress', failure: 1, pending: 1 });
  });

  test('is already-installed by name alone, unless forced, and one poll settles one deployment', async () => {
    const device = await joinDevice(server);
    const [plain, forced] = [await deploy([device]), await deploy([device], { force_installation: true })];
    expect((await device.poll({ artifactName: 'app-1' })).status).toBe(204);
    expect(await readState(plain)).toEqual({ status: 'finished', 'already-installed': 1 });
    expect(await listRecords(forced)).toEqual([]);
    expect((await device.poll({ artifactName: 'app-1' })).body).toMatchObject({ id: forced });
  });

  test('is noartifact for another device type', async () => {
    const device = await joinDevice(server);
    const id = await deploy([device]);
    expect((await device.poll({ deviceType: 'nuc' })).status).toBe(204);
    expect(await readState(id)).toEqual({ status: 'finished', noartifact: 1 });
  });

  test('gives the smallest artifact of the release, whatever it depends on', async () => {
    const [device, name] = [await joinDevice(server), randomUUID()];
    await upload({ name, payload: 'full'.repeat(1000) });
    await deploy([device], { artifact_name: name });
    const small = await upload({ name, depends: { base: '1' } });
    expect((await device.poll()).body.artifact).toMatchObject({ id: small.id, artifact_name: name });
  });

  test('fails a device that asks again with another artifact name', async () => {
    const device = await joinDevice(server);
    const id = await deploy([device]);
    await device.poll();
    expect((await device.poll({ artifactName: 'other' })).status).toBe(409);
    expect(await readState(id)).toEqual({ status: 'finished', failure: 1 });
  });

  test('lets a device change its final status', async () => {
    const device = await joinDevice(server);
    const id = await deploy([device]);
    await advance(device, 'success');
    expect(await device.report(id, 'failure')).toBe(204);
    expect(await readState(id)).toEqual({ status: 'finished', failure: 1 });
  });
}

function testDeployments() {
  test('the twin of an open one is refused, and any difference makes it no twin', async () => {
    const [devices, name] = [await joinDevices(2), randomUUID()];
    const id = await deploy(devices, { name });
    expect((await postDeployment(devices, { name })).status).toBe(409);
    await deploy(devices.toReversed(), { name });
    await deploy(devices, { name, force_installation: true });
    await deploy(devices, { name, artifact_name: 'app-2' });
    await deploy(devices);
    await abort(id);
    expect(await deploy(devices, { name })).not.toBe(id);
  });

  test('an unknown release is refused', async () => {
    expect((await postDeployment([{ id: 'a' }], { artifact_name: 'unknown' })).status).toBe(422);
  });

  test('device_list is as it was given: in order, unchecked, and with repeats', async () => {
    const devices = ['c', 'a', 'b', 'a'].map((id) => ({ id }));
    const id = await deploy(devices);
    expect(await get(`${D1}/deployments/${id}/device_list`)).toEqual(ids(devices));
    expect(await get(`${D1}/deployments/${id}`)).toMatchObject({ max_devices: 4, device_count: 0 });
  });

  test('one is pending until a device reports, and finished when all have ended', async () => {
    const [one, two] = await joinDevices(2);
    const id = await deploy([one, two]);
    const readListed = async () => (await get(`${D2}/deployments?id=${id}`))[0];
    await one.poll();
    expect(await readState(id)).toEqual({ status: 'pending', pending: 2 });
    await advance(one, 'downloading');
    expect(await readState(id)).toEqual({ status: 'inprogress', downloading: 1, pending: 1 });
    await advance(one, 'success');
    expect(await readListed()).toMatchObject({ status: 'inprogress', max_devices: 2, device_count: 1 });
    expect(await readListed()).not.toHaveProperty('finished');
    await advance(two, 'failure');
    expect(await readListed()).toMatchObject({
      ...{ status: 'finished', artifact_name: 'app-1', created: TIME, finished: TIME },
      statistics: { status: { success: 1, failure: 1, pending: 0, decommissioned: 0 } },
    });
  });

  test('the list is newest first, and is filtered by exact name and by status', async () => {
    const [[one, two], name] = [await joinDevices(2), randomUUID()];
    const finished = await deploy([one], { name });
    const inprogress = await deploy([two], { name });
    const pending = await deploy([one, two], { name });
    const longer = await deploy([one], { name: `${name} more` });
    await advance(one, 'success');
    await advance(two, 'installing');
    const list = async (query) => ids(await get(`${D2}/deployments?${query}`));
    expect(await list('per_page=4')).toEqual([longer, pending, inprogress, finished]);
    expect(await list(`name=${name}&sort=asc`)).toEqual([finished, inprogress, pending]);
    expect(await list(`name=${name}&name=${name}+more`)).toHaveLength(4);
    expect(await list(`name=${name.slice(0, 8)}`)).toEqual([]);
    for (const [status, id] of Object.entries({ finished, inprogress, pending })) {
      expect(await list(`name=${name}&status=${status}`)).toEqual([id]);
    }
    const page = await call('GET', `${D2}/deployments?name=${name}&per_page=1&page=2`);
    expect([ids(page.body), readTotal(page)]).toEqual([[inprogress], 3]);
    const times = (await get(`${D2}/deployments?name=${name}&sort=asc`)).map(({ created }) => Date.parse(created));
    expect(times).toEqual([...new Set(times)].sort((a, b) => a - b));
  });

  test('created_after and created_before take whole seconds', async () => {
    const id = await deploy([{ id: 'a' }]);
    const second = Math.floor(Date.parse((await get(`${D1}/deployments/${id}`)).created) / 1000);
    const count = async (query) => (await get(`${D2}/deployments?id=${id}&${query}`)).length;
    expect([await count(`created_after=${second}`), await count(`created_after=${second + 1}`)]).toEqual([1, 0]);
    expect([await count(`created_before=${second - 1}`), await count(`created_before=${second + 1}`)]).toEqual([0, 1]);
  });
}

function testDeviceLists() {
  test("a device is listed once it has asked, with the deployment's time and then its own", async () => {
    const device = await joinDevice(server);
    const id = await deploy([device]);
    const { created } = await get(`${D1}/deployments/${id}`);
    const readRecord = async () => {
      const [{ image, ...record }] = await listRecords(id);
      return record;
    };
    expect(await listRecords(id)).toEqual([]);
    await device.poll();
    const common = { id: device.id, created, log: false };
    expect(await readRecord()).toEqual({ ...common, status: 'pending' });
    await device.report(id, 'downloading');
    const { started, ...rest } = await readRecord();
    expect([started, rest]).toEqual([TIME, { ...common, status: 'downloading' }]);
    await letTimePass();
    await device.report(id, 'failure');
    expect(await readRecord()).toEqual({ ...common, status: 'failure', started, finished: TIME });

    const readLog = () => call('GET', `${D1}/deployments/${id}/devices/${device.id}/log`);
    expect((await readLog()).status).toBe(404);
    await device.sendLog(id, 'no room');
    expect(await readRecord()).toMatchObject({ log: true });
    expect((await readLog()).body).toMatch(/ error: no room\n$/);
  });

  test('the list is ordered by status and then by id, and is filtered by status', async () => {
    const devices = await joinDevices(10);
    const [failure, aborted, installing, pending, success, second, noartifact, installed, decommissioned] = devices;
    const id = await deploy(devices);
    for (const [status, device] of Object.entries({ failure, installing, success })) await advance(device, status);
    await advance(second, 'success');
    await pending.poll();
    await noartifact.poll({ deviceType: 'nuc' });
    await installed.poll({ artifactName: 'app-1' });
    await abortDevice(aborted);
    await server.decommission(decommissioned.id);

    const good = [success, second].sort((a, b) => (a.id < b.id ? -1 : 1));
    const [early, active, late] = [
      [failure, aborted],
      [installing, pending],
      [...good, noartifact, installed, decommissioned],
    ];
    expect(ids(await listRecords(id))).toEqual(ids([...early, ...active, ...late]));
    const expected = { active, finished: [...early, ...late], failure, noartifact, aborted, decommissioned, pending };
    for (const [status, wanted] of Object.entries(expected)) {
      expect(ids(await listRecords(id, `status=${status}`)), status).toEqual(ids([wanted].flat()));
    }
    expect(readTotal(await call('GET', `${D1}/deployments/${id}/devices/list?status=finished&per_page=1`))).toBe(7);
    expect(await listRecords(id, 'status=noartifact')).toMatchObject([{ started: TIME, finished: TIME }]);
  });
}

function testAborting() {
  test('a deployment ends its active devices, and counts only those that have asked', async () => {
    const [done, busy, absent] = await joinDevices(3);
    const id = await deploy([done, busy, absent]);
    await advance(done, 'success');
    await advance(busy, 'downloading');
    expect(await abort(id)).toBe(204);
    expect(await readState(id)).toEqual({ status: 'finished', success: 1, aborted: 1 });
    expect(await get(`${D1}/deployments/${id}`)).toMatchObject({ finished: TIME, max_devices: 3, device_count: 2 });
    expect(await listStatuses(id)).toEqual(['aborted', 'success']);
    expect((await listRecords(id, 'status=aborted'))[0]).not.toHaveProperty('finished');
    expect(await busy.report(id, 'success')).toBe(409);
    expect((await absent.poll()).status).toBe(204);
    expect([await abort(id), await abort(randomUUID())]).toEqual([422, 422]);
  });

  test('a device ends its active deployment and the next one, whose counters stay wrong', async () => {
    const device = await joinDevice(server);
    const [active, next, last] = [await deploy([device]), await deploy([device]), await deploy([device])];
    await advance(device, 'downloading');
    await abortDevice(device);
    expect(await readState(active)).toEqual({ status: 'finished', aborted: 1 });
    expect(await listRecords(active)).toMatchObject([{ status: 'aborted', finished: TIME }]);
    expect(await device.report(active, 'installing')).toBe(409);
    expect(await readState(next)).toEqual({ status: 'pending', pending: 1 });
    const [record] = await listRecords(next);
    expect([record.status, record.started, record.finished]).toEqual(['aborted', TIME, undefined]);
    expect((await device.poll()).body.id).toBe(last);
  });

  test('a device that is idle ends one waiting deployment with each call', async () => {
    const device = await joinDevice(server);
    await abortDevice(device);
    const [first, second] = [await deploy([device]), await deploy([device])];
    await abortDevice(device);
    expect([await listStatuses(first), await listStatuses(second)]).toEqual([['aborted'], []]);
    await abortDevice(device);
    expect(await listStatuses(second)).toEqual(['aborted']);
    await abortDevice({ id: randomUUID() });
  });

  test('a deployment puts its wrong counters right', async () => {
    const [skipped, done] = await joinDevices(2);
    const id = await deploy([skipped, done]);
    await abortDevice(skipped);
    await advance(done, 'success');
    expect(await readState(id)).toEqual({ status: 'inprogress', success: 1, pending: 1 });
    await abort(id);
    expect(await readState(id)).toEqual({ status: 'finished', success: 1, aborted: 1 });
  });
}

function testLeaving() {
  test('decommissioned before it asked, it stays pending, and only its oldest deployment lists it', async () => {
    const [gone, done] = await joinDevices(2);
    const [first, second] = [await deploy([gone, done]), await deploy([gone])];
    await advance(done, 'success');
    await server.decommission(gone.id);
    expect(await readState(first)).toEqual({ status: 'inprogress', success: 1, pending: 1 });
    expect(await listStatuses(first)).toEqual(['success', 'decommissioned']);
    expect([await readState(second), await listStatuses(second)]).toEqual([{ status: 'pending', pending: 1 }, []]);
    expect(await findIds(among([gone, done]))).toEqual([done.id]);
    expect((await gone.poll()).status).toBe(401);
  });

  test('decommissioned after it asked, it is counted, and the deployment can be pending again', async () => {
    const [gone, other] = await joinDevices(2);
    const [id, next] = [await deploy([gone, other]), await deploy([gone])];
    await advance(gone, 'downloading');
    await server.decommission(gone.id);
    expect(await readState(id)).toEqual({ status: 'pending', decommissioned: 1, pending: 1 });
    expect(await listRecords(id)).toMatchObject([{ status: 'decommissioned', finished: TIME }]);
    expect(await readState(next)).toEqual({ status: 'pending', pending: 1 });
    expect(await listStatuses(next)).toEqual(['decommissioned']);
    await advance(other, 'success');
    expect(await readState(id)).toEqual({ status: 'finished', decommissioned: 1, success: 1 });
  });

  test('rejected, it stays in inventory, and its deployment stays as it was', async () => {
    const [idle, busy] = [await joinDevice(server, { os: 'debian' }), await joinDevice(server)];
    const id = await deploy([idle, busy]);
    await advance(busy, 'downloading');
    for (const device of [idle, busy]) await server.reject(device.id);
    expect([(await idle.poll()).status, await busy.report(id, 'success')]).toEqual([401, 401]);
    expect(await readState(id)).toEqual({ status: 'inprogress', pending: 1, downloading: 1 });
    expect(await listStatuses(id)).toEqual(['downloading']);
    const { attributes } = await readInventory(idle);
    expect(attributes).toContainEqual({ scope: 'identity', name: 'status', value: 'rejected' });
    expect(attributes).toContainEqual({ scope: 'inventory', name: 'os', value: 'debian' });
    expect(await findIds(among([idle]), filter('identity', 'status', '$eq', 'accepted'))).toEqual([]);
  });
}

function testInventory() {
  // The double has no check_in_time, which the real server adds in its own time.
  const listNames = ({ attributes }) =>
    attributes
      .filter(({ name }) => name !== 'check_in_time')
      .map(({ scope, name }) => `${scope}/${name}`)
      .sort();

  test('a projection gives what it names, and updated_ts as well', async () => {
    const device = await joinDevice(server, { 'rootfs-image.app.version': '1', os: 'debian' });
    const projected = await readInventory(device, [
      { scope: 'inventory', attribute: 'rootfs-image.app.version' },
      { scope: 'inventory', attribute: 'absent' },
      { scope: 'identity', attribute: 'status' },
      { scope: 'identity', attribute: 'id' },
    ]);
    expect(projected.updated_ts).toEqual(TIME);
    expect(listNames(projected)).toEqual([
      'identity/status',
      'inventory/rootfs-image.app.version',
      'system/updated_ts',
    ]);
    expect(listNames(await readInventory(device))).toEqual([
      ...['identity/serial', 'identity/status', 'inventory/os', 'inventory/rootfs-image.app.version'],
      ...['system/created_ts', 'system/updated_ts'],
    ]);
  });

  test('a device that has never reported has no updated_ts', async () => {
    const device = await joinDevice(server);
    expect(await readInventory(device, [{ scope: 'inventory', attribute: 'os' }])).toEqual({ id: device.id });
  });

  // On a later day (UTC), the first report moves it even with the same values.
  test('updated_ts moves with new values, and with nothing else', { retry: 1 }, async () => {
    const device = await joinDevice(server, { os: 'debian', list: ['a', 'b'], cores: 4 });
    const changes = {
      sameValues: () => device.sendInventory({ cores: 4, os: 'debian', list: ['a', 'b'] }),
      samePatch: () => device.sendInventory({ os: 'debian' }, 'PATCH'),
      fewerValues: () => device.sendInventory({ os: 'debian' }),
      newValue: () => device.sendInventory({ os: 'yocto' }),
      group: () => server.setGroup(device.id, 'moved'),
      tags: () => server.setTags(device.id, { site: 'a' }),
      deployment: () => deploy([device]).then(() => advance(device, 'success')),
      rejection: () => server.reject(device.id),
    };
    const moved = [];
    for (const [name, change] of Object.entries(changes)) {
      const before = (await readInventory(device)).updated_ts;
      await letTimePass();
      await change();
      if ((await readInventory(device)).updated_ts !== before) moved.push(name);
    }
    expect(moved).toEqual(['fewerValues', 'newValue']);
  });

  test('a search by ids leaves out unknown ones, pages in order, and counts all', async () => {
    const devices = await joinDevices(3);
    const filters = [among([...devices, devices[0], { id: 'unknown' }])];
    const sort = [{ scope: 'identity', attribute: 'id', order: 'asc' }];
    for (const [index, id] of [...ids(devices).sort(), undefined].entries()) {
      const reply = await search({ filters, sort, per_page: 1, page: index + 1 });
      expect([ids(reply.body), readTotal(reply)]).toEqual([id ? [id] : [], 3]);
    }
    expect(await findIds(among([]))).toEqual([]);
  });

  test('tags are a scope of their own', async () => {
    const [tagged, other] = [await joinDevice(server), await joinDevice(server, { ring: 'canary' })];
    await server.setTags(tagged.id, { ring: 'canary' });
    await tagged.sendInventory({ os: 'debian' });
    expect(await findIds(among([tagged, other]), filter('tags', 'ring', '$eq', 'canary'))).toEqual([tagged.id]);
    expect((await readInventory(tagged)).attributes).toContainEqual(
      expect.objectContaining({ scope: 'tags', name: 'ring', value: 'canary' }),
    );
  });

  test('filters compare by type, look into lists, and $nin matches a missing attribute', async () => {
    const devices = [];
    for (const cores of [4, '4', ['2', '4']]) devices.push(await joinDevice(server, { cores }));
    devices.push(await joinDevice(server));
    const [number, text, list, missing] = ids(devices);
    const find = (...terms) => findIds(among(devices), filter(...terms));
    expect(await find('inventory', 'cores', '$eq', 4)).toEqual([number]);
    expect(await find('inventory', 'cores', '$eq', '4')).toEqual([text, list].sort());
    expect(await find('inventory', 'cores', '$in', ['4'])).toEqual([text, list].sort());
    expect(await find('inventory', 'cores', '$nin', ['4'])).toEqual([number, missing].sort());
    expect(await find('tags', 'cores', '$in', ['4'])).toEqual([]);
    expect(await find('tags', 'cores', '$nin', ['4'])).toHaveLength(4);
    expect((await search({ filters: [filter('inventory', 'cores', '$ne', '4')] })).status).toBe(400);
  });

  test('a group exists while it has a device, of any status', async () => {
    const device = await joinDevice(server);
    for (const group of ['before', 'after']) await server.setGroup(device.id, group);
    await server.reject(device.id);
    expect(await findIds(filter('system', 'group', '$eq', 'after'))).toEqual([device.id]);
    expect(await get(`${I1}/groups`)).toContain('after');
    expect(await get(`${I1}/groups`)).not.toContain('before');
    expect(await get(`${I1}/groups?status=accepted`)).not.toContain('after');
  });

  test('the list of attributes has counts, the commonest first, and ends at 500', async () => {
    const devices = await joinDevices(6);
    for (const device of devices.slice(0, 2)) await device.sendInventory({ 'a.b': '1' });
    await server.setTags(devices[0].id, { 'a.b': '1' });
    const attributes = await get(`${I2}/filters/attributes`);
    expect(attributes.filter(({ name }) => name === 'a.b')).toEqual([
      { scope: 'inventory', name: 'a.b', count: 2 },
      { scope: 'tags', name: 'a.b', count: 1 },
    ]);
    expect(attributes).toContainEqual({ scope: 'identity', name: 'status', count: attributes[0].count });
    for (const { id, sendInventory } of devices) {
      await sendInventory(Object.fromEntries(Array.from({ length: 100 }, (_, index) => [`${id}-${index}`, '1'])));
    }
    expect(await get(`${I2}/filters/attributes`)).toHaveLength(500);
    for (const { id } of devices) await server.decommission(id);
  });
}

function testReleases() {
  test('one is found by its exact name, with what its artifacts say', async () => {
    const [provides, depends] = [{ 'rootfs-image.shop.version': '2' }, { 'rootfs-image.shop.version': '1' }];
    const metaData = { images: ['web'], version: '2' };
    const { id, bytes } = await upload({ name: 'exact 1+a', provides, depends, metaData, signed: true });
    const release = await get(`${D2}/deployments/releases/${encodeURIComponent('exact 1+a')}`);
    expect(release).toMatchObject({ name: 'exact 1+a', artifacts_count: 1 });
    const [artifact] = release.artifacts;
    expect(artifact).toMatchObject({ id, size: bytes.length, signed: true, device_types_compatible: ['pi'] });
    expect(artifact.artifact_provides).toEqual({ ...provides, artifact_name: 'exact 1+a' });
    expect(artifact.artifact_depends).toEqual({ ...depends, device_type: ['pi'] });
    expect(artifact.clears_artifact_provides).toEqual(['rootfs-image.shop.*']);
    expect(artifact.updates[0].metadata).toEqual(metaData);
    expect(artifact.updates[0].meta_data).toContainEqual({ Key: 'version', Value: '2' });
    expect((await call('GET', `${D2}/deployments/releases/exact`)).status).toBe(404);
  });

  test('the list matches a part of the name, literally and in any case, and has whole artifacts', async () => {
    for (const name of ['my-part-1.1', 'Part-1.0', 'part-1x0']) {
      await upload({ name, provides: { version: name }, depends: { base: '0' }, metaData: { name } });
    }
    const reply = await call('GET', `${D2}/deployments/releases?name=part-1.`);
    expect([reply.body.map(({ name }) => name), readTotal(reply)]).toEqual([['Part-1.0', 'my-part-1.1'], 2]);
    expect(reply.body[0].artifacts).toEqual((await get(`${D2}/deployments/releases/Part-1.0`)).artifacts);
    expect(reply.body[0].artifacts).toMatchObject([{ signed: false, updates: [{ metadata: { name: 'Part-1.0' } }] }]);
    expect(await get(`${D2}/deployments/releases?name=nothing`)).toEqual([]);
  });

  test('a download link takes no token, and serves ranges', async () => {
    const { id, bytes } = await upload({ name: randomUUID() });
    const { uri } = await get(`${D1}/artifacts/${id}/download`);
    const download = async (headers) => {
      const reply = await fetch(uri, { headers });
      return [reply.status, reply.headers.get('content-range'), Buffer.from(await reply.arrayBuffer())];
    };
    const size = bytes.length;
    const rest = [206, `bytes 100-${size - 1}/${size}`, bytes.subarray(100)];
    expect(await download()).toEqual([200, null, bytes]);
    expect(await download({ range: 'bytes=100-' })).toEqual(rest);
    expect(await download({ range: `bytes=100-${2 * size}` })).toEqual(rest);
    expect(await download({ range: 'bytes=10-19' })).toEqual([206, `bytes 10-19/${size}`, bytes.subarray(10, 20)]);
    expect((await download({ range: `bytes=${size}-` }))[0]).toBe(416);
    expect((await download({ authorization: `Bearer ${server.token}` }))[0]).toBe(400);
  });
}
