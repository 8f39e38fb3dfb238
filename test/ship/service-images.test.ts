import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { inspect } from '../../src/index.ts';
import { composeFile, createApplication, deltaship, programLayer } from '../support/application.ts';
import { createFleet } from '../support/fleet.ts';
import { imageOf, writeImageArchive } from '../support/images.ts';
import { startRegistryDouble } from '../support/registry-double.ts';
import { scratchFolder } from '../support/scratch.ts';

// Faults that users of similar tools have met, each through the whole job.

const image = (revision) => imageOf([programLayer('web', revision)]);
const unpack = (artifact, script) =>
  execFileSync('sh', ['-c', `tar -xOf "$0" data/0000.tar | ${script}`, artifact], { encoding: 'utf8' });

async function registry() {
  const double = await startRegistryDouble();
  onTestFinished(() => double.stop());
  return double;
}

test('an image pinned by digest is pulled by it, and ships under a tag that the archive carries', async () => {
  const { host, add } = await registry();
  const digest = add('app:1', image(0));
  add('app:1', image(1));
  const app = createApplication('--compression', 'none');
  const { full } = await app.release(
    '1.0.0',
    {},
    { files: { 'compose.yaml': composeFile({ a: `${host}/app@${digest}`, b: `${host}/app:1@${digest}` }) } },
  );
  const { images } = (await inspect(full.path)).record;
  expect(images.map(({ config }) => config)).toEqual([image(0).configDigest, image(0).configDigest]);
  const named = unpack(full.path, 'tar -xO manifests.tar.gz | tar -xzO manifests/compose.yaml').match(
    /(?<=image: ).*/g,
  );
  const carried = ['000', '001'].map(
    (folder) =>
      JSON.parse(
        unpack(full.path, `tar -xO images.tar.gz | tar -xzO images/${folder}/image.img | tar -xO manifest.json`),
      )[0].RepoTags[0],
  );
  expect(named.sort()).toEqual(carried);
});

test('an image that two services share through a merge key ships once', async () => {
  const { host, add } = await registry();
  add('app:1', image(0));
  const compose = `services:\n  a: &a\n    image: ${host}/app:1\n  b:\n    <<: *a\n`;
  const { full } = await createApplication().release('1.0.0', {}, { files: { 'compose.yaml': compose } });
  expect([(await inspect(full.path)).record.images.length, full.bytes < 210_000]).toEqual([1, true]);
});

test('a name with capitals and dots becomes a project name that Compose takes', async () => {
  const { full } = await createApplication('-m', 'My.App').release('1.0.0', { web: image(0) });
  expect(await inspect(full.path)).toMatchObject({ name: 'My.App-1.0.0', metaData: { application_name: 'my-app' } });
});

test("a service's own platform must be one that the device runs", async () => {
  const app = createApplication();
  const run = async (platform) => {
    app.commit({ 'compose.yaml': composeFile({ web: { image: 'web', platform } }) });
    return (await app.run({ web: imageOf([programLayer('web')], { platform }) })).json.error?.code;
  };
  expect([await run('linux/386'), await run('linux/arm64')]).toEqual([undefined, 'PLATFORM_MISMATCH']);
});

test('a shallow clone says why it has no previous release', async () => {
  const app = createApplication();
  for (const version of ['1.0.0', '1.1.0']) app.tag(version, { web: true });
  const clone = scratchFolder();
  app.git('clone', '--depth=1', `file://${app.root}`, clone);
  const archive = await writeImageArchive(join(scratchFolder(), 'web.tar'), image(0));
  const { stderr } = await deltaship(
    ['-r', '-t', 'pi', '-p', 'linux/amd64', '-f', 'web', archive, '--dry-run', 'compose.yaml'],
    { cwd: clone },
  );
  expect(stderr).toMatch(/^warning: .*shallow.*fetch-depth: 0/m);
});

test('a folder with spaces, other scripts and no repository ships', async () => {
  const folder = scratchFolder({
    'мой сервис/stack file.yml': composeFile({ web: 'web' }),
    'мой сервис/VERSION': '\ufeffv1.2.3 \r\n',
  });
  await writeImageArchive(join(folder, 'web image.tar'), image(0));
  const args = [
    '-r',
    '-m',
    'shop',
    '-t',
    'pi',
    '-p',
    'linux/amd64',
    '-f',
    'web',
    'web image.tar',
    '--json',
    'мой сервис/stack file.yml',
  ];
  expect((await deltaship(args, { cwd: folder })).json.artifacts).toMatchObject([{ name: 'shop-1.2.3' }]);
});

test('every request goes to the server that was named, not to the default', async () => {
  const { server, env, rollOut, addDevices, installs } = await createFleet();
  addDevices(1);
  server.keepDevicesPolling();
  await rollOut(0, { menderHost: server.url }, { env: { ...process.env, ...env, MENDER_HOST: 'http://127.0.0.1:9' } });
  expect(installs()).toEqual({ 'shop-1.0.0': 1 });
});
