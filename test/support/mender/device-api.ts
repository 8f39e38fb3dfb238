import { createPublicKey, randomBytes, verify } from 'node:crypto';
import { found, inMinutes, Refusal } from './reply.ts';

const DEPLOYMENTS = '/api/devices/v1/deployments/device/deployments';
const ATTRIBUTES = '/api/devices/v1/inventory/device/attributes';

export const AUTH_ROUTE = 'POST /api/devices/v1/authentication/auth_requests';
/** Clients try these before the GET. The specification has neither. */
export const OLD_NEXT_ROUTE = `POST ${DEPLOYMENTS}/next`;
export const ENTERPRISE_NEXT_ROUTE = 'POST /api/devices/v2/deployments/device/deployments/next';

/** Handlers by route. A device that the server does not know is accepted into `acceptInto`, or else left pending. */
export function deviceApi(store, { linkTo, deviceTokens, acceptInto }) {
  const next = (device, { artifact_name, device_type }) => {
    const { deployment, artifact } = store.next(device.id, artifact_name, device_type) ?? {};
    if (!artifact) return { status: 204 };
    const source = { uri: linkTo(artifact), expire: inMinutes(24 * 60) };
    const { id, name, deviceTypes } = artifact;
    const json = {
      id: deployment.id,
      artifact: { id, artifact_name: name, device_types_compatible: deviceTypes, source },
    };
    return { status: 200, json };
  };
  const saveInventory = (device, kept, attributes) => {
    const inventory = { ...kept, ...Object.fromEntries(attributes.map(({ name, value }) => [name, value])) };
    if (Object.keys(inventory).length > 100) throw new Refusal(400, 'too many attributes');
    store.setInventory(device, inventory);
    return { status: 200 };
  };
  return {
    [AUTH_ROUTE]: ({ body, bytes, headers }) => {
      const key = createPublicKey(body.pubkey);
      const signature = Buffer.from(headers['x-men-signature'], 'base64');
      if (!verify(key.asymmetricKeyType === 'ed25519' ? null : 'sha256', bytes, key, signature)) {
        throw new Refusal(401, 'signature verification failed');
      }
      const identity = JSON.parse(body.id_data);
      const device =
        store.findDevice(identity) ??
        store.addDevice({ identity, group: acceptInto, status: acceptInto ? 'accepted' : 'pending' });
      if (device.status !== 'accepted') throw new Refusal(401, 'dev auth: unauthorized');
      const token = randomBytes(24).toString('hex');
      deviceTokens.set(token, device);
      return { status: 200, text: token, headers: { 'content-type': 'application/jwt' } };
    },

    [`PUT ${ATTRIBUTES}`]: ({ device, body }) => saveInventory(device, {}, body),
    [`PATCH ${ATTRIBUTES}`]: ({ device, body }) => saveInventory(device, device.inventory, body),

    [ENTERPRISE_NEXT_ROUTE]: () => found(undefined),
    [OLD_NEXT_ROUTE]: ({ device, body }) => next(device, body),
    [`GET ${DEPLOYMENTS}/next`]: ({ device, query }) => next(device, Object.fromEntries(query)),

    [`PUT ${DEPLOYMENTS}/{id}/status`]: ({ device, params, body }) => ({
      status: store.report(store.deployment(params.id), device.id, body.status) ? 204 : 409,
    }),

    [`PUT ${DEPLOYMENTS}/{id}/log`]: ({ device, params, body }) => {
      if (body.messages.length === 0) throw new Refusal(400, 'messages: cannot be blank');
      store.saveLog(store.deployment(params.id), device.id, body.messages);
      return { status: 204 };
    },
  };
}
