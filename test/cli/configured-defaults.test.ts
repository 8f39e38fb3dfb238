import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { describe, expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import schema from '../../deltaship.schema.json' with { type: 'json' };
import { runAction } from '../support/action.ts';
import { composeFile, deltaship, programLayer } from '../support/application.ts';
import { imageOf, writeImageArchive } from '../support/images.ts';
import { createKeys } from '../support/keys.ts';
import { startMenderServer } from '../support/mender/server.ts';
import { addRemote, createRepository } from '../support/repository.ts';

const CONFIG = `format: 1
lts: [3.10]
components:
  web:
    images: [shop/web]
ship:
  manifest-file: app/compose.yaml
  manifest-name: shop
  device-type: [one, two]
  platform: linux/amd64
  service-file: web web.tar
  output-dir: out
  no-upload: true
  max-bases: 2
`;
const fitsSchema = (text) => new Ajv2020({ allowUnionTypes: true }).validate(schema, parse(text));

async function project(config) {
  const repository = createRepository();
  repository.commit({
    'deltaship.yaml': config,
    VERSION: '1.0.0',
    'app/compose.yaml': composeFile({ web: 'shop/web' }),
  });
  await writeImageArchive(join(repository.root, 'web.tar'), imageOf([programLayer('web')]));
  return repository.root;
}

test('deltaship.yaml gives defaults, with paths from its own folder, to the command and the action', async () => {
  expect(fitsSchema(CONFIG)).toBe(true);
  const root = await project(CONFIG);
  const { json } = await deltaship(['ship', '-r', '-m', 'till', '--json'], { cwd: join(root, 'app') });
  expect(json.artifacts[0].path).toBe(join(root, 'out/till-1.0.0-linux-amd64.mender'));
  expect((await runAction(root, { release: 'true' })).outputs['release-name']).toBe('shop-1.0.0');
});

test.each([
  ['  platform:', '  platfrom:', '"ship.platfrom" is not known'],
  ['images:', 'image:', '"components.web.image" is not known'],
  ['no-upload: true', 'no-upload: maybe', 'ship.no-upload cannot be "maybe"'],
  ['format: 1', 'format: 2', '"format" is not valid'],
  ['max-bases: 2', 'max-bases:', '"ship.max-bases" has no value'],
])('"%s" written as "%s" is refused, by us and by the schema', async (right, wrong, message) => {
  const config = CONFIG.replace(right, wrong);
  expect(fitsSchema(config)).toBe(false);
  expect((await deltaship(['ship'], { cwd: await project(config) })).stderr).toContain(message);
});

describe('with a server, a target and waves in the file', () => {
  async function createProject(lines = '') {
    const server = await startMenderServer();
    onTestFinished(() => server.stop());
    for (const group of ['production', 'production', 'lab']) server.addDevice({ group, deviceType: 'one' });
    server.keepDevicesPolling();
    const rollout = `  mender-host: ${server.url}\n  device-group: production\n  waves: 1\n${lines}`;
    const cwd = await project(CONFIG.replace('  no-upload: true\n', rollout));
    const variables = { MENDER_HOST: '', MENDER_PAT: server.token, DELTASHIP_POLL_MS: '10' };
    const cli = (args, env) => deltaship([...args.split(' '), '--json'], { cwd, env: { ...variables, ...env } });
    return { server, cli, sizes: () => server.deployments.map(({ devices }) => devices.length) };
  }

  test('every command goes to that server, and deploy and rollback keep to the target and the waves', async () => {
    const { cli, sizes } = await createProject();
    expect((await cli('ship -r --no-upload')).json.uploaded).toBe(false);
    expect((await cli('upload out')).status).toBe(0);
    expect((await cli('deploy shop-1.0.0')).status).toBe(0);
    expect(sizes()).toEqual([1, 1]);
    const [{ id }] = (await cli('deployments')).json;
    for (const args of ['releases', `status ${id}`, `abort ${id}`, 'ship -r --tag v1.1.0-rc.1', 'rollback'])
      expect((await cli(args)).status, args).toBe(0);
    expect(sizes()).toEqual(Array(6).fill(1));
    expect((await cli('devices')).json).toHaveLength(3);
  });

  test('a flag comes before a variable, and a variable before the file', async () => {
    const { server, cli } = await createProject('  key: missing.pem\n');
    const closed = { MENDER_HOST: 'http://127.0.0.1:9' };
    expect((await cli('releases', closed)).json.error.message).toContain('127.0.0.1:9');
    expect((await cli(`releases --mender-host ${server.url}`, closed)).status).toBe(0);
    expect((await cli('ship', { MENDER_SIGNING_KEY: createKeys().pem })).status).toBe(0);
    expect(server.artifacts).toMatchObject([{ signed: true }]);
  });

  test('a development build never goes to that target, but to one that is given', async () => {
    const { cli, sizes } = await createProject('  one-wave: true\n');
    const { json, stderr } = await cli('ship');
    expect([json.uploaded, stderr]).toEqual([true, expect.stringContaining('only for releases')]);
    expect((await cli(`deploy shop-${json.version}`)).json.error.message).toContain('needs a target');
    expect(sizes()).toEqual([]);
    expect([(await cli('ship -g lab')).status, sizes()]).toEqual([0, [1]]);
  });

  test('--one-wave replaces the wait in the file', async () => {
    const { cli, sizes } = await createProject('  wait-for-deploy: true\n');
    expect([(await cli('ship -r --one-wave')).json.state, sizes()]).toEqual(['going-on', [1]]);
  });
});

test("tag takes the file's prefix", async () => {
  const repository = createRepository();
  repository.commit({ 'deltaship.yaml': 'ship:\n  tag-prefix: web/\n' });
  addRemote(repository);
  expect((await deltaship(['tag', '--yes'], { cwd: repository.root })).stdout).toMatch(/^web\/\d{4}/);
});

test('--build-id ends the version of a development build, and must be a UUID', async () => {
  const [cwd, id] = [await project(CONFIG), randomUUID()];
  const build = async (given) => (await deltaship(['ship', '--json', '--build-id', given], { cwd })).json;
  expect((await build(id.toUpperCase())).version).toMatch(RegExp(`^1\\.0\\.0\\+\\w{7}\\+${id}$`));
  expect((await build('17')).error.code).toBe('USAGE');
});
