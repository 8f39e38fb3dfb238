import { copyFileSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { sha256 } from '../../src/io/hash.ts';
import { signStatement } from '../../src/sigstore/sign-bundle.ts';
import { composeFile, createApplication, deltaship, programLayer } from '../support/application.ts';
import { testContext } from '../support/context.ts';
import { startGitHub } from '../support/github.ts';
import { imageOf, writeImageArchive } from '../support/images.ts';
import { createKeys } from '../support/keys.ts';
import { startRegistryDouble } from '../support/registry-double.ts';
import { addRemote } from '../support/repository.ts';
import { scratchFolder } from '../support/scratch.ts';
import { GITLAB_ISSUER, gitlabToken, readStatement, startSigstore } from '../support/sigstore.ts';

const [sigstore, registry] = await Promise.all([startSigstore(), startRegistryDouble()]);
afterAll(() => Promise.all([sigstore.stop(), registry.stop()]));

const WORKFLOW = 'makers/deltaship/.github/workflows/ship.yml';
const JOB = { repository: 'example/shop', workflow: `${WORKFLOW}@refs/tags/v0`, ref: 'refs/tags/v1.1.0' };
const SIGNING = ['--sigstore', '--signing-config', sigstore.writeSigningConfig()];
const TRUST = ['--repository', JOB.repository, '--workflow', WORKFLOW, '--trusted-root', sigstore.trustedRoot];

const images = (revision, platform) => ({ web: imageOf([programLayer('web', revision, 5000)], { platform }) });
const provenanceOf = (path) => `${path}.intoto.jsonl`;
const readBundle = (path) => JSON.parse(readFileSync(provenanceOf(path), 'utf8'));
const verify = async (path, flags = TRUST, env = {}) =>
  (await deltaship(['verify', '--json', ...flags, path], { env })).json;
const failure = (code, text) => ({ error: { code, message: expect.stringContaining(text) } });

async function openGitHub(options) {
  const github = await startGitHub(options);
  onTestFinished(github.stop);
  return github;
}

describe('a release with a delta', () => {
  const app = createApplication();
  let release;
  let baseImages;

  beforeAll(async () => {
    registry.add('db:1', imageOf([programLayer('db', 0, 5000)]));
    const files = { 'compose.yaml': composeFile({ web: 'shop/web:latest', db: `${registry.host}/db:1` }) };
    const base = await app.release('1.0.0', images(0), { files });
    baseImages = (await deltaship(['inspect', '--json', base.full.path])).json.provides['rootfs-image.shop.images'];
    release = await app.release('1.1.0', images(1), { files, flags: SIGNING, env: sigstore.envFor(JOB) });
  });

  /** Copies the delta with its sidecars, and gives the copy's path. */
  function copyDelta() {
    const folder = scratchFolder();
    cpSync(app.outputDir, folder, { recursive: true });
    return join(folder, basename(release.delta.path));
  }

  test('has provenance that names its artifacts, source, workflow, images and base', async () => {
    const { delta, full } = release;
    const { record } = (await deltaship(['inspect', '--json', delta.path])).json;
    const [pulled, archived] = [true, false].map((has) => record.images.find(({ origin }) => Boolean(origin) === has));
    const hex = (digest) => ({ sha256: digest.split('sha256:')[1] });
    expect(readBundle(full.path)).toEqual(readBundle(delta.path));
    const { predicate, ...statement } = readStatement(readBundle(delta.path));
    expect(statement).toEqual({
      _type: 'https://in-toto.io/Statement/v1',
      predicateType: 'https://slsa.dev/provenance/v1',
      subject: [delta, full].map(({ path }) => ({
        name: basename(path),
        digest: { sha256: sha256(readFileSync(path)) },
      })),
    });
    expect(predicate.runDetails).toEqual({
      builder: { id: `https://github.com/${JOB.workflow}` },
      metadata: { invocationId: 'https://github.com/example/shop/actions/runs/33/attempts/1' },
    });
    expect(predicate.buildDefinition).toMatchObject({
      externalParameters: {
        workflow: {
          repository: 'https://github.com/example/shop',
          path: '.github/workflows/release.yml',
          ref: JOB.ref,
        },
      },
      internalParameters: { github: { event_name: 'push', repository_id: '11', repository_owner_id: '22' } },
    });
    const [run, checkout, ...others] = predicate.buildDefinition.resolvedDependencies;
    expect(run).toEqual({
      uri: `git+https://github.com/example/shop@${JOB.ref}`,
      digest: { gitCommit: 'c'.repeat(40) },
    });
    expect(checkout.digest).toEqual({ gitCommit: app.git('rev-parse', 'HEAD') });
    expect(others).toHaveLength(3);
    for (const dependency of [
      { name: pulled.tag, uri: `oci://${pulled.origin}`, digest: hex(pulled.origin) },
      { name: archived.tag, digest: hex(archived.config) },
      {
        name: 'shop-1.0.0',
        digest: hex(baseImages),
        annotations: expect.objectContaining({ delta: basename(delta.path) }),
      },
    ])
      expect(others).toContainEqual(expect.objectContaining(dependency));
  });

  test('verifies, also for its source ref alone', async () => {
    const strict = [...TRUST, '--require-provenance', '--source-ref'];
    const { artifacts } = await verify(release.delta.path, [...strict, 'refs/tags/v*']);
    expect(artifacts[0].provenance).toMatchObject({ made: true, commit: app.git('rev-parse', 'HEAD') });
    expect(await verify(release.delta.path, [...strict, 'refs/heads/main'])).toMatchObject(
      failure('VERIFY_FAILED', 'another source ref'),
    );
    expect((await verify(release.delta.path, [])).artifacts[0].provenance).toMatchObject({ made: false });
  });

  test('verifies without its provenance, unless that is required', async () => {
    const path = copyDelta();
    rmSync(provenanceOf(path));
    const { artifacts } = await verify(path, [...TRUST, '--source-ref', JOB.ref]);
    expect(artifacts[0].provenance).toEqual({ made: false, detail: 'there is none', commit: null });
    expect(await verify(path, [...TRUST, '--require-provenance'])).toMatchObject(
      failure('VERIFY_FAILED', 'no provenance'),
    );
  });

  /** Replaces an artifact's provenance by an edited statement, soundly signed by `job`. */
  async function signAgain(path, edit, job = {}) {
    const statement = readStatement(readBundle(path));
    edit(statement, statement.predicate.buildDefinition.resolvedDependencies);
    const services = {
      fulcioUrl: sigstore.fulcioUrl,
      logs: [{ url: sigstore.rekorUrl, version: 1 }],
      timestampUrls: [],
    };
    const bundle = await signStatement(() => statement, services, testContext(sigstore.envFor({ ...JOB, ...job })));
    writeFileSync(provenanceOf(path), JSON.stringify(bundle));
  }

  function editPayload(path) {
    const bundle = readBundle(path);
    bundle.dsseEnvelope.payload = btoa(atob(bundle.dsseEnvelope.payload).replace('push', 'pull'));
    writeFileSync(provenanceOf(path), JSON.stringify(bundle));
  }

  test.each([
    ['was changed', editPayload, 'does not verify'],
    ['is empty', (path) => writeFileSync(provenanceOf(path), ''), 'not JSON'],
    ['is a mere signature', (path) => copyFileSync(`${path}.bundle`, provenanceOf(path)), 'only a signature'],
    ['is of other files', (path) => signAgain(path, ({ subject }) => subject.shift()), 'is not the file'],
    ['is of another kind', (path) => signAgain(path, (all) => Object.assign(all, { predicateType: 'x' })), 'no SLSA'],
    ['is from another caller', (path) => signAgain(path, () => {}, { repository: 'other/shop' }), 'another calling'],
    ['claims another ref', (path) => signAgain(path, () => {}, { ref: 'refs/heads/x' }), 'not name the source'],
    ['claims another commit', (path) => signAgain(path, () => {}, { commit: 'd'.repeat(40) }), 'not name the source'],
    ['claims another builder', (path) => signAgain(path, () => {}, { workflow: `${WORKFLOW}@x` }), 'names the builder'],
    ['lacks an image', (path) => signAgain(path, (_, inputs) => inputs.splice(2, 1)), 'which its provenance lacks'],
    ['lacks the base', (path) => signAgain(path, (_, inputs) => inputs.pop()), 'built from shop-1.0.0'],
  ])('is refused with provenance that %s', async (_, damage, text) => {
    const path = copyDelta();
    await damage(path);
    expect(await verify(path)).toMatchObject(failure('VERIFY_FAILED', text));
  });

  test('gets new provenance from sign, and loses the old when its bytes change', async () => {
    const path = copyDelta();
    await deltaship(['sign', '--key', createKeys().key, path]);
    expect(() => readBundle(path)).toThrow('ENOENT');
    await deltaship(['sign', ...SIGNING, path], { env: sigstore.envFor(JOB) });
    expect((await verify(path)).artifacts[0].provenance).toMatchObject({ made: true, commit: 'c'.repeat(40) });
  });

  test.each([
    [['--source-ref', 'refs/heads/main']],
    [['--require-provenance']],
    [['--issuer', GITLAB_ISSUER]],
    [['--trusted-root', sigstore.trustedRoot]],
    [['--identity', 'dev@example.com', ...TRUST]],
    [['--source-ref', 'refs/heads/main', '--bundle-key', 'key.pem']],
  ])('verify refuses %j, which would check nothing', async (flags) => {
    expect(await verify(release.full.path, flags)).toMatchObject(failure('USAGE', flags[0]));
  });
});

test('the folders of two platforms are published as one, and each platform is fetched with its provenance', async () => {
  const [app, github, merged] = [createApplication(), await openGitHub(), scratchFolder()];
  app.tag('1.1.0', images(0));
  const names = [];
  for (const architecture of ['amd64', 'arm64']) {
    const folder = scratchFolder();
    const flags = ['-p', `linux/${architecture}`, '-t', architecture, '--output-dir', folder, '--release', ...SIGNING];
    const archive = await writeImageArchive(join(scratchFolder(), 'web.tar'), images(0, `linux/${architecture}`).web);
    const args = ['-m', 'shop', '-f', 'web', archive, ...flags, 'compose.yaml'];
    const { status, stderr } = await deltaship(args, { cwd: app.root, env: sigstore.envFor(JOB) });
    expect(status, stderr).toBe(0);
    names.push(...readdirSync(folder));
    cpSync(folder, merged, { recursive: true });
  }
  expect(readdirSync(merged)).toHaveLength(8);
  await deltaship(['publish', merged], { cwd: app.root, env: github.env });
  expect(github.releases[0].assets.map(({ name }) => name).sort()).toEqual(names.sort());

  const folder = scratchFolder();
  const fetch = (ref) => {
    const flags = [...TRUST, '--require-provenance', '--source-ref', ref, '-p', 'linux/arm64', '--output-dir', folder];
    return deltaship(['fetch', '--json', ...flags], { env: github.env });
  };
  expect([(await fetch('refs/heads/main')).json.error.code, readdirSync(folder)]).toEqual(['VERIFY_FAILED', []]);
  expect((await fetch(JOB.ref)).json.artifacts).toMatchObject([{ provenance: { made: true } }]);
  expect(readdirSync(folder).sort()).toEqual(names.filter((name) => name.includes('arm64')));
});

test.each([
  ['gains it', false, [], true],
  ['stays without if it is immutable', true, [], false],
  ['stays without if its bytes differ', false, ['--key', createKeys().key], false],
])('a release that has no provenance is shipped again, and %s', async (_, immutable, flags, gains) => {
  const [app, github] = [createApplication('--github-release', ...SIGNING, ...flags), await openGitHub({ immutable })];
  const env = { ...github.env, ...sigstore.envFor(JOB) };
  await app.release('1.1.0', images(0), { env });
  const [published] = github.releases;
  expect(published.assets).toHaveLength(4);
  published.assets = published.assets.filter(({ name }) => !name.endsWith('.jsonl'));
  const { stderr } = await app.ship(images(0), ['--release'], env);
  expect(stderr.includes('stays without')).toBe(!gains);
  const { json } = await deltaship(['fetch', '--json', ...TRUST, '--output-dir', scratchFolder()], { env: github.env });
  expect(json.artifacts).toMatchObject([{ provenance: { made: gains } }]);
});

test('sidecars in the checkout are neither a change that stops a tag, nor files that ship', async () => {
  const app = createApplication(...SIGNING);
  const files = { 'compose.yaml': composeFile({ web: { image: 'shop/web:latest', volumes: ['.:/app'] } }) };
  const build = { files, flags: ['--output-dir', app.root], env: sigstore.envFor(JOB) };
  const { full } = await app.release('1.1.0', images(0), build);
  expect((await app.ship(images(0), ['--release', ...build.flags], build.env)).full.sha256).toBe(full.sha256);
  app.git('commit', '--allow-empty', '--message', 'Next');
  addRemote(app);
  const { status, stderr } = await deltaship(['tag', '--dry-run'], { cwd: app.root });
  expect(status, stderr).toBe(0);
});

test('a GitLab pipeline signs, and its provenance verifies by its identity', async () => {
  const env = { SIGSTORE_ID_TOKEN: gitlabToken({ project: 'acme/shop', tag: 'v1.1.0' }) };
  const { full } = await createApplication().release('1.1.0', images(0), { flags: SIGNING, env });
  const identity = 'https://gitlab.com/acme/shop//.gitlab-ci.yml';
  const flags = ['--identity', identity, '--issuer', GITLAB_ISSUER, '--trusted-root', sigstore.trustedRoot];
  const { artifacts } = await verify(full.path, [...flags, '--source-ref', 'refs/tags/v1.1.0']);
  expect(artifacts[0].provenance).toMatchObject({ made: true, detail: expect.stringContaining(identity) });
});

test('a tenant of ghe.com signs and verifies with a Sigstore of its own', async () => {
  const tenant = { GITHUB_SERVER_URL: 'https://acme.ghe.com' };
  const env = { ...tenant, ...sigstore.envFor({ ...JOB, iss: 'https://token.actions.acme.ghe.com' }) };
  const { full } = await createApplication().release('1.1.0', images(0), { flags: SIGNING, env });
  expect((await verify(full.path, TRUST, tenant)).artifacts[0].provenance.made).toBe(true);
  expect(await verify(full.path)).toMatchObject(failure('VERIFY_FAILED', 'another issuer'));
});

describe('--attest', () => {
  async function attest(github, flags, variables) {
    const app = createApplication('--release', '--attest');
    app.tag('1.1.0', images(0));
    const result = await app.run(images(0), flags, { ...github.env, ...sigstore.envFor(JOB), ...variables });
    return { ...result, files: readdirSync(app.outputDir) };
  }

  test("stores the provenance in the job's own repository, though GitHub is busy at first", async () => {
    const github = await openGitHub();
    github.fail('POST /attestations', 503);
    const { full, stderr } = await attest(github, SIGNING, { GITHUB_REPOSITORY: 'example/releases' });
    expect(github.attestations).toEqual([readBundle(full.path)]);
    expect(stderr).toContain(`${github.webUrl}/attestations/1`);
  });

  test('stores nothing in a dry run', async () => {
    const github = await openGitHub();
    expect([(await attest(github, [...SIGNING, '--dry-run'])).status, github.attestations]).toEqual([0, []]);
  });

  test('names the permission that it lacks', async () => {
    const github = await openGitHub();
    github.fail('POST /attestations', 403);
    expect((await attest(github, SIGNING)).json.error.hint).toContain('"attestations: write"');
  });

  const fromGitLab = {
    ACTIONS_ID_TOKEN_REQUEST_URL: '',
    SIGSTORE_ID_TOKEN: gitlabToken({ project: 'a/b', tag: 'v1' }),
  };
  test.each([
    ['only signing with Sigstore', [], {}, {}],
    ['needs a GitHub token', SIGNING, { GITHUB_TOKEN: '' }, {}],
    ['Enterprise Server', SIGNING, {}, { enterprise: true }],
    ['signed in GitHub Actions', SIGNING, fromGitLab, {}],
  ])('is refused before the build: %s', async (text, flags, variables, server) => {
    const { json, files } = await attest(await openGitHub(server), flags, variables);
    expect([json, files]).toMatchObject([failure('USAGE', text), []]);
  });
});
