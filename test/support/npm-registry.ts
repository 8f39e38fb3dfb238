import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { faultList } from './mender/faults.ts';

/**
 * An npm registry for one package, on loopback, with the identity service of a GitHub job. `token` may create the
 * package. Trusted publishing works only once it exists. Faults are those of mender/faults.ts.
 */
export async function startNpmRegistry(name) {
  const [token, exchanged] = [randomBytes(20).toString('hex'), randomBytes(20).toString('hex')];
  const document = { name, versions: {}, 'dist-tags': {} };
  const exists = () => Object.keys(document.versions).length > 0;
  const faults = faultList();

  function answer({ method, path, headers }, body) {
    if (path === '/identity') return [200, { value: 'e30.e30.e30' }];
    if (path === `/-/npm/v1/oidc/token/exchange/package/${name}` && exists()) return [201, { token: exchanged }];
    if (method === 'GET' && path === `/${name}` && exists()) return [200, document];
    const isAllowed = [token, exchanged].some((each) => headers.authorization === `Bearer ${each}`);
    if (method !== 'PUT' || path !== `/${name}` || !isAllowed) return [404, { error: 'Not found' }];
    if (Object.keys(body.versions).some((version) => document.versions[version]))
      return [403, { error: 'You cannot publish over the previously published versions.' }];
    for (const key of ['versions', 'dist-tags']) Object.assign(document[key], body[key]);
    return [200, { success: true }];
  }

  const server = createServer(async (incoming, outgoing) => {
    const request = { method: incoming.method, path: new URL(incoming.url, url).pathname, headers: incoming.headers };
    const body = await json(incoming).catch(() => undefined);
    const fault = faults.take(request);
    const [status, reply] = fault?.kind === 'status' ? [fault.status, {}] : answer(request, body);
    if (fault?.kind === 'lost-reply') return outgoing.destroy();
    outgoing.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(reply));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;
  return {
    url,
    token,
    document,
    /** The variables of a job that may ask for its identity. */
    identity: {
      GITHUB_ACTIONS: 'true',
      ACTIONS_ID_TOKEN_REQUEST_URL: `${url}/identity`,
      ACTIONS_ID_TOKEN_REQUEST_TOKEN: 'request',
    },
    fail: faults.add,
    stop: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
}
