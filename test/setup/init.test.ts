import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { NoOperationTraceWriter, parseWorkflow } from '@actions/workflow-parser';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { init } from '../../src/index.ts';
import { runAction } from '../support/action.ts';
import { testContext } from '../support/context.ts';
import { writeFiles } from '../support/scratch.ts';
import { createProject, WITH_MODULE } from './project.ts';

const WORKFLOW = '.github/workflows/deltaship.yml';

/** Runs init with these answers typed, and gives what it asked too. */
async function interview(project, answers, options = {}, env = project.env) {
  const [context, asked] = [testContext(env), []];
  const ask = async (question) => asked.push(question) && answers.shift();
  const result = await init({ folder: project.root, ...options }, { ...context, ask });
  return { ...result, asked, warnings: context.warnings };
}

test('with a token it asks nothing, and then a bare command builds and a release reaches the devices', async () => {
  const project = await createProject();
  const device = project.addDevice();
  expect((await project.cli([])).stderr).toContain('deltaship init');
  expect((await project.cli(['init'])).status).toBe(0);
  expect(project.settings()).toEqual({
    'manifest-file': 'compose.yaml',
    'manifest-name': 'shop',
    module: 'deltaship',
    'device-type': ['pi'],
    platform: 'linux/arm64',
    'output-dir': 'mender-artifacts',
    'mender-host': project.server.url,
    'device-group': 'kiosks',
    'wait-for-deploy': true,
  });
  project.commit({}, 'v1.0.0');

  expect(await project.cli([], { MENDER_HOST: '' })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('full'),
  });
  expect(project.server.deployments).toEqual([]);
  expect((await project.cli(['--release', '--no-wait', '--waves', '1'])).status).toBe(2);
  expect((await project.cli(['--release', '--no-wait'])).status).toBe(0);
  project.server.keepDevicesPolling();
  expect((await project.cli(['--release'])).status).toBe(0);
  expect(device.installed).toEqual(['shop-1.0.0']);
  expect(project.git('status', '--porcelain')).toBe('');
  for (const name of ['deltaship.yaml', WORKFLOW]) expect(project.read(name)).not.toContain(project.server.token);
});

test('GitHub reads the workflow, whose step ships the same application and waits for it', async () => {
  const project = await createProject();
  const device = project.addDevice();
  await project.cli(['init', '--action', 'example/deltaship@v0']);
  const content = project.read(WORKFLOW);
  expect(parseWorkflow({ name: WORKFLOW, content }, new NoOperationTraceWriter()).context.errors.getErrors()).toEqual(
    [],
  );
  const { on, jobs } = parse(content);
  // These filters happen to be regular expressions too, but for the dots and the last star.
  const isShipped = (tag) =>
    on.push.tags.some((filter) => RegExp(`^${filter.replaceAll('.', '\\.').replace(/\*$/, '.*')}$`).test(tag));
  expect(['v1.2.3', '1.2.3', '2026.04.19-14a', 'v1.2.3-rc.1', 'vendor', 'try'].filter(isShipped)).toEqual([
    'v1.2.3',
    '1.2.3',
    '2026.04.19-14a',
  ]);
  const step = jobs.ship.steps.at(-1);
  expect([step.uses, Object.keys(step.with)]).toEqual(['example/deltaship@v0', ['mender-pat', 'signing-key']]);

  project.commit({}, 'v1.0.0');
  project.server.keepDevicesPolling();
  const env = {
    DELTASHIP_POLL_MS: '5',
    MENDER_HOST: '',
    GITHUB_REF: 'refs/tags/v1.0.0',
    GITHUB_REF_TYPE: 'tag',
    GITHUB_REF_NAME: 'v1.0.0',
  };
  const { status, outputs } = await runAction(
    project.root,
    { 'mender-pat': project.server.token, 'signing-key': '' },
    env,
  );
  expect([status, device.installed]).toEqual([0, ['shop-1.0.0']]);
  expect(JSON.parse(outputs.result).outcome.deployments).toMatchObject([{ counts: { success: 1 } }]);
});

