import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { composeFile } from '../support/application.ts';
import { createKeys } from '../support/keys.ts';
import { scratchFolder, writeFiles } from '../support/scratch.ts';
import { createProject, WITH_MODULE } from './project.ts';

async function createReadyProject(attributes) {
  const project = await createProject();
  project.addDevice(attributes);
  await project.cli(['init', '-t', 'pi', '-p', 'linux/arm64', '--action', 'example/deltaship@v0']);
  project.commit({}, 'v1.0.0');
  async function examine(flags = [], env = {}, cwd = project.root) {
    const { status, json } = await project.cli(['doctor', '--json', ...flags], env, cwd);
    const found = json.findings.filter((each) => ['error', 'warning'].includes(each.status));
    return { status, json, found };
  }
  return { ...project, examine };
}

test('a sound project passes each check, and nothing is changed', async () => {
  const project = await createReadyProject();
  const { status, json, found } = await project.examine(['--key', createKeys().key]);
  expect([status, json.isReady, found]).toEqual([0, true, []]);
  expect(json.findings.map(({ check }) => check).join()).toBe(
    'project,git,images,key,server,token,devices,platform,module',
  );
  expect(project.server.requests.filter(({ method, path }) => method !== 'GET' && !path.endsWith('/search'))).toEqual(
    [],
  );
  expect([project.git('status', '--porcelain', '--ignored'), existsSync(project.env.DELTASHIP_CACHE_DIR)]).toEqual([
    '',
    false,
  ]);
});

const FAULTS = [
  ['a wrong token', [], { MENDER_PAT: 'wrong-token' }, 'token', /refused the token/],
  ['no token', [], { MENDER_PAT: '' }, 'token', /MENDER_PAT is not set/],
  ['a server that is down', [], { MENDER_HOST: 'http://127.0.0.1:9' }, 'server', /127\.0\.0\.1:9/],
  ['an unknown group', ['-g', 'kiosk'], {}, 'devices', /"kiosk" does not exist.*Did you mean "kiosks"/],
  ['a wrong device type', ['-t', 'pi4'], {}, 'devices', /set to pi4, which leaves out 1 device .* of the type pi\./],
  ['a missing module', ['--module', 'app'], {}, 'module', /app update module is missing on 1 device/],
  ['an image that is not there', ['-i', 'web', '127.0.0.1:9/web:1'], {}, 'images', /image of web cannot be had/],
  ['a key that is not there', ['--key', 'absent.pem'], {}, 'key', /absent\.pem does not exist/],
  ['a key that is no key', [], { MENDER_SIGNING_KEY: 'just some text' }, 'key', /cannot be read as a key/],
  ['waves that make no sense', ['--waves', 'soon'], {}, 'devices', /--waves/],
];

test.each(FAULTS)('it names %s, and a release fails too', async (_, flags, env, check, cause) => {
  const project = await createReadyProject();
  const { status, json, found } = await project.examine(flags, env);
  expect([status, json.error.code]).toEqual([1, 'NOT_READY']);
  expect(found).toMatchObject([
    { check, status: 'error', message: expect.stringMatching(cause), hint: expect.any(String) },
  ]);
  project.server.keepDevicesPolling();
  expect((await project.cli(['--release', ...flags], env)).status).not.toBe(0);
});

test.each([
  [{ deltaship_platform: 'armv7l' }, 'error', /set to linux\/arm64, but it is linux\/arm\/v7 on 1 device \(till-7\)/],
  [{ kernel: 'Linux version 6.1.0-18-amd64 (gcc-12 12.2.0)' }, 'error', /but it is linux\/amd64/],
  [{ kernel: 'Linux version 6.1.21-v7l+ (arm-linux-gnueabihf-gcc-8)' }, 'error', /but it is linux\/arm\/v7/],
  [{ kernel: 'Linux version 6.6.31+rpt-rpi-v8 (gcc-12 12.2.0)' }, 'ok', /can run linux\/arm64/],
  [{}, 'warning', /is not reported/],
])('the platform of a device with %j is judged', async (attributes, status, message) => {
  const project = await createReadyProject({
    ...WITH_MODULE,
    deltaship_platform: undefined,
    hostname: 'till-7',
    ...attributes,
  });
  const { json, status: exit } = await project.examine();
  expect(json.findings.filter(({ check }) => check === 'platform')).toMatchObject([
    { status, message: expect.stringMatching(message) },
  ]);
  expect(exit).toBe(status === 'error' ? 1 : 0);
});

test('one run names all faults, and prints each with its remedy', async () => {
  const project = await createReadyProject({ ...WITH_MODULE, update_modules: ['single-file'] });
  const services = { a: `${project.registry.host}/absent:1`, b: `${project.registry.host}/web:1` };
  project.commit({ 'compose.yaml': composeFile(services) });
  const { status, stdout } = await project.cli(['doctor', '-p', 'linux/amd64', '--key', 'compose.yaml']);
  expect([status, stdout.match(/^error +\w+/gm).map((line) => line.split(/ +/)[1])]).toEqual([
    1,
    ['images', 'images', 'key', 'platform', 'module'],
  ]);
  expect(stdout.match(/^error.*\n {10,}\S/gm)).toHaveLength(5);
  expect(stdout).toContain('deltaship module --deploy');
});

test('what would not fail a release is a warning', async () => {
  const project = await createReadyProject();
  project.addDevice({ ...WITH_MODULE, deltaship_module_version: '2' });
  project.addDevice({ ...WITH_MODULE, update_modules: ['single-file'] });
  project.addDevice({ deltaship_platform: 'aarch64' });
  project.addDevice(WITH_MODULE, { deviceType: 'nuc' });
  project.addDevice().updated = '2020-01-01T00:00:00Z';
  project.commit({ 'README.md': '' });
  const clone = join(scratchFolder(), 'shop');
  project.git('clone', '--depth=1', `file://${project.root}`, clone);
  writeFiles(clone, { 'README.md': 'edited' });
  const { status, found } = await project.examine([], {}, clone);
  expect(status).toBe(0);
  const causes = [
    /shallow clone/,
    /not committed: README.md/,
    /type nuc/,
    /Nothing was heard/,
    /is missing/,
    /may be missing/,
    /older than version 3/,
  ];
  for (const cause of causes)
    expect(found).toContainEqual(
      expect.objectContaining({ message: expect.stringMatching(cause), hint: expect.any(String) }),
    );
});

test('with no settings it points to init, and still checks the token', async () => {
  const project = await createProject();
  const { status, json } = await project.cli(['doctor', '--json']);
  expect([status, json.findings[0].hint]).toEqual([1, expect.stringContaining('deltaship init')]);
  expect(json.findings).toContainEqual(expect.objectContaining({ check: 'token', status: 'ok' }));
});

test('a build needs docker and its Dockerfile', async () => {
  const project = await createReadyProject();
  project.commit({ 'compose.yaml': composeFile({ web: { build: '.' } }) });
  expect((await project.examine()).found).toMatchObject([
    { check: 'project', hint: expect.stringContaining('--build') },
  ]);
  const { found } = await project.examine(['--build']);
  expect(found.map(({ check }) => check)).toEqual(['images', 'images']);
  expect(found[1].message).toContain('Dockerfile does not exist');
});
