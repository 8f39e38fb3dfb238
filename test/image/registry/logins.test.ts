import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { testContext } from '../../support/context.ts';
import { startRegistryDouble } from '../../support/registry-double.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { expectFailure, expectImage, findCredentials, sampleImage, startJob } from '../job.ts';

const image = sampleImage();
/** The text of a file with these logins, each a user whose password is their name. */
const config = (users) =>
  JSON.stringify({ auths: Object.fromEntries(users.map(([key, user]) => [key, { auth: btoa(`${user}:${user}`) }])) });
const podmanFolder = (text) => scratchFolder({ 'containers/auth.json': text });

/** A registry in which each of the namespaces `a` and `b` is open only to the user of that name. */
async function startRegistry(scheme = 'basic') {
  const registry = await startRegistryDouble();
  onTestFinished(registry.stop);
  for (const name of ['a/web:1', 'b/web:1']) registry.add(name, image);
  const challenge = scheme === 'basic' ? 'Basic realm="x"' : `Bearer realm="http://${registry.host}/token"`;
  registry.intercept = ({ path, headers }, response) => {
    const shown = headers.authorization?.split(' ')[1] ?? 'anonymous';
    if (path === '/token') return response.end(JSON.stringify({ token: shown }));
    const owner = path.split('/')[2];
    return shown !== btoa(`${owner}:${owner}`) && response.writeHead(401, { 'www-authenticate': challenge }).end();
  };
  return registry;
}

test.each(['basic', 'bearer'])('uses the login of each namespace in one job, with %s', async (scheme) => {
  const { host } = await startRegistry(scheme);
  const job = startJob({ env: { DOCKER_CONFIG_JSON: config(['a', 'b'].map((user) => [`${host}/${user}`, user])) } });
  for (const team of ['a', 'b']) await expectImage(await job.pull(`${host}/${team}/web:1`), image);
  expect(job.warnings).toEqual([]);
});

test.each([
  ['shop/web', 'web'],
  ['shop/webhooks', 'shop'],
  ['shop/a/b', 'shop'],
  ['shopping/web', 'all'],
  ['url/web', 'url'],
])('chooses for %s the login of %s', async (repository, user) => {
  const DOCKER_CONFIG_JSON = config([
    ['https://example.com/v2/', 'all'],
    ['example.com/shop/', 'shop'],
    ['example.com/shop/web', 'web'],
    ['https://example.com/url', 'url'],
  ]);
  const found = await findCredentials('example.com', testContext({ DOCKER_CONFIG_JSON }), repository);
  expect(atob(found.basic)).toBe(`${user}:${user}`);
});

test("takes another namespace's login last, and only where Docker would", async () => {
  const other = config([['example.com/other', 'other']]);
  const find = (env) => findCredentials('example.com', testContext(env));
  expect(await find({ DOCKER_CONFIG_JSON: other })).toMatchObject({ origin: 'DOCKER_CONFIG_JSON' });
  expect(await find({ XDG_RUNTIME_DIR: podmanFolder(other) })).toBeUndefined();
  const both = { DOCKER_CONFIG_JSON: other, DOCKER_AUTH_CONFIG: config([['example.com', 'all']]) };
  expect(await find(both)).toMatchObject({ origin: 'DOCKER_AUTH_CONFIG' });
});

test.each([
  ['XDG_RUNTIME_DIR', (text) => ({ XDG_RUNTIME_DIR: podmanFolder(text) })],
  ['XDG_CONFIG_HOME', (text) => ({ XDG_CONFIG_HOME: podmanFolder(text) })],
  ['HOME', (text) => ({ XDG_CONFIG_HOME: '', HOME: scratchFolder({ '.config/containers/auth.json': text }) })],
  ['REGISTRY_AUTH_FILE', (text) => ({ REGISTRY_AUTH_FILE: join(scratchFolder({ file: text }), 'file') })],
])("finds Podman's login by %s", async (_, place) => {
  const { host } = await startRegistry();
  await expectImage(await startJob({ env: place(config([[host, 'a']])) }).pull(`${host}/a/web:1`), image);
});

test.each(['basic', 'bearer'])("tries Podman's login when Docker's is refused, with %s", async (scheme) => {
  const { host } = await startRegistry(scheme);
  const env = { DOCKER_CONFIG_JSON: config([[host, 'old']]), XDG_RUNTIME_DIR: podmanFolder(config([[host, 'a']])) };
  const job = startJob({ env });
  await expectImage(await job.pull(`${host}/a/web:1`), image);
  await expectFailure(job.pull(`${host}/a/web:2`), 'IMAGE_NOT_FOUND');
  expect(job.warnings).toEqual([expect.stringMatching(/from DOCKER_CONFIG_JSON. Using those from .*auth\.json/)]);
  expect((await expectFailure(job.pull(`${host}/b/web:1`), 'REGISTRY_AUTH')).hint).toContain('DOCKER_CONFIG_JSON');
});

test("only warns of a broken file of Podman's", async () => {
  const { host } = await startRegistry();
  const job = startJob({
    env: { DOCKER_CONFIG_JSON: config([[host, 'a']]), XDG_RUNTIME_DIR: podmanFolder('{MARKER') },
  });
  await expectImage(await job.pull(`${host}/a/web:1`), image);
  expect(job.warnings).toEqual([expect.stringMatching(/auth\.json cannot be read: it is not JSON/)]);
});