test('it overwrites nothing, and a second run changes nothing', async () => {
  const train = '# Ours\r\ncomponents:\r\n  shop: { repository: . }';
  const project = await createProject({ '.gitignore': 'node_modules', [WORKFLOW]: 'mine', 'deltaship.yaml': train });
  project.addDevice();
  expect((await interview(project, [])).files.map(({ change }) => change)).toEqual(['extended', 'kept', 'extended']);
  expect([project.read('.gitignore'), project.read(WORKFLOW)]).toEqual([
    'node_modules\n*.mender*\nmender-artifacts/\n',
    'mine',
  ]);
  expect(project.read('deltaship.yaml').startsWith(`${train}\r\n`)).toBe(true);
  expect(project.settings()['manifest-name']).toBe('shop');

  project.commit({});
  const again = await interview(project, [], { platform: 'linux/amd64', deviceTypes: ['pi'] });
  expect(again.warnings).toEqual([expect.stringContaining('--platform was not written')]);
  expect(project.git('status', '--porcelain')).toBe('');
});

test.each([
  ['a wrong token', [], { MENDER_PAT: 'wrong-token' }, 'MENDER_AUTH'],
  ['no token and no flags', ['--yes'], { MENDER_PAT: '' }, 'USAGE'],
  ['a platform that does not exist', ['-p', 'linux/z80'], {}, 'USAGE'],
  ['an empty group', ['-g', ''], {}, 'USAGE'],
  ['a Compose file that is not there', ['absent.yaml'], {}, 'FILE_NOT_FOUND'],
  ['an action with a line break', ['--action', 'a/b@v0\nrun: x'], {}, 'USAGE'],
  ['a dry run', ['--dry-run'], {}, undefined],
])('%s leaves no file', async (_, flags, env, code) => {
  const project = await createProject();
  project.addDevice();
  expect((await project.cli(['init', '--json', ...flags], env)).json.error?.code).toBe(code);
  expect(project.git('status', '--porcelain')).toBe('');
});

test('a workflow that ships tags already gets no second beside it', async () => {
  const own =
    'on:\n  push:\n    tags: ["v*"]\njobs:\n  ship:\n    uses: example/deltaship/.github/workflows/ship.yml@v0\n';
  const project = await createProject({ '.github/workflows/release.yml': own });
  project.addDevice();
  expect((await project.cli(['init'])).stdout).toContain('Kept .github/workflows/release.yml.');
  expect(existsSync(join(project.root, WORKFLOW))).toBe(false);
});

test('a file that cannot be written takes the others back', async () => {
  const project = await createProject({ '.github': 'a file, where a folder is needed' });
  project.addDevice();
  expect((await project.cli(['init', '--json'])).json.error.code).toBe('FILE_SYSTEM');
  expect(project.git('status', '--porcelain')).toBe('');
});

test('with no token it asks, and asks again after an answer that cannot be used', async () => {
  const project = await createProject();
  const { settings, asked, warnings } = await interview(project, ['lab', 'z80', 'armhf', '', 'bb, pi2'], {}, {});
  expect(settings).toMatchObject({ 'device-group': 'lab', platform: 'linux/arm/v7', 'device-type': ['bb', 'pi2'] });
  expect([asked.length, warnings.length]).toEqual([5, 2]);
});

test('a question that is cancelled leaves no file', async () => {
  const project = await createProject();
  await expect(interview(project, ['lab'], {}, {})).rejects.toMatchObject({ code: 'INTERRUPTED' });
  expect(project.git('status', '--porcelain')).toBe('');
});

