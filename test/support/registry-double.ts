import { randomUUID } from 'node:crypto';
import { createServer } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { addImage, addIndex, digestOfBytes } from './images.ts';

/** Serves `handle` on a free loopback port, and lists what was asked. */
export async function serve(handle, tls) {
  const requests = [];
  const listener = async (incoming, response) => {
    const url = new URL(incoming.url, 'http://127.0.0.1');
    const body = Buffer.concat(await incoming.toArray()).toString();
    const { method, headers } = incoming;
    const request = { method, path: url.pathname, query: url.searchParams, headers, body };
    requests.push(request);
    await handle(request, response);
  };
  const server = tls ? createTlsServer(tls, listener) : createServer(listener);
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    host: `127.0.0.1:${server.address().port}`,
    requests,
    stop: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
}

function refuse(response, status, code, headers = {}) {
  response.writeHead(status, headers).end(JSON.stringify({ errors: [{ code, message: code.toLowerCase() }] }));
}

/**
 * A registry in this process. `auth` is `{ scheme: 'basic' | 'bearer', username, password, identityToken, expiresIn }`;
 * a bearer registry with no `username` gives tokens to anyone. Set `intercept(request, response)` to stage a fault:
 * the request goes no further if it gives a truthy value.
 */
export async function startRegistryDouble({ auth, tls } = {}) {
  const blobs = new Map();
  const tags = new Map();
  const tokens = new Map();
  const basic = auth?.username && `Basic ${btoa(`${auth.username}:${auth.password}`)}`;

  function issueToken({ method, query, headers, body }, response) {
    const form = method === 'POST' ? new URLSearchParams(body) : query;
    const known =
      method === 'POST' ? form.get('refresh_token') === auth.identityToken : headers.authorization === basic;
    if (!known || form.get('service') !== 'double') return refuse(response, 401, 'UNAUTHORIZED');
    const token = randomUUID();
    tokens.set(`Bearer ${token}`, form.get('scope'));
    response.end(JSON.stringify({ [method === 'POST' ? 'access_token' : 'token']: token, expires_in: auth.expiresIn }));
  }

  function challengeFor({ headers }, repository) {
    if (!auth) return undefined;
    if (auth.scheme === 'basic') return headers.authorization === basic ? undefined : 'Basic realm="double"';
    if (tokens.get(headers.authorization)?.startsWith(`repository:${repository}:pull`)) return undefined;
    return `Bearer realm="${tls ? 'https' : 'http'}://${headers.host}/token",service="double"`;
  }

  const server = await serve(async (request, response) => {
    if (await registry.intercept?.(request, response)) return;
    if (request.path === '/token') return issueToken(request, response);
    const [, repository, kind, name] = /^\/v2\/(.+)\/(manifests|blobs)\/([^/]+)$/.exec(request.path) ?? [];
    const challenge = challengeFor(request, repository);
    if (challenge) return refuse(response, 401, 'UNAUTHORIZED', { 'www-authenticate': challenge });
    if (request.path === '/v2/') return response.end('{}');
    const digest = tags.get(`${repository}:${name}`) ?? name;
    const bytes = blobs.get(digest);
    if (!bytes) return refuse(response, 404, kind === 'blobs' ? 'BLOB_UNKNOWN' : 'MANIFEST_UNKNOWN');
    if (kind === 'manifests') {
      const type = /"mediaType":"([^"]+)"/.exec(bytes)?.[1] ?? 'application/json';
      return response.writeHead(200, { 'content-type': type, 'docker-content-digest': digest }).end(bytes);
    }
    const start = Number(/^bytes=(\d+)-$/.exec(request.headers.range)?.[1] ?? 0);
    if (start > 0) response.writeHead(206, { 'content-range': `bytes ${start}-${bytes.length - 1}/${bytes.length}` });
    response.end(bytes.subarray(start));
  }, tls);

  const registry = {
    /** `host`, `stop()`, and `requests`: each has `method`, `path`, `query`, `headers` and `body`. */
    ...server,
    /** Manifests and blobs by digest. */
    blobs,
    /** Digests by `repository:tag`. */
    tags,
    /** Clear this to revoke every token. */
    tokens,
    intercept: undefined,
    /** Serves an image, or an index if given a list of them, as `repository:tag`. Gives the digest. */
    add(name, image) {
      const entries = [image].flat().map((one) => addImage(blobs, one));
      const { digest } = Array.isArray(image) ? addIndex(blobs, entries) : entries[0];
      tags.set(name, digest);
      return digest;
    },
    /** Serves any bytes as a manifest. */
    addManifest(name, bytes) {
      blobs.set(digestOfBytes(bytes), bytes);
      tags.set(name, digestOfBytes(bytes));
    },
    /** Removes a tag, and its manifest unless another tag names that. */
    remove(name) {
      const digest = tags.get(name);
      tags.delete(name);
      if (![...tags.values()].includes(digest)) blobs.delete(digest);
    },
  };
  return registry;
}
