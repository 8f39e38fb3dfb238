import { randomBytes } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { prepareKeylessSigning } from '../../src/sigstore/signer.ts';
import { testContext } from '../support/context.ts';
import { debian13Program } from '../support/debian13.ts';
import { attempt } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';
import { ACTIONS_ISSUER, startSigstore } from '../support/sigstore.ts';

const job = { repository: 'acme/shop', workflow: 'tools/ship/.github/workflows/ship.yml@refs/tags/v1' };
const folder = scratchFolder({ 'shop.mender': randomBytes(3 << 20) });
const path = join(folder, 'shop.mender');
let cosign = '';
let trustedRoot = '';

beforeAll(async () => {
  cosign = await debian13Program('cosign', '/usr/bin/cosign');
  const sigstore = await startSigstore();
  try {
    const signer = await prepareKeylessSigning(sigstore, testContext(sigstore.envFor(job)));
    writeFileSync(`${path}.bundle`, JSON.stringify(await signer.sign(path)));
    trustedRoot = sigstore.trustedRoot;
  } finally {
    await sigstore.stop();
  }
});

/** Runs in a network namespace of its own, so that it is certain to be offline. */
function verifyBlob(file, repository = job.repository) {
  const flags = [
    '--new-bundle-format',
    `--bundle=${path}.bundle`,
    `--trusted-root=${trustedRoot}`,
    `--certificate-oidc-issuer=${ACTIONS_ISSUER}`,
    `--certificate-identity=https://github.com/${job.workflow}`,
    `--certificate-github-workflow-repository=${repository}`,
  ];
  const env = { PATH: process.env.PATH, HOME: folder };
  return attempt('unshare', ['--net', cosign, 'verify-blob', ...flags, file], { env });
}

test("Debian 13's cosign verifies our bundle offline", async () => {
  expect(await verifyBlob(path)).toMatchObject({ status: 0, stderr: expect.stringContaining('Verified OK') });
});

test('it rejects a changed file', async () => {
  const bytes = readFileSync(path);
  bytes[2 << 20] ^= 1;
  const changed = join(scratchFolder({ changed: bytes }), 'changed');
  expect(await verifyBlob(changed)).toMatchObject({ status: 1, stderr: expect.stringMatching(/verify signature/) });
});

test('it rejects another calling repository', async () => {
  expect(await verifyBlob(path, 'acme/other')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/acme\/other/),
  });
});