test('it asks only about what the fleet leaves open', async () => {
  const project = await createProject();
  for (let count = 0; count < 10; count++) project.addDevice(WITH_MODULE, { group: 'production' });
  project.addDevice({ cpu_model: 'Intel(R) Celeron(R)' }, { group: 'production', deviceType: 'nuc' });
  project.addDevice({ cpu_model: 'ARMv7 Processor rev 2 (v7l)' }, { group: 'lab', deviceType: 'bb' });
  const dry = (answers, options) => interview(project, answers, { dryRun: true, ...options });

  const mixed = await dry(['', 'linux/arm']);
  expect(mixed.asked).toEqual([
    expect.stringContaining('(lab, production, all, none) [production]'),
    expect.stringContaining('(linux/amd64, linux/arm64)'),
  ]);
  expect(mixed.settings).toMatchObject({ 'device-type': ['pi'], platform: 'linux/arm64', waves: '1,10%,100%' });
  expect(mixed.warnings).toEqual([expect.stringContaining('nuc are left out')]);
  for (const options of [{ deviceGroup: 'lab' }, { deviceTypes: ['bb'] }]) {
    const { asked, settings } = await dry([], options);
    expect([asked, settings['device-group'], settings.platform, settings.waves]).toEqual([
      [],
      'lab',
      'linux/arm/v7',
      undefined,
    ]);
  }
  await expect(dry([], { yes: true })).rejects.toMatchObject({
    code: 'USAGE',
    hint: expect.stringContaining('--platform'),
  });
  const { warnings } = await dry([], { deviceGroup: 'prodution', deviceTypes: ['pi'], platform: 'arm64' });
  expect(warnings).toEqual([expect.stringContaining('Did you mean "production"?')]);
});

test.each([
  [
    ['deploy/docker-compose.yml', 'test/compose.yaml', 'deploy/docker-compose.override.yml'],
    [],
    'deploy/docker-compose.yml',
  ],
  [['compose.prod.yaml'], [], 'compose.prod.yaml'],
  [['a/compose.yaml', 'b/compose.yaml'], ['b'], 'b/compose.yaml'],
])('of %j it takes the Compose file that is meant', async (names, answers, found) => {
  const project = await createProject((compose) => Object.fromEntries(names.map((name) => [name, compose])));
  project.addDevice();
  expect((await interview(project, answers)).settings).toMatchObject({
    'manifest-file': found,
    'manifest-name': 'shop',
  });
});

test('a name under which devices run the project already is kept', async () => {
  const project = await createProject((compose) => ({ 'app/compose.yaml': compose }));
  const provides = { 'data-partition.shop-app.version': '1.0.0', 'data-partition.shop-app.images': 'sha256:00' };
  project.addDevice(WITH_MODULE, { provides });
  expect((await interview(project, [])).settings).toMatchObject({
    'manifest-name': 'shop-app',
    'software-filesystem': 'data-partition',
  });
});

test('a second application of a repository gets files of its own', async () => {
  const project = await createProject((compose) => ({ 'web/compose.yaml': compose, 'till/compose.yaml': compose }));
  project.addDevice();
  await project.cli(['init', 'web/compose.yaml']);
  await project.cli(['init', '--tag-prefix', 'till/'], {}, join(project.root, 'till'));
  expect(project.settings('till/deltaship.yaml')).toMatchObject({
    'manifest-file': 'compose.yaml',
    'manifest-name': 'till',
  });
  const { on, jobs } = parse(project.read('.github/workflows/deltaship-till.yml'));
  expect([on.push.tags[0].slice(0, 6), jobs.ship.steps.at(-1).with.config]).toEqual(['till/v', 'till/deltaship.yaml']);
});

test.each([
  ['COPY . /app', true],
  ['COPY main.py /app/', false],
])('with %j, artifacts are kept out of the image if it would copy them', async (line, isCopied) => {
  const project = await createProject({
    'compose.yaml': 'services:\n  web:\n    build: .\n',
    Dockerfile: `FROM scratch\n${line}\n`,
  });
  project.addDevice();
  writeFiles(project.root, { 'docs/a.md': '' });
  await project.cli(['init'], {}, join(project.root, 'docs'));
  expect(project.settings().build).toBe(true);
  expect(project.read(WORKFLOW)).toContain('qemu-user-static');
  const ignored = existsSync(join(project.root, '.dockerignore')) && project.read('.dockerignore');
  expect(ignored).toBe(isCopied && '**/*.mender*\n**/mender-artifacts\n.git\n');
});
