import { randomBytes } from 'node:crypto';
import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { inject, vi } from 'vitest';
import { scratchFolder } from '../scratch.ts';
import { createCaller, listAttributes, requireOk } from './http-api.ts';
import { startServices } from './real-services.ts';

const DEVICE_AUTH = 'management/v2/devauth/devices';
const INVENTORY = 'management/v1/inventory/devices';

/**
 * Starts the real open-source Mender server from `MENDER_SERVER_DIR`, on loopback and with an empty database.
 * Its methods are named as the double's are. Each resolves once the change has reached inventory.
 */
export async function startRealServer() {
  const programs = inject('menderServerDir');
  if (!programs)
    throw new Error('Set MENDER_SERVER_DIR and use `npm run test:server`. See test/support/mender/README.md.');
  const services = await startServices(resolve(programs), scratchFolder());
  const token = await createAccessToken(services).catch(async (error) => {
    await services.stop();
    throw error;
  });
  const call = createCaller(services.url, token);
  const send = async (...request) => requireOk(await call(...request));

  // The services tell each other of a change through workflows, a moment after they have answered.
  const waitFor = (path, isDone) =>
    vi.waitUntil(async () => isDone(await call('GET', path)), { timeout: 60_000, interval: 20 });

  async function setStatus({ id, identity_data: identity, auth_sets: [authSet] }, status) {
    await send('PUT', `${DEVICE_AUTH}/${id}/auth/${authSet.id}/status`, { status });
    await waitFor(`${INVENTORY}/${id}`, ({ body: { attributes = [] } }) => {
      const known = attributes.filter(({ scope }) => scope === 'identity').map(({ name, value }) => [name, value]);
      return isDeepStrictEqual(Object.fromEntries(known), { ...identity, status });
    });
  }

  return {
    url: services.url,
    /** A personal access token. */
    token,
    /** Accepts the device that has asked to join with this identity, and gives its id. */
    async accept(identity) {
      const pending = await send('GET', `${DEVICE_AUTH}?status=pending&per_page=500`);
      const device = pending.find((each) => isDeepStrictEqual(each.identity_data, identity));
      if (!device) throw new Error(`No device has asked to join as ${JSON.stringify(identity)}.`);
      await setStatus(device, 'accepted');
      return device.id;
    },
    reject: async (id) => setStatus(await send('GET', `${DEVICE_AUTH}/${id}`), 'rejected'),
    setGroup: (id, group) => send('PUT', `${INVENTORY}/${id}/group`, { group }),
    /** Replaces the device's tags. */
    setTags: (id, tags) => send('PUT', `${INVENTORY}/${id}/tags`, listAttributes(tags)),
    abortDevice: (id) => send('DELETE', `management/v1/deployments/deployments/devices/${id}`),
    async decommission(id) {
      await send('DELETE', `${DEVICE_AUTH}/${id}`);
      for (const devices of [INVENTORY, DEVICE_AUTH]) await waitFor(`${devices}/${id}`, ({ status }) => status === 404);
    },
    stop: services.stop,
  };
}

async function createAccessToken({ url, createUser }) {
  const [email, password] = ['admin@example.com', randomBytes(12).toString('hex')];
  await createUser(email, password);
  const basic = { authorization: `Basic ${btoa(`${email}:${password}`)}` };
  const session = requireOk(await createCaller(url)('POST', 'management/v1/useradm/auth/login', undefined, basic));
  const request = { name: 'tests', expires_in: 86_400 };
  return requireOk(await createCaller(url, session)('POST', 'management/v1/useradm/settings/tokens', request));
}
