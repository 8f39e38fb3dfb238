import { generateKeyPairSync, randomUUID, sign } from 'node:crypto';
import { createCaller, listAttributes, requireOk } from './http-api.ts';

const DEPLOYMENTS = 'devices/v1/deployments/device/deployments';
const ATTRIBUTES = 'devices/v1/inventory/device/attributes';

/**
 * Makes a device with an Ed25519 key join the double or the real server, and has it accepted. The device does only
 * what the test tells it to, over the device API. It reports `inventory` at once, if that is given.
 */
export async function joinDevice(server, inventory) {
  const { publicKey, privateKey } = generateKeyPairSync('ed25519');
  const identity = { serial: randomUUID() };
  const request = { id_data: JSON.stringify(identity), pubkey: publicKey.export({ type: 'spki', format: 'pem' }) };
  const headers = {
    'x-men-signature': sign(null, Buffer.from(JSON.stringify(request)), privateKey).toString('base64'),
  };
  const authenticate = () =>
    createCaller(server.url)('POST', 'devices/v1/authentication/auth_requests', request, headers);
  await authenticate();
  const id = await server.accept(identity);
  const call = createCaller(server.url, requireOk(await authenticate()));

  const device = {
    id,
    identity,
    /** Replaces the device's inventory, or with the method `PATCH` adds to it. */
    sendInventory: async (values, method = 'PUT') => requireOk(await call(method, ATTRIBUTES, listAttributes(values))),
    /** Asks for the next deployment, and gives the reply. */
    poll({ artifactName = 'factory', deviceType = 'pi' } = {}) {
      const query = new URLSearchParams({ artifact_name: artifactName, device_type: deviceType });
      return call('GET', `${DEPLOYMENTS}/next?${query}`);
    },
    /** Reports a status, and gives the HTTP status of the reply. */
    report: async (deployment, status) => (await call('PUT', `${DEPLOYMENTS}/${deployment}/status`, { status })).status,
    async sendLog(deployment, message) {
      const messages = [{ timestamp: new Date().toISOString(), level: 'error', message }];
      requireOk(await call('PUT', `${DEPLOYMENTS}/${deployment}/log`, { messages }));
    },
  };
  if (inventory) await device.sendInventory(inventory);
  return device;
}
