import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { runAction } from '../support/action.ts';
import { composeFile, deltaship, programLayer } from '../support/application.ts';
import { startGitHub } from '../support/github.ts';
import { imageOf, layerOf, writeImageArchive } from '../support/images.ts';
import { createKeys } from '../support/keys.ts';
import { startMenderServer } from '../support/mender/server.ts';
import { seededBytes } from '../support/random.ts';
import { startRegistryDouble } from '../support/registry-double.ts';
import { createRepository } from '../support/repository.ts';
import { scratchFolder } from '../support/scratch.ts';
import { startSigstore } from '../support/sigstore.ts';

let mender;
beforeEach(async () => {
  mender = await startMenderServer();
});
afterEach(() => mender.stop());

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile());

test('no secret reaches a log, an error, a summary, the cache or an artifact', async () => {
  const auth = { scheme: 'bearer', username: 'builder', password: 'MARKER-registry' };
  const [registry, github, sigstore] = await Promise.all([
    startRegistryDouble({ auth }),
    startGitHub(),
    startSigstore(),
  ]);
  const keys = createKeys('rsa', 'pkcs8', { cipher: 'aes-128-cbc', passphrase: 'MARKER-passphrase' });
  const basic = btoa(`${auth.username}:${auth.password}`);
  const identity = sigstore.envFor({
    repository: github.repository,
    workflow: 'a/b/.github/workflows/c.yml@refs/tags/v0',
  });
  const env = {
    ...github.env,
    ...identity,
    DOCKER_CONFIG_JSON: JSON.stringify({ auths: { [registry.host]: { auth: basic } } }),
    MENDER_PAT: mender.token,
    MENDER_HOST: mender.url,
    MENDER_SIGNING_KEY: keys.pem,
    MENDER_SIGNING_KEY_PASSPHRASE: 'MARKER-passphrase',
    DB_PASSWORD: 'MARKER-environment',
    DELTASHIP_POLL_MS: '5',
  };
  const repository = createRepository();
  const [cache, output] = [scratchFolder(), scratchFolder()];
  const inputs = {
    ...{
      'manifest-file': 'compose.yaml',
      'device-type': 'pi',
      platform: 'linux/amd64',
      release: 'true',
      compression: 'none',
    },
    ...{
      'log-level': 'debug',
      'cache-dir': cache,
      'output-dir': output,
      'device-group': 'fleet',
      'github-release': 'true',
    },
    ...{ sigstore: 'true', 'fulcio-url': sigstore.fulcioUrl, 'rekor-url': sigstore.rekorUrl },
  };
  const { 'manifest-file': file, 'github-release': _, ...named } = inputs;
  const args = [...Object.entries(named).map(([name, value]) => `--${name}=${value}`), '--json', file];
  mender.addDevice({ group: 'fleet', deviceType: 'pi' });
  const texts = [];
  async function runBoth(status, overrides = {}) {
    const action = await runAction(repository.root, inputs, { ...env, ...overrides });
    const command = await deltaship(args, { cwd: repository.root, env: { ...env, ...overrides } });
    expect([action.status, command.status], action.stdout).toEqual([status, status]);
    // Telling the runner what to hide is the one place where a secret must be written.
    texts.push(
      action.stdout.replace(/^::add-mask::.*$/gm, ''),
      action.stderr,
      action.summary,
      JSON.stringify(action.outputs),
      command.stdout,
      command.stderr,
    );
  }

  for (const minor of [0, 1]) {
    registry.add(`web:${minor}`, imageOf([programLayer('web', minor)]));
    const web = {
      image: `${registry.host}/web:${minor}`,
      environment: ['A=${DB_PASSWORD}', 'B=${LOCAL}'],
      env_file: [{ path: 'private.env', required: false }],
      volumes: ['.:/all:ro'],
    };
    const secrets = { '.env': 'LOCAL=MARKER-dotenv\n', 'private.env': 'C=MARKER-env-file\n' };
    repository.commit({ 'compose.yaml': composeFile({ web }), '.gitignore': '*.env\n', ...secrets }, `v1.${minor}.0`);
    await runBoth(0);
    await mender.runDevices();
  }
  await runBoth(1, { DOCKER_CONFIG_JSON: '{"auths": {"x": {"auth": "MARKER-cut' });
  await runBoth(1, { MENDER_SIGNING_KEY: 'MARKER-not-a-key' });
  await runBoth(1, { MENDER_PAT: 'MARKER-expired' });
  mender.fail('GET /users/me', {
    status: 400,
    times: 2,
    body: JSON.stringify({ error: `bad header Bearer ${mender.token}` }),
  });
  await runBoth(1);
  registry.intercept = ({ path, headers }, response) =>
    path.includes('/manifests/') &&
    headers.authorization &&
    response
      .writeHead(400)
      .end(JSON.stringify({ errors: [{ code: 'X', message: `${headers.authorization} ${basic}` }] }));
  await runBoth(1);

  const published = github.releases.flatMap(({ notes, assets }) => [
    notes,
    ...assets.map(({ bytes }) => bytes.toString('latin1')),
  ]);
  const stored = [...filesIn(cache), ...filesIn(output)].map((path) => readFileSync(path, 'latin1'));
  const everything = [...texts, ...stored, ...published].join('\n');
  const bearers = [...registry.tokens.keys()].map((header) => header.replace('Bearer ', ''));
  const secrets = [
    'MARKER',
    basic,
    mender.token,
    github.token,
    identity.ACTIONS_ID_TOKEN_REQUEST_TOKEN,
    keys.pem.split('\n')[3],
    ...bearers,
  ];
  expect(secrets.filter((secret) => everything.includes(secret))).toEqual([]);
  expect(everything).not.toMatch(/eyJ[\w-]+\.eyJ|signature=/);
  expect(everything).toContain('A=${DB_PASSWORD}');
  await Promise.all([registry, github, sigstore].map((server) => server.stop()));
});

