import { expect, onTestFinished, test } from 'vitest';
import { json } from '../../support/images.ts';
import { serve, startRegistryDouble } from '../../support/registry-double.ts';
import { expectFailure, expectImage, sampleImage, startJob } from '../job.ts';

const image = sampleImage();
const user = { username: 'ci', password: 'MARKER' };
const jobWith = (host, login) =>
  startJob({ env: { DOCKER_CONFIG_JSON: JSON.stringify({ auths: { [host]: login } }) } });

async function startRegistry(auth) {
  const registry = await startRegistryDouble({ auth });
  onTestFinished(registry.stop);
  for (const name of ['a/web:1', 'b/web:1']) registry.add(name, image);
  return registry;
}

async function startService(handle) {
  const service = await serve(handle);
  onTestFinished(service.stop);
  return { ...service, challenge: { 'www-authenticate': `Bearer realm="http://${service.host}/token"` } };
}

test.each([
  ['is open', (response) => response.end('{}')],
  ['is missing', (response) => response.writeHead(404).end()],
  ['asks for a password', (response) => response.writeHead(401, { 'www-authenticate': 'Basic realm="x"' }).end()],
])("goes to each repository's token service on another host when /v2/ %s", async (_, answerPing) => {
  const registry = await startRegistry();
  const services = {};
  for (const token of ['a', 'b']) services[token] = await startService((_, response) => response.end(json({ token })));
  registry.intercept = ({ path, headers }, response) => {
    const team = path.split('/')[2];
    if (!team) return answerPing(response);
    return headers.authorization !== `Bearer ${team}` && response.writeHead(401, services[team].challenge).end();
  };
  const job = jobWith(registry.host, user);
  for (const [team, { requests }] of Object.entries(services)) {
    await expectImage(await job.pull(`${registry.host}/${team}/web:1`), image);
    expect(requests.map(({ headers }) => headers.authorization)).toEqual([`Basic ${btoa('ci:MARKER')}`]);
  }
});

test.each(['/v2/', '/manifests/1'])(
  'tells a host that %s redirects to nothing, whatever it asks for',
  async (moved) => {
    const registry = await startRegistry();
    const stranger = await startService((_, response) => response.writeHead(401, stranger.challenge).end());
    registry.intercept = ({ path }, response) =>
      path.endsWith(moved) && response.writeHead(307, { location: `http://${stranger.host}/moved` }).end();
    await Promise.allSettled([jobWith(registry.host, user).pull(`${registry.host}/a/web:1`)]);
    expect(stranger.requests.map(({ path, headers }) => [path, headers.authorization])).toEqual([
      ['/moved', undefined],
    ]);
  },
);

test.each([
  [404, user, { ...user, identitytoken: 'refresh' }],
  [405, user, { ...user, identitytoken: 'refresh' }],
  [400, user, { ...user, identitytoken: 'refresh' }],
  [404, user, { auth: btoa('ci:'), identitytoken: 'MARKER' }],
  [404, { ...user, username: '<token>' }, { identitytoken: 'MARKER' }],
])('asks by GET when POST is answered with %i, for %j', async (status, demanded, login) => {
  const registry = await startRegistry({ scheme: 'bearer', ...demanded });
  registry.intercept = ({ method }, response) => method === 'POST' && response.writeHead(status).end();
  const job = jobWith(registry.host, login);
  await expectImage(await job.pull(`${registry.host}/a/web:1`), image);
  expect(job.warnings).toEqual([]);
  expect(job.secrets).toContain(btoa(`${demanded.username}:MARKER`));
});

test('blames a missing token service, and not the name of the image', async () => {
  const registry = await startRegistry({ scheme: 'bearer' });
  registry.intercept = ({ path }, response) => path === '/token' && response.writeHead(404).end();
  await expectFailure(startJob().pull(`${registry.host}/a/web:1`), 'REGISTRY_FAILED', 'The token service of');
});
