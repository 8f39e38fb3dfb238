import { randomBytes, sign } from 'node:crypto';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundleFromJSON, bundleToJSON, toMessageSignatureBundle } from '@sigstore/bundle';
import { RekorWitness } from '@sigstore/sign';
import { afterAll, describe, expect, test } from 'vitest';
import { sha256 } from '../../src/io/hash.ts';
import { prepareKeylessSigning } from '../../src/sigstore/signer.ts';
import { BundleVerifier } from '../../src/sigstore/verifier.ts';
import { testContext } from '../support/context.ts';
import { createKeys } from '../support/keys.ts';
import { scratchFolder } from '../support/scratch.ts';
import { ACTIONS_ISSUER, GITLAB_ISSUER, gitlabToken, identityToken, startSigstore } from '../support/sigstore.ts';

const sigstore = await startSigstore();
afterAll(sigstore.stop);

const SHIP = 'tools/ship/.github/workflows/ship.yml';
const JOB = { repository: 'acme/shop', workflow: `${SHIP}@refs/tags/v1` };

async function signed(job = {}, size = 100, env = sigstore.envFor({ ...JOB, ...job })) {
  const folder = scratchFolder({ file: randomBytes(size) });
  const [path, bundlePath] = [join(folder, 'file'), join(folder, 'file.bundle')];
  const signer = await prepareKeylessSigning(sigstore, testContext(env));
  writeFileSync(bundlePath, JSON.stringify(await signer.sign(path)));
  const trust = { trustedRoot: sigstore.trustedRoot, tufCache: folder };
  return { path, bundlePath, repository: JOB.repository, workflow: SHIP, ...trust };
}

const verify = async ({ path, bundlePath, ...request }) =>
  new BundleVerifier(request, testContext()).verifySignature(path, bundlePath);
const expectRejection = (request, text, code = 'VERIFY_FAILED') =>
  expect(verify(request)).rejects.toMatchObject({ code, message: expect.stringContaining(text) });

function editBundle({ bundlePath }, edit) {
  const bundle = JSON.parse(readFileSync(bundlePath, 'utf8'));
  edit(bundle);
  writeFileSync(bundlePath, JSON.stringify(bundle));
}

test('says who signed', async () => {
  const caller = { ref: `refs/heads/${'long'.repeat(70)}`, commit: 'a'.repeat(40) };
  expect(await verify(await signed(caller, 3 << 20))).toEqual({ ...JOB, ...caller, issuer: ACTIONS_ISSUER });
});

test.each([
  { workflow: JOB.workflow },
  { workflow: `https://github.com/${SHIP}` },
  { workflow: `https://github.com/${JOB.workflow}`, serverUrl: 'https://github.com/' },
  { workflow: 'Tools/Ship/.github/workflows/ship.yml', repository: 'ACME/Shop' },
])('accepts %j', async (expected) => {
  expect(await verify({ ...(await signed()), ...expected })).toMatchObject(JOB);
});

test('looks for a bare path in the calling repository alone', async () => {
  const workflow = '.github/workflows/ship.yml';
  const own = `acme/shop/${workflow}@refs/heads/main`;
  expect(await verify({ ...(await signed({ workflow: own })), workflow })).toMatchObject({ workflow: own });
  await expectRejection({ ...(await signed()), workflow }, 'another workflow');
});

test('rejects a changed byte, even with the digest in the bundle changed to suit', async () => {
  const request = await signed({}, 3 << 20);
  const bytes = readFileSync(request.path);
  const before = sha256(bytes);
  bytes[2 << 20] ^= 1;
  writeFileSync(request.path, bytes);
  await expectRejection(request, `expected SHA-256 ${before}, found ${sha256(bytes)}`);
  editBundle(request, ({ messageSignature }) => {
    messageSignature.messageDigest.digest = Buffer.from(sha256(bytes), 'hex').toString('base64');
  });
  await expectRejection(request, 'does not verify');
});

test.each(['other/shop', 'acme/shop2', 'not-acme/shop'])('rejects %s calling the same workflow', async (repository) => {
  const text = `expected https://github.com/acme/shop, found https://github.com/${repository}`;
  await expectRejection(await signed({ repository }), text);
});

test.each([
  [`not-${SHIP}@refs/tags/v1`, SHIP],
  [`${SHIP}.yml@refs/tags/v1`, SHIP],
  [`${SHIP}@other.yml@refs/tags/v1`, SHIP],
  [`other/x/.github/workflows/x.yml@refs/heads/${SHIP}@refs/tags/v1`, SHIP],
  ['tools/ship/.github/workflows/Ship.yml@refs/tags/v1', SHIP],
  [`${SHIP}@refs/tags/v10`, JOB.workflow],
])('rejects %s in place of %s', async (found, workflow) => {
  await expectRejection({ ...(await signed({ workflow: found })), workflow }, `found https://github.com/${found}`);
});