test('workflow commands, HTML and leading dashes stay text', async () => {
  const planted = '::set-output name=x::y ##[error]z <img src=x onerror=alert(1)>';
  const repository = createRepository();
  const cache = scratchFolder();
  mender.addDevice({ group: 'fleet', deviceType: `pi\n${planted}` });
  mender.addDevice({
    group: 'fleet',
    deviceType: 'pi',
    id: '<b>device',
    provides: { 'rootfs-image.-<i>shop.version': `--upload-pack=x\n${planted}` },
  });
  let isBroken = false;
  mender.keepDevicesPolling({
    install: () => (isBroken ? Promise.reject(new Error(`\n\n${planted}\n\x1b[2J</pre>`)) : true),
  });
  const env = { MENDER_HOST: mender.url, MENDER_PAT: mender.token, DELTASHIP_POLL_MS: '5' };
  const [logs, summaries] = [[], []];

  for (const minor of [0, 1, 2]) {
    const tag = `-<u>v1.${minor}.0`;
    repository.commit({
      'compose.yaml': composeFile({ web: { image: 'web', volumes: ['./conf:/conf'] } }),
      [`conf/${planted}`]: 'x',
    });
    repository.git('update-ref', `refs/tags/${tag}`, 'HEAD');
    const image = imageOf([layerOf({ same: seededBytes('same', 50_000), [planted]: seededBytes(minor, 9000) })]);
    const archive = await writeImageArchive(join(scratchFolder(), 'web.tar'), image);
    isBroken = minor === 1;
    if (minor === 2) mender.fail('POST /artifacts', { status: 400, body: JSON.stringify({ error: `\n${planted}` }) });
    const inputs = {
      ...{
        'manifest-file': 'compose.yaml',
        'manifest-name': '-<i>shop',
        'device-type': 'pi',
        platform: 'linux/amd64',
        'tag-prefix': '-<u>',
      },
      ...{
        'service-files': `web ${archive}`,
        'cache-dir': cache,
        'output-dir': scratchFolder(),
        'device-group': 'fleet',
        'wait-for-deploy': 'true',
        verbose: 'true',
      },
    };
    const { status, stdout, summary } = await runAction(repository.root, inputs, {
      ...env,
      GITHUB_REF_TYPE: 'tag',
      GITHUB_REF_NAME: tag,
    });
    expect(status, stdout).toBe(minor === 0 ? 0 : 1);
    logs.push(stdout);
    summaries.push(summary);
  }
  for (const args of [['devices'], ['devices', '--json'], ['status', mender.deployments[1].id]])
    logs.push((await deltaship(args, { env })).stdout);

  const [log, summary] = [logs.join('\n'), summaries.join('\n')];
  expect(log.match(/onerror/g).length).toBeGreaterThan(5);
  expect(
    log
      .split('\n')
      .filter(
        (line) =>
          /^\s*::(?!(add-mask|warning( file=compose.yaml,line=6)?|error)::)|##\[/.test(line) || line.includes('\x1b'),
      ),
  ).toEqual([]);
  expect(summary.match(/&#60;img/g).length).toBeGreaterThan(2);
  expect(summary).not.toMatch(/<(img|[biu]>)/);
  expect(summaries.filter((each) => /\n\s*\n/.test(each))).toEqual([]);
});
