import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { sha256 } from '../../src/io/hash.ts';
import { runAction } from '../support/action.ts';
import { composeFile, deltaship, programLayer } from '../support/application.ts';
import { startGitHub } from '../support/github.ts';
import { imageOf } from '../support/images.ts';
import { createKeys } from '../support/keys.ts';
import { startMenderServer } from '../support/mender/server.ts';
import { startRegistryDouble } from '../support/registry-double.ts';
import { addRemote, createRepository } from '../support/repository.ts';
import { scratchFolder } from '../support/scratch.ts';
import { startSigstore } from '../support/sigstore.ts';

const WORKFLOW = 'makers/deltaship/.github/workflows/ship.yml';
const keys = createKeys();
const repository = createRepository();
let github, sigstore, mender, registry;

beforeAll(async () => {
  [github, sigstore, mender, registry] = await Promise.all([
    startGitHub(),
    startSigstore(),
    startMenderServer(),
    startRegistryDouble(),
  ]);
  registry.add('db:1', imageOf([programLayer('db')]));
  repository.commit({ VERSION: '0.9.0\n' });
  addRemote(repository);
});
afterAll(() => Promise.all([github, sigstore, mender, registry].map((server) => server.stop())));

function runner(tag, { isPrivate = false } = {}) {
  const event = join(scratchFolder({ event: JSON.stringify({ repository: { private: isPrivate } }) }), 'event');
  const identity = sigstore.envFor({ repository: github.repository, workflow: `${WORKFLOW}@refs/tags/v0` });
  return { ...github.env, ...identity, GITHUB_REF_TYPE: 'tag', GITHUB_REF_NAME: tag, GITHUB_EVENT_PATH: event };
}

function inputs(extra) {
  const application = {
    'manifest-file': 'compose.yaml',
    'manifest-name': 'shop',
    'device-type': 'pi',
    platform: 'linux/amd64',
  };
  const services = { 'fulcio-url': sigstore.fulcioUrl, 'rekor-url': sigstore.rekorUrl, 'signing-key': keys.pem };
  return { ...application, ...services, 'cache-dir': scratchFolder(), 'output-dir': scratchFolder(), ...extra };
}

function change(revision) {
  registry.add(`web:${revision}`, imageOf([programLayer('web', revision)]));
  repository.commit({
    'compose.yaml': composeFile({ web: `${registry.host}/web:${revision}`, db: `${registry.host}/db:1` }),
  });
  repository.git('commit', '--amend', '--message', `Revision ${revision} for @everyone <b>`);
  repository.git('push');
}

const trust = () => [
  '--repository',
  github.repository,
  '--workflow',
  WORKFLOW,
  '--trusted-root',
  sigstore.trustedRoot,
  '--require-provenance',
  '--public-key',
  keys.publicKey,
];
const fetchInto = (folder, ...args) =>
  deltaship(['fetch', ...trust(), '--output-dir', folder, '--json', ...args], { env: github.env });

test('a release goes from its tag to a verified download, and is the base of the next', async () => {
  change(0);
  expect((await deltaship(['tag', '--bump', 'major', '--yes'], { cwd: repository.root })).stdout).toBe('v1.0.0\n');
  mender.addDevice({ group: 'fleet', deviceType: 'pi' });
  const deploying = {
    'github-release': 'true',
    'mender-host': mender.url,
    'mender-pat': mender.token,
    'device-group': 'fleet',
    attest: 'true',
  };
  for (const _run of ['first', 'again']) {
    const { status, stdout } = await runAction(repository.root, inputs(deploying), runner('v1.0.0'));
    expect(status, stdout).toBe(0);
  }
  expect([mender.artifacts, mender.deployments]).toMatchObject([[{ signed: true }], [{ artifact: 'shop-1.0.0' }]]);
  expect(github.attestations).toHaveLength(2);

  const downloads = scratchFolder();
  const file = 'shop-1.0.0-linux-amd64.mender';
  expect((await fetchInto(downloads)).json.artifacts[0].checks.map(({ made }) => made)).toEqual([
    true,
    true,
    true,
    true,
    true,
  ]);
  expect(readdirSync(downloads).sort()).toEqual([file, `${file}.bundle`, `${file}.intoto.jsonl`, `${file}.sha256`]);
  expect(readFileSync(join(downloads, `${file}.sha256`), 'utf8')).toBe(
    `${sha256(readFileSync(join(downloads, file)))}  ${file}\n`,
  );
  const verifying = { command: 'verify', files: downloads, workflow: WORKFLOW, 'trusted-root': sigstore.trustedRoot };
  expect(await runAction(downloads, verifying, github.env)).toMatchObject({
    status: 0,
    summary: expect.stringMatching(/passed +sigstore.*passed +provenance/),
  });
  expect((await runAction(downloads, { ...verifying, repository: 'someone/else' })).stdout).toContain('VERIFY_FAILED');
  rmSync(join(downloads, `${file}.bundle`));
  expect((await runAction(downloads, verifying, github.env)).stdout).toContain('has no Sigstore bundle');

  registry.remove('web:0');
  change(1);
  expect((await runAction(repository.root, { command: 'tag', bump: 'minor' })).outputs.tag).toBe('v1.1.0');
  const built = inputs({ repository: github.repository });
  const next = await runAction(repository.root, built, runner('v1.1.0'));
  expect(next.stdout).toContain('its record is from the GitHub Release');
  expect(JSON.parse(next.outputs.artifacts)[0]).toMatchObject({
    base: '1.0.0',
    bytes: expect.toSatisfy((bytes) => bytes < 10_000),
  });
  expect(
    (await runAction(repository.root, { command: 'publish', files: built['output-dir'] }, runner('v1.1.0'))).status,
  ).toBe(0);
  const { notes: body, assets } = github.releases.at(-1);
  expect(body).toMatch(
    /Commits since 1\.0\.0[^]*`Revision 1 for @everyone <b>`[^]*Images changed[^]*web:1-[^]*from-1\.0\.0.* kB/,
  );
  expect(body).not.toMatch(/db:1|Revision 0/);

  const refused = scratchFolder();
  assets.find(({ name }) => name === 'shop-1.1.0-linux-amd64.mender').bytes[9000] ^= 1;
  expect([(await fetchInto(refused)).status, readdirSync(refused)]).toEqual([1, []]);
  expect((await fetchInto(refused, 'v1.0.0')).json.tag).toBe('v1.0.0');
});

test('a private repository must opt in to Sigstore, and signing that cannot work fails before the build', async () => {
  const files = async (extra, variables) => {
    const given = inputs({ 'no-delta': 'true', ...extra });
    const { stdout } = await runAction(repository.root, given, {
      ...runner('v1.1.0', { isPrivate: true }),
      ...variables,
    });
    return [readdirSync(given['output-dir']).length, /id-token: write/.test(stdout)];
  };
  expect(await files()).toEqual([1, false]);
  expect(await files({ sigstore: 'true' })).toEqual([4, false]);
  expect(await files({ sigstore: 'true' }, { ACTIONS_ID_TOKEN_REQUEST_URL: '' })).toEqual([0, true]);
});
