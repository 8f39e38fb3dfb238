import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { CHECKOUT, CLI, composeFile, programLayer } from '../support/application.ts';
import { startGitHub } from '../support/github.ts';
import { imageOf, writeImageArchive } from '../support/images.ts';
import { createKeys } from '../support/keys.ts';
import { blocksOf } from '../support/manual.ts';
import { startMenderServer } from '../support/mender/server.ts';
import { run } from '../support/programs.ts';
import { startRegistry } from '../support/registry.ts';
import { startRegistryDouble } from '../support/registry-double.ts';
import { addRemote, createRepository } from '../support/repository.ts';
import { scratchFolder, writeFiles } from '../support/scratch.ts';
import { startSigstore } from '../support/sigstore.ts';
import { createProduct } from '../support/train.ts';

// Runs every command and snippet of the manual, in a project that has the names which they use.

const bin = scratchFolder();
symlinkSync(CLI, join(bin, 'deltaship'));
const shell = (code, cwd, env) =>
  run('sh', ['-ec', code], { cwd, env: { ...process.env, PATH: `${bin}:${process.env.PATH}`, ...env } });
const image = (revision) => imageOf([programLayer('web', revision)], { platform: 'linux/arm64' });
// The README's own two commands are how CI starts, and the package's test runs the demo.
const blocks = blocksOf('sh').filter(({ code }) => !code.startsWith('npm '));
const isTrain = ({ code }) => code.startsWith('deltaship train');

describe('for one application', () => {
  let servers, repository, env;

  beforeAll(async () => {
    servers = await Promise.all([startMenderServer(), startRegistryDouble(), startGitHub(), startSigstore()]);
    const [mender, registry, github, sigstore] = servers;
    const keys = createKeys();
    repository = createRepository();
    mender.addDevice({ group: 'production', deviceType: 'raspberrypi4' });
    mender.keepDevicesPolling();
    const workflow = 'OWNER/deltaship/.github/workflows/ship.yml@refs/tags/v0';
    env = {
      ...github.env,
      ...sigstore.envFor({ repository: github.repository, workflow }),
      REPOSITORY: github.repository,
    };
    Object.assign(env, {
      MENDER_HOST: mender.url,
      MENDER_PAT: mender.token,
      DELTASHIP_POLL_MS: '10',
      DELTASHIP_TRUSTED_ROOT: sigstore.trustedRoot,
    });
    const signed = scratchFolder();
    for (const minor of [0, 1, 2]) registry.add(`web:1.${minor}.0`, image(minor));
    for (const minor of [0, 1]) {
      const compose = composeFile({ web: `${registry.host}/web:1.${minor}.0` });
      const guide = `<!--AUTOVERSION: "web:%"/web "api:%"/api-->\nRun web:1.${minor}.0 and api:2.0.0.\n`;
      const files = {
        'app/compose.yaml': compose,
        'compose.yaml': compose,
        'docs/guide.md': guide,
        'README.md': '# Shop\n',
      };
      const config = 'components:\n  web: { repository: . }\n';
      repository.commit(
        { ...files, 'deltaship.yaml': config, VERSION: `1.${minor}.0\n`, '.gitignore': '*.mender*\n*.pem\n*.tar\n' },
        `v1.${minor}.0`,
      );
      const flags = `-r -m shop -t raspberrypi4 -p linux/arm64 -g production --wait-for-deploy --github-release --key ${keys.key} --output-dir ${signed}`;
      await shell(
        `deltaship ${flags} --sigstore --fulcio-url ${sigstore.fulcioUrl} --rekor-url ${sigstore.rekorUrl} app/compose.yaml`,
        repository.root,
        env,
      );
    }
    Object.assign(env, { DEPLOYMENT: mender.deployments[0].id, DEVICE: [...mender.devices.keys()][0], SIGNED: signed });
    await shell(
      'deltaship -r -m shop -t raspberrypi4 -p linux/arm64 --no-upload app/compose.yaml',
      repository.root,
      env,
    );
    writeFiles(repository.root, { 'private.pem': keys.pem, 'public.pem': readFileSync(keys.publicKey) });
    for (const [name, revision] of [
      ['old', 0],
      ['new', 1],
    ])
      await writeImageArchive(join(repository.root, `${name}.tar`), image(revision));
  });
  afterAll(() => Promise.all(servers.map((server) => server.stop())));

  function checkout(code) {
    const root = join(scratchFolder(), 'shop');
    cpSync(repository.root, root, { recursive: true });
    if (!code.startsWith('deltaship sign')) cpSync(env.SIGNED, root, { recursive: true });
    if (code.startsWith('deltaship write')) writeFiles(root, { 'hello.sh': 'echo hello\n', 'rootfs.ext4': 'image' });
    addRemote({ git: (...args) => repository.git('-C', root, ...args) });
    return root;
  }

  test.each(blocks.filter((block) => !isTrain(block)))('$page: $code', async ({ code }) => {
    // The page on versions in files sets one, and then verifies a checkout of it.
    const script = code.replace(
      /^(deltaship version set .*\n)(?=deltaship version verify)/m,
      '$1git commit -qam Next && git tag v1.2.0\n',
    );
    await expect(shell(script, checkout(code), env)).resolves.toBeTypeOf('string');
  });

  test.each(blocksOf('ts'))('$page: $code', async ({ code }) => {
    const root = writeFiles(checkout(code), { 'snippet.ts': code, 'package.json': '{"type": "module"}' });
    mkdirSync(join(root, 'node_modules'));
    symlinkSync(CHECKOUT, join(root, 'node_modules/deltaship'));
    expect(await shell('node snippet.ts', root, env)).toContain('shop');
  });
});

test.each(['docs/release-tools.md', 'docs/commands.md'])(
  'the release train in %s runs from start to end',
  async (page) => {
    const [registry, github] = await Promise.all([startRegistry(), startGitHub()]);
    onTestFinished(() => Promise.all([registry.stop(), github.stop()]));
    const { api, all, shop } = createProduct({
      registry: registry.host,
      build: { github: { repository: github.repository, workflow: 'build.yml' } },
    });
    const archive = await writeImageArchive(join(scratchFolder(), 'image.tar'), image(0));
    for (const name of ['api:2.0.0', 'api:3.0.0', 'web:3.4.0']) await registry.push(archive, name);
    for (const { git } of all) git('push', 'origin', 'main:staging');
    api.git('branch', 'hotfix');

    const script = blocks
      .filter((block) => block.page === page && isTrain(block))
      .map(({ code }) => code)
      .join('');
    // The reference lists each step once, and a final release needs a build after its beta.
    await shell(script.replace(/^(deltaship train promote)$/m, '$1\ndeltaship train tag'), shop.root, github.env);
    expect(shop.tags()).toContain(page.includes('commands') ? '1.2.0' : '1.1.0');
  },
);
