// Stands in for Traefik in front of the real services: it routes, and asks useradm or deviceauth about each token.
import { request as httpRequest } from 'node:http';

const SERVICE_BY_AREA = {
  authentication: 'deviceauth',
  devauth: 'deviceauth',
  deployments: 'deployments',
  inventory: 'inventory',
  useradm: 'useradm',
};

/** Creates the gateway's request listener. `addresses` holds each service's `host:port`, and the storage's as `s3`. */
export function createGateway(addresses) {
  async function route(request, response) {
    if (request.url.startsWith('/mender/')) {
      // S3 refuses a presigned link that also carries a token.
      return request.headers.authorization ? response.writeHead(400).end() : forward(request, response, addresses.s3);
    }
    const [, side, area] = /^\/api\/(management|devices)\/v\w+\/(\w+)/.exec(request.url) ?? [];
    const address = addresses[SERVICE_BY_AREA[area]];
    if (!address) return response.writeHead(404).end('404 page not found');
    if (area !== 'authentication' && !request.url.endsWith('/useradm/auth/login')) {
      const verdict = await verifyToken(request, side, addresses);
      const body = await verdict.text();
      if (!verdict.ok) return response.writeHead(verdict.status, { 'content-type': 'application/json' }).end(body);
    }
    forward(request, response, address);
  }
  return (request, response) => route(request, response).catch(() => response.destroy());
}

function verifyToken({ method, url, headers }, side, { useradm, deviceauth }) {
  const verifier =
    side === 'management'
      ? `http://${useradm}/api/internal/v1/useradm/auth/verify`
      : `http://${deviceauth}/api/internal/v1/devauth/tokens/verify`;
  const authorization = headers.authorization ?? '';
  return fetch(verifier, { headers: { authorization, 'x-forwarded-uri': url, 'x-forwarded-method': method } });
}

function forward(request, response, address) {
  const upstream = httpRequest(`http://${address}${request.url}`, { method: request.method, headers: request.headers });
  upstream.on('response', (reply) => reply.pipe(response.writeHead(reply.statusCode, reply.headers)));
  upstream.on('error', () => (response.headersSent ? response.end() : response.writeHead(502).end('Bad Gateway')));
  request.on('error', () => upstream.destroy()).pipe(upstream);
}