test('rejects another issuer, unless it is the one named', async () => {
  const issuer = `${ACTIONS_ISSUER}.example.com`;
  const request = await signed({ iss: issuer });
  await expectRejection(request, `expected ${ACTIONS_ISSUER}, found ${issuer}`);
  expect(await verify({ ...request, issuer })).toMatchObject({ issuer });
});

test('rejects the same names on another server', async () => {
  const request = { ...(await signed()), serverUrl: 'https://git.example.com', issuer: ACTIONS_ISSUER };
  await expectRejection(request, 'expected https://git.example.com/acme/shop');
});

test.each([
  ['missing', ({ bundlePath }) => rmSync(bundlePath), 'no such file'],
  ['cut short', ({ bundlePath }) => writeFileSync(bundlePath, readFileSync(bundlePath).subarray(0, 99)), 'not JSON'],
  ['empty', ({ bundlePath }) => writeFileSync(bundlePath, '{}'), 'cannot be read as one'],
  ['unlogged', (request) => editBundle(request, (b) => b.verificationMaterial.tlogEntries.pop()), 'does not verify'],
  [
    'backdated',
    (request) =>
      editBundle(request, (b) => Object.assign(b.verificationMaterial.tlogEntries[0], { integratedTime: '9' })),
    'does not verify',
  ],
])('rejects a bundle that is %s', async (_, damage, text) => {
  const request = await signed();
  damage(request);
  await expectRejection(request, text);
});

test('rejects a logged signature that is not of the file', async () => {
  const request = await signed();
  const bundle = JSON.parse(readFileSync(request.bundlePath, 'utf8'));
  const [entry] = bundle.verificationMaterial.tlogEntries;
  // The mock log takes any entry, so that only the check of the signature itself is left to fail.
  const body = JSON.parse(Buffer.from(entry.canonicalizedBody, 'base64'));
  writeFileSync(request.path, 'other');
  bundle.messageSignature.messageDigest.digest = Buffer.from(sha256('other'), 'hex').toString('base64');
  const witness = new RekorWitness({ rekorBaseURL: sigstore.rekorUrl });
  const parsed = bundleFromJSON(bundle);
  const pem = Buffer.from(body.spec.signature.publicKey.content, 'base64').toString();
  Object.assign(parsed.verificationMaterial, await witness.testify(parsed.content, pem));
  writeFileSync(request.bundlePath, JSON.stringify(bundleToJSON(parsed)));
  await expectRejection(request, 'signature verification failed');
});

test('rejects a bundle from another root', async () => {
  const other = await startSigstore();
  await other.stop();
  await expectRejection({ ...(await signed()), trustedRoot: other.trustedRoot }, `under ${other.trustedRoot}`);
});

test.each([
  { repository: '' },
  { workflow: '' },
  { issuer: '' },
  { workflow: 'ship.yml' },
  { workflow: `${SHIP}@` },
  { workflow: `https://example.com/${SHIP}` },
  { identity: '' },
  { sourceRef: '' },
  { sourceRef: 'v1' },
])('refuses the identity %j', async (expected) => {
  await expectRejection({ ...(await signed()), ...expected }, 'cannot be', 'USAGE');
});

test('refuses a file that is no trusted root', async () => {
  const request = await signed();
  await expectRejection({ ...request, trustedRoot: request.bundlePath }, 'not a Sigstore trusted root', 'USAGE');
});

test.each([
  ['refs/tags/v1.0.0', 'refs/tags/v1.0.0', true],
  ['refs/tags/v1.0.0', 'refs/tags/v*', true],
  ['refs/tags/web/v1.0.0', 'refs/tags/*/v1.*.0', true],
  ['refs/heads/feature', 'refs/heads/main', false],
  ['refs/heads/main2', 'refs/heads/main', false],
  ['refs/heads/v1.0.0', 'refs/tags/v1.0.0', false],
  ['refs/heads/refs/tags/v1', 'refs/tags/*', false],
  ['refs/tags/v1x0', 'refs/tags/v1.0', false],
  ['refs/tags/v1', 'refs/tags/v1*1', false],
])('a signature made on %s, where %s is required, passes: %s', async (ref, sourceRef, passes) => {
  const request = { ...(await signed({ ref })), sourceRef };
  if (passes) expect(await verify(request)).toMatchObject({ ref });
  else await expectRejection(request, `another source ref: expected ${sourceRef}, found ${ref}`);
});

