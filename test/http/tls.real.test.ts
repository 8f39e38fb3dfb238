import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { HttpClient } from '../../src/http/client.ts';
import { deltaship } from '../support/application.ts';
import { testContext } from '../support/context.ts';
import { createFleet } from '../support/fleet.ts';
import { startTlsGateway } from '../support/tls-gateway.ts';
import { startServer } from './server.ts';

test('NODE_EXTRA_CA_CERTS and --ca-cert both hold', async () => {
  const { server, env } = await createFleet();
  const gateways = [await startTlsGateway(server.url), await startTlsGateway(server.url)];
  for (const { host } of gateways) {
    const args = ['releases', '--mender-host', host, '--ca-cert', gateways[0].certificate];
    const outcome = await deltaship(args, { env: { ...env, NODE_EXTRA_CA_CERTS: gateways[1].certificate } });
    expect(outcome).toMatchObject({ status: 0 });
  }
});

test('a Mender host with no scheme that speaks HTTP is named as such, at once', async () => {
  const { server, cli } = await createFleet();
  const { host } = new URL(server.url);
  const { status, stderr } = await cli('releases', '--mender-host', host);
  expect(status).toBe(1);
  expect(stderr).toContain(`${host} speaks plain HTTP`);
  expect(stderr).toContain(`http://${host}`);
  expect(stderr).not.toMatch(/SSL|--ca-cert|Trying again/);
});

test('a redirect from HTTPS to HTTP is named, and neither followed nor tried again', async () => {
  const storage = await startServer((_, response) => response.end());
  const server = await startServer((_, response) =>
    response.writeHead(307, { location: `${storage.url}?sig=MARKER` }).end(),
  );
  const { host, certificate } = await startTlsGateway(server.url);
  const http = new HttpClient(testContext(), { ca: readFileSync(certificate, 'utf8') });
  await expect(http.send({ url: new URL(`https://${host}/blob`) })).rejects.toThrow(
    `https://${host}/blob redirects from HTTPS to plain HTTP at ${storage.url.origin}, which is not followed.`,
  );
  expect([server.requests.length, storage.requests.length]).toEqual([1, 0]);
});

test('redirects that do not end are named', async () => {
  const { url, requests } = await startServer((_, response) => response.writeHead(302, { location: '/file' }).end());
  await expect(new HttpClient(testContext()).send({ url })).rejects.toThrow('redirects more than 10 times');
  expect(requests).toHaveLength(11);
});

test('a certificate for another name is not blamed on its authority', async () => {
  const { url } = await startServer((_, response) => response.end());
  const { host, certificate } = await startTlsGateway(url, 'DNS:other.test');
  const http = new HttpClient(testContext(), { ca: readFileSync(certificate, 'utf8') });
  await expect(http.send({ url: new URL(`https://${host}`) })).rejects.toMatchObject({
    hint: 'Call the server by a name that its certificate has.',
  });
});
