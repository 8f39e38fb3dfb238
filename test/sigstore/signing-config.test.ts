import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { sha256 } from '../../src/io/hash.ts';
import { fetchServices, PUBLIC_SERVICES } from '../../src/sigstore/services.ts';
import { prepareKeylessSigning } from '../../src/sigstore/signer.ts';
import { BundleVerifier } from '../../src/sigstore/verifier.ts';
import { testContext } from '../support/context.ts';
import { scratchFolder } from '../support/scratch.ts';
import { startSigstore } from '../support/sigstore.ts';

const sigstore = await startSigstore();
afterAll(sigstore.stop);
beforeEach(() => void sigstore.requests.splice(0));

const job = { repository: 'acme/shop', workflow: 'acme/shop/.github/workflows/ship.yml@refs/tags/v1' };
const { fulcio, rekor, rekor2, tsa } = sigstore.services;
const closed = (service, fields) => ({ ...service, url: 'http://127.0.0.1:9', ...fields });
const [PAST, RECENT, FUTURE] = ['2019-01-01T00:00:00Z', '2024-01-01T00:00:00Z', '2999-01-01T00:00:00Z'];

/** Signs a file and its provenance. `verify` checks both, and `witnesses` are the services that the first went to. */
async function sign(options, env = {}) {
  const folder = scratchFolder({ file: 'content' });
  const [path, bundle, provenance] = ['file', 'bundle', 'provenance'].map((name) => join(folder, name));
  const signer = await prepareKeylessSigning(options, testContext({ ...sigstore.envFor(job), ...env }));
  writeFileSync(bundle, JSON.stringify(await signer.sign(path)));
  const witnesses = sigstore.requests.map(({ service }) => service).filter((name) => /rekor|tsa/.test(name));
  const build = { subjects: [{ digest: { sha256: sha256('content') } }], dependencies: [] };
  writeFileSync(provenance, JSON.stringify(await signer.signProvenance(build)));
  async function verify(trustedRoot = sigstore.trustedRoot) {
    const verifier = new BundleVerifier({ ...job, trustedRoot }, testContext());
    await verifier.verifySignature(path, bundle);
    await verifier.verifyProvenance(path, provenance);
  }
  return { bundle, witnesses, verify };
}

test.each([
  ['Rekor v1 and a timestamp', {}, ['tsa', 'rekor']],
  ['no timestamp authority', { tsaUrls: undefined }, ['rekor']],
  ['the highest version', { rekorTlogUrls: [{ ...rekor, validFor: { start: RECENT } }, rekor2] }, ['tsa', 'rekor2']],
  ['a version that is too new', { rekorTlogUrls: [closed(rekor, { majorApiVersion: 3 }), rekor] }, ['tsa', 'rekor']],
  [
    'a log that has not started',
    { rekorTlogUrls: [{ ...rekor2, validFor: { start: FUTURE } }, rekor] },
    ['tsa', 'rekor'],
  ],
  [
    'a log that has ended',
    { rekorTlogUrls: [{ ...rekor2, validFor: { start: PAST, end: RECENT } }, rekor] },
    ['tsa', 'rekor'],
  ],
  ['an older authority', { caUrls: [closed(fulcio, { validFor: { start: PAST } }), fulcio] }, ['tsa', 'rekor']],
])('follows a signing config with %s', async (_, fields, expected) => {
  const { witnesses, verify } = await sign({ signingConfig: sigstore.writeSigningConfig(fields) });
  expect(witnesses).toEqual(expected);
  await verify();
});

test('takes one service of each operator, if the config asks for all', async () => {
  const fields = { tsaUrls: [tsa, closed(tsa), { ...tsa, operator: 'other' }], tsaConfig: { selector: 'ALL' } };
  expect((await sign({ signingConfig: sigstore.writeSigningConfig(fields) })).witnesses).toEqual([
    'tsa',
    'tsa',
    'rekor',
  ]);
});

test.each([
  [{ rekorTlogUrls: [rekor2], tsaUrls: [] }, '0 timestamp authorities'],
  [
    { rekorTlogUrls: [rekor, rekor], rekorTlogConfig: { selector: 'EXACT', count: 2 } },
    '1 logs in use now, and needs 2',
  ],
  [{ caUrls: [{ ...fulcio, validFor: { start: FUTURE } }] }, '0 certificate authorities'],
  [{ caUrls: [{ ...fulcio, url: 'fulcio' }] }, 'Fulcio URL cannot be'],
  [{ mediaType: 'text/plain' }, 'mediaType'],
])('refuses a signing config before the build (%#)', async (fields, text) => {
  const options = { signingConfig: sigstore.writeSigningConfig(fields) };
  await expect(prepareKeylessSigning(options, testContext(sigstore.envFor(job)))).rejects.toMatchObject({
    code: 'SIGNING_FAILED',
    message: expect.stringContaining(text),
  });
});

test('a URL replaces its service in the config of DELTASHIP_SIGNING_CONFIG', async () => {
  const env = { DELTASHIP_SIGNING_CONFIG: sigstore.writeSigningConfig({ rekorTlogUrls: [rekor2] }) };
  expect((await sign({ rekorUrl: sigstore.rekorUrl }, env)).witnesses).toEqual(['tsa', 'rekor']);
});

test('a client trust config serves for both signing and verifying', async () => {
  const [trustedRoot, signingConfig] = [
    sigstore.trustedRoot,
    sigstore.writeSigningConfig({ rekorTlogUrls: [rekor2] }),
  ].map((path) => JSON.parse(readFileSync(path, 'utf8')));
  const path = join(scratchFolder({ both: JSON.stringify({ trustedRoot, signingConfig }) }), 'both');
  const { witnesses, verify } = await sign({ tufMirror: 'http://127.0.0.1:9' }, { DELTASHIP_TRUSTED_ROOT: path });
  expect(witnesses).toEqual(['tsa', 'rekor2']);
  await verify(path);
});

test('a bundle of Rekor v2 does not verify without its timestamp', async () => {
  const { bundle, verify } = await sign({ signingConfig: sigstore.writeSigningConfig({ rekorTlogUrls: [rekor2] }) });
  const json = JSON.parse(readFileSync(bundle, 'utf8'));
  json.verificationMaterial.timestampVerificationData = undefined;
  writeFileSync(bundle, JSON.stringify(json));
  await expect(verify()).rejects.toThrow('expected 1 timestamps');
});

test('nothing is logged if the timestamp authority refuses', async () => {
  sigstore.failNext('tsa', 400);
  await expect(sign({ signingConfig: sigstore.writeSigningConfig() })).rejects.toThrow('at the timestamp authority');
  expect(sigstore.requests.at(-1).service).toBe('tsa');
});

test('with TUF out of reach, the public services are taken, with a warning', async () => {
  const context = testContext();
  expect(await fetchServices({ tufMirror: 'http://127.0.0.1:9' }, context)).toBe(PUBLIC_SERVICES);
  expect(context.warnings).toEqual([expect.stringContaining('signing_config.v0.2.json could not be had')]);
});
