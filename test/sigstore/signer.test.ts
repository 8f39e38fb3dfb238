import { join } from 'node:path';
import { inspect } from 'node:util';
import { afterAll, beforeEach, expect, onTestFinished, test } from 'vitest';
import { hasKeylessIdentity, prepareKeylessSigning } from '../../src/sigstore/signer.ts';
import { testContext } from '../support/context.ts';
import { scratchFolder } from '../support/scratch.ts';
import { ACTIONS_ISSUER, actionsToken, startSigstore } from '../support/sigstore.ts';

const sigstore = await startSigstore();
afterAll(sigstore.stop);
beforeEach(() => void sigstore.requests.splice(0));

const job = { repository: 'acme/shop', workflow: 'acme/shop/.github/workflows/ship.yml@refs/tags/v1' };
const path = join(scratchFolder({ file: 'content' }), 'file');
const services = () => sigstore.requests.map(({ service }) => service);
const tokensSent = () =>
  sigstore.requests
    .filter(({ service }) => service === 'fulcio')
    .map(({ body }) => JSON.parse(body).credentials.oidcIdentityToken);

test('signs each file with a fresh token for Sigstore, which it registers as a secret', async () => {
  const env = sigstore.envFor(job);
  const context = testContext(env);
  const signer = await prepareKeylessSigning(sigstore, context);
  expect(services()).toEqual(['token', 'issuers']);
  expect(await signer.sign(path)).toMatchObject({ mediaType: 'application/vnd.dev.sigstore.bundle.v0.3+json' });
  await signer.sign(path);
  const [first, second] = tokensSent();
  expect(first).not.toBe(second);
  expect(JSON.parse(Buffer.from(first.split('.')[1], 'base64url')).aud).toBe('sigstore');
  expect(context.secrets).toEqual(expect.arrayContaining([first, second, env.ACTIONS_ID_TOKEN_REQUEST_TOKEN]));
});

test('takes SIGSTORE_ID_TOKEN outside GitHub Actions', async () => {
  const token = actionsToken(job);
  await (await prepareKeylessSigning(sigstore, testContext({ SIGSTORE_ID_TOKEN: `${token}\n` }))).sign(path);
  expect(tokensSent()).toEqual([token]);
});

test('tells whether a job has an identity', () => {
  const environments = [sigstore.envFor(job), { SIGSTORE_ID_TOKEN: 't' }, { ACTIONS_ID_TOKEN_REQUEST_URL: 'u' }, {}];
  expect(environments.map(hasKeylessIdentity)).toEqual([true, true, false, false]);
});

test.each([
  ['no identity', {}, {}, /has none.*id-token: write/],
  ['a refused request', { ...sigstore.envFor(job), ACTIONS_ID_TOKEN_REQUEST_TOKEN: 'hunter2' }, {}, /answered 401/],
  ['a malformed token', { SIGSTORE_ID_TOKEN: 'hunter2' }, {}, /not a JWT/],
  ['an expired token', { SIGSTORE_ID_TOKEN: actionsToken({ ...job, exp: 1 }) }, {}, /expired/],
  ['a bad URL', sigstore.envFor(job), { rekorUrl: 'rekor' }, /Rekor URL cannot be "rekor"/],
  ['a URL with credentials', sigstore.envFor(job), { fulcioUrl: 'http://me:hunter2@127.0.0.1' }, /Fulcio URL/],
  [
    'Enterprise Server with the public Fulcio',
    { ...sigstore.envFor(job), GITHUB_SERVER_URL: 'https://git.example.com' },
    { fulcioUrl: undefined },
    /Enterprise Server \(git.example.com\)/,
  ],
  [
    'a tenant of ghe.com with the public Fulcio',
    { ...sigstore.envFor(job), GITHUB_SERVER_URL: 'https://acme.ghe.com' },
    { fulcioUrl: undefined },
    /data residency \(acme.ghe.com\)/,
  ],
])('fails before the build with %s', async (_, env, options, message) => {
  const error = await prepareKeylessSigning({ ...sigstore, ...options }, testContext(env)).catch((each) => each);
  expect(error.code).toBe('SIGNING_FAILED');
  expect(`${error.message} ${error.hint}`).toMatch(message);
  expect(inspect(error)).not.toContain('hunter2');
});

test('tries a busy service again', async () => {
  const signer = await prepareKeylessSigning(sigstore, testContext(sigstore.envFor(job)));
  for (const service of ['token', 'fulcio', 'rekor']) sigstore.failNext(service, 503);
  await signer.sign(path);
  expect(services()).toEqual(['token', 'issuers', 'token', 'token', 'fulcio', 'fulcio', 'rekor', 'rekor']);
});

test.each(['Fulcio', 'Rekor'])('reports a refusal by %s without the token', async (service) => {
  const signer = await prepareKeylessSigning(sigstore, testContext(sigstore.envFor(job)));
  sigstore.failNext(service.toLowerCase(), 400);
  const error = await signer.sign(path).catch((each) => each);
  expect(error).toMatchObject({ code: 'SIGNING_FAILED', message: expect.stringMatching(`${service}.*400.*refused`) });
  expect(inspect(error)).not.toContain(tokensSent()[0]);
});

test('fails before the build for an issuer that Fulcio does not list', async () => {
  const strict = await startSigstore({ issuers: [ACTIONS_ISSUER, `${ACTIONS_ISSUER}/*`] });
  onTestFinished(strict.stop);
  const prepare = (iss) => prepareKeylessSigning(strict, testContext(strict.envFor({ ...job, iss })));
  await prepare(ACTIONS_ISSUER);
  await prepare(`${ACTIONS_ISSUER}/acme`);
  const other = 'https://gitlab.example.com';
  await expect(prepare(other)).rejects.toMatchObject({
    code: 'SIGNING_FAILED',
    message: expect.stringContaining(other),
  });
  // A Fulcio that does not say is given the benefit of the doubt.
  strict.failNext('issuers', 404);
  await prepare(other);
});
