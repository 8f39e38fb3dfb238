import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { createApplication, programLayer } from '../support/application.ts';
import { debian13Program } from '../support/debian13.ts';
import { imageOf } from '../support/images.ts';
import { attempt } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';
import { ACTIONS_ISSUER, startSigstore } from '../support/sigstore.ts';

const job = { repository: 'acme/shop', workflow: 'tools/ship/.github/workflows/ship.yml@refs/tags/v1' };
const images = (revision) => ({ web: imageOf([programLayer('web', revision, 3 << 20)]) });
let cosign = '';
let trustedRoot = '';
let release;

beforeAll(async () => {
  const installed = process.env.PATH.split(delimiter).map((folder) => join(folder, 'cosign'));
  cosign = installed.find(existsSync) ?? (await debian13Program('cosign', '/usr/bin/cosign'));
  const sigstore = await startSigstore();
  try {
    const app = createApplication();
    await app.release('1.0.0', images(0));
    const flags = ['--sigstore', '--signing-config', sigstore.writeSigningConfig()];
    release = await app.release('1.1.0', images(1), { flags, env: sigstore.envFor(job) });
    trustedRoot = sigstore.trustedRoot;
  } finally {
    await sigstore.stop();
  }
});

describe.each([
  ['signature', 'bundle', ['verify-blob'], /verify signature/],
  ['provenance', 'intoto.jsonl', ['verify-blob-attestation', '--type=slsaprovenance1'], /digest/],
])('cosign, given our %s,', (_, ending, command, mismatch) => {
  /** Runs in a network namespace of its own, so that it is certain to be offline. */
  function verify({ path }, { file = path, repository = job.repository, ref = 'refs/tags/v1' } = {}) {
    const flags = [
      '--new-bundle-format',
      '--use-signed-timestamps',
      `--bundle=${path}.${ending}`,
      `--trusted-root=${trustedRoot}`,
      `--certificate-oidc-issuer=${ACTIONS_ISSUER}`,
      `--certificate-identity=https://github.com/${job.workflow}`,
      `--certificate-github-workflow-repository=${repository}`,
      `--certificate-github-workflow-ref=${ref}`,
    ];
    const env = { PATH: process.env.PATH, HOME: scratchFolder() };
    return attempt('unshare', ['--net', cosign, ...command, ...flags, file], { env });
  }
  const rejection = (pattern) => ({ status: 1, stderr: expect.stringMatching(pattern) });

  test.each(['full', 'delta'])('verifies the %s artifact offline', async (kind) => {
    expect(await verify(release[kind])).toMatchObject({ status: 0, stderr: expect.stringContaining('Verified OK') });
  });

  test('rejects a changed file', async () => {
    const bytes = readFileSync(release.full.path);
    bytes[2 << 20] ^= 1;
    const file = join(scratchFolder({ changed: bytes }), 'changed');
    expect(await verify(release.full, { file })).toMatchObject(rejection(mismatch));
  });

  test('rejects another calling repository, and another ref', async () => {
    expect(await verify(release.full, { repository: 'acme/other' })).toMatchObject(rejection(/acme\/other/));
    expect(await verify(release.full, { ref: 'refs/heads/main' })).toMatchObject(rejection(/heads\/main/));
  });
});