describe('any identity can be required', () => {
  const PIPELINE = 'https://gitlab.com/acme/devices/shop//.gitlab-ci.yml';
  const named = (request, expected) => ({ ...request, workflow: undefined, repository: undefined, ...expected });
  const fromGitLab = async (expected) => {
    const env = { SIGSTORE_ID_TOKEN: gitlabToken({ project: 'acme/devices/shop', tag: 'v1' }) };
    return named(await signed({}, 100, env), { identity: PIPELINE, issuer: GITLAB_ISSUER, ...expected });
  };

  test.each([
    {},
    { identity: `${PIPELINE}@refs/tags/v1` },
    { repository: 'acme/devices/shop', sourceRef: 'refs/tags/v1' },
    { defaultRepository: 'mirror/shop' },
  ])('a GitLab pipeline, with %j', async (expected) => {
    expect(await verify(await fromGitLab(expected))).toMatchObject({ repository: 'acme/devices/shop' });
  });

  test.each([
    [{ identity: `${PIPELINE}@refs/tags/v` }, 'another identity'],
    [{ identity: 'https://gitlab.com/acme/devices/shop' }, 'another identity'],
    [{ issuer: 'https://gitlab.example.com' }, 'another issuer'],
    [{ repository: 'acme/devices' }, 'another calling repository'],
    [{ sourceRef: 'refs/heads/main' }, 'another source ref'],
    [{ issuer: undefined }, 'Any issuer could vouch', 'USAGE'],
  ])('but not with %j', async (expected, text, code) => {
    await expectRejection(await fromGitLab(expected), text, code);
  });

  test('a person, whose certificate has no ref', async () => {
    const [identity, issuer] = ['dev@example.com', 'https://login.example.com'];
    const token = identityToken({ iss: issuer, sub: '1', email: identity, email_verified: true });
    const request = named(await signed({}, 100, { SIGSTORE_ID_TOKEN: token }), { identity, issuer });
    expect(await verify(request)).toMatchObject({ workflow: identity });
    await expectRejection({ ...request, identity: 'dev' }, 'another identity');
    await expectRejection({ ...request, sourceRef: 'refs/*' }, 'found none');
  });

  test('a reusable workflow, but never for any caller', async () => {
    const request = named(await signed(), { identity: `https://github.com/${JOB.workflow}` });
    await expectRejection(request, 'another calling repository');
    expect(await verify({ ...request, repository: JOB.repository })).toMatchObject(JOB);
    expect(await verify({ ...request, defaultRepository: JOB.repository })).toMatchObject(JOB);
  });
});

test('takes a bundle that a key signed only if that key is required', async () => {
  const { path, bundlePath, ...request } = await signed();
  const certified = readFileSync(bundlePath);
  const [keys, otherKeys] = [createKeys(), createKeys()];
  const bytes = readFileSync(path);
  const digest = Buffer.from(sha256(bytes), 'hex');
  const bundle = toMessageSignatureBundle({ digest, signature: sign('sha256', bytes, keys.pem), keyHint: 'key' });
  const witness = new RekorWitness({ rekorBaseURL: sigstore.rekorUrl });
  const { tlogEntries } = await witness.testify(bundle.content, readFileSync(keys.publicKey, 'utf8'));
  bundle.verificationMaterial.tlogEntries = tlogEntries;
  writeFileSync(bundlePath, JSON.stringify(bundleToJSON(bundle)));

  const byKey = { path, bundlePath, trustedRoot: request.trustedRoot, bundleKey: keys.publicKey };
  await verify(byKey);
  await expectRejection({ ...byKey, bundleKey: otherKeys.publicKey }, 'does not verify');
  await expectRejection({ ...byKey, bundleKey: bundlePath }, 'not a public key', 'KEY_INVALID');
  await expectRejection({ path, bundlePath, ...request }, 'signed with a key');
  writeFileSync(bundlePath, certified);
  await expectRejection(byKey, 'signed with a certificate');
});

test('refuses a root that trusts a log from no date', async () => {
  const root = JSON.parse(readFileSync(sigstore.trustedRoot, 'utf8'));
  root.tlogs[0].publicKey.validFor = {};
  const trustedRoot = join(scratchFolder({ root: JSON.stringify(root) }), 'root');
  await expectRejection({ ...(await signed()), trustedRoot }, 'validFor.start', 'USAGE');
});
