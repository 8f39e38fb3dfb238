// The verification cases of sigstore/sigstore-conformance. CONTRIBUTING.md says how to run them.
import { createPublicKey } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundleFromJSON } from '@sigstore/bundle';
import { TrustedRoot } from '@sigstore/protobuf-specs';
import { DEFAULT_MIRROR_URL } from '@sigstore/tuf';
import { toSignedEntity, toTrustMaterial, Verifier } from '@sigstore/verify';
import { expect, test } from 'vitest';
import { DeltashipError } from '../../src/core/errors.ts';
import { BundleVerifier } from '../../src/sigstore/verifier.ts';
import { CHECKOUT } from '../support/application.ts';
import { testContext } from '../support/context.ts';
import { scratchFolder } from '../support/scratch.ts';
import { ACTIONS_ISSUER } from '../support/sigstore.ts';

const BEACON =
  'https://github.com/sigstore-conformance/extremely-dangerous-public-oidc-beacon/.github/workflows/extremely-dangerous-oidc-beacon.yml@refs/heads/main';

if (!process.env.CONFORMANCE_DIR) throw new Error('Set CONFORMANCE_DIR to a clone of sigstore/sigstore-conformance.');
const folder = join(process.env.CONFORMANCE_DIR, 'test/assets/bundle-verify');
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

// Sigstore's TUF client carries a copy of the public root, so no network is needed.
const { targets } = readJson(join(CHECKOUT, 'node_modules/@sigstore/tuf/seeds.json'))[DEFAULT_MIRROR_URL];
const publicRoot = join(scratchFolder({ root: Buffer.from(targets['trusted_root.json'], 'base64') }), 'root');

function readCase(name) {
  const find = (file) => [join(folder, name, file)].find(existsSync);
  const read = (file) => find(file) && readFileSync(find(file), 'utf8').trim();
  return {
    name,
    isSound: !name.endsWith('fail'),
    path: find('artifact') ?? join(folder, '../a.txt'),
    bundlePath: find('bundle.sigstore.json'),
    trustedRoot: find('trusted_root.json') ?? publicRoot,
    bundleKey: find('key.pub'),
    identity: read('identity') ?? BEACON,
    issuer: read('issuer') ?? ACTIONS_ISSUER,
  };
}

const cases = readdirSync(folder, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => readCase(name));

function isAcceptedByLibrary({ path, bundlePath, trustedRoot, bundleKey, identity, issuer }) {
  try {
    const findKey =
      bundleKey && (() => ({ publicKey: createPublicKey(readFileSync(bundleKey)), validFor: () => true }));
    const verifier = new Verifier(toTrustMaterial(TrustedRoot.fromJSON(readJson(trustedRoot)), findKey));
    const policy = bundleKey ? undefined : { subjectAlternativeName: identity, extensions: { issuer } };
    verifier.verify(toSignedEntity(bundleFromJSON(readJson(bundlePath)), readFileSync(path)), policy);
    return true;
  } catch {
    return false;
  }
}

test.each(cases)('$name', async ({ isSound, path, bundlePath, ...request }) => {
  const verifying = new BundleVerifier(request, testContext()).verifySignature(path, bundlePath);
  await (isSound ? verifying : expect(verifying).rejects.toBeInstanceOf(DeltashipError));
});

test('there are cases of both kinds, and sigstore-js is measured on them too', () => {
  const failed = cases.filter((each) => isAcceptedByLibrary(each) !== each.isSound).map(({ name }) => name);
  console.log(`sigstore-js passes ${cases.length - failed.length} of ${cases.length}. It fails: ${failed.join(', ')}`);
  expect(new Set(cases.map(({ isSound }) => isSound))).toEqual(new Set([true, false]));
});
