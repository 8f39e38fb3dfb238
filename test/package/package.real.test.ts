import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { zstdCompressSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { createProject } from '../setup/project.ts';
import { CHECKOUT, composeFile, programLayer } from '../support/application.ts';
import { addImage, imageOf, ociFiles, writeTar } from '../support/images.ts';
import { userEnv as env, installCommand, packed, SOURCES } from '../support/installed.ts';
import { run } from '../support/programs.ts';
import { createRepository } from '../support/repository.ts';
import { scratchFolder } from '../support/scratch.ts';

test.each(Object.entries(SOURCES))(
  'installed from %s, the command builds a delta from zstd layers on Node 20',
  async (_source, locate) => {
    expect(await run('node', ['--version'], { env })).toMatch(/^v20\./);
    const prefix = scratchFolder({ 'package.json': '{}' });
    await run('npm', ['install', '--offline', await locate()], { cwd: prefix, env });
    expect(existsSync(join(prefix, 'node_modules/yaml'))).toBe(false);

    const repository = createRepository();
    let result;
    for (const revision of [0, 1]) {
      const blobs = new Map();
      const entry = addImage(blobs, imageOf([programLayer('web', revision)]), (layer) => zstdCompressSync(layer));
      const archive = await writeTar(join(scratchFolder(), 'web.tar'), ociFiles(blobs, [entry]));
      repository.commit({ 'compose.yaml': composeFile({ web: 'web' }) }, `v1.${revision}.0`);
      const args = [
        '-r',
        '-t',
        'pi',
        '-p',
        'linux/amd64',
        '-f',
        'web',
        archive,
        '--output-dir',
        prefix,
        '--cache-dir',
        join(prefix, 'cache'),
      ];
      result = await run(join(prefix, 'node_modules/.bin/deltaship'), [...args, '--json', 'compose.yaml'], {
        cwd: repository.root,
        env,
      });
    }
    const [delta] = JSON.parse(result).artifacts;
    expect(delta).toMatchObject({ kind: 'delta', bytes: expect.toSatisfy((bytes) => bytes < 9000) });

    const program = "const { inspect } = await import('deltaship'); console.log((await inspect(process.argv[1])).name)";
    expect(await run('node', ['--input-type=module', '-e', program, delta.path], { cwd: prefix, env })).toBe(
      delta.name,
    );
  },
);

test('installed for all users from a git URL, the command sets a project up and checks it', async () => {
  const [project, bin] = await Promise.all([createProject(), installCommand('a git URL')]);
  const device = project.addDevice({ update_modules: ['single-file'], deltaship_platform: 'aarch64' });
  project.server.keepDevicesPolling();
  const deltaship = (...args) =>
    run(join(bin, 'deltaship'), args, { cwd: project.root, env: { ...env, ...project.env } });
  await deltaship('init');
  await expect(deltaship('doctor')).rejects.toThrow('module is missing');
  await deltaship('module', '--deploy');
  expect(device.installed).toEqual([expect.stringContaining('deltaship-module-')]);
  expect(await deltaship()).toContain('full');
});

test('the demo prints a full artifact and a much smaller delta', async () => {
  const output = await run('npm', ['run', '--silent', 'demo'], { cwd: CHECKOUT, env });
  const [, path] = /^delta +[\d.]+ kB +(.+)$/m.exec(output);
  expect(output).toMatch(/^full +[\d.]+ MB /m);
  expect(await run('mender-artifact', ['validate', path], { cwd: CHECKOUT })).toContain('validated successfully');
  expect(await run('git', ['check-ignore', path], { cwd: CHECKOUT })).toBe(path);
});

test('a TypeScript program outside the checkout compiles and runs against the packed package', async () => {
  const program = `import { DeltashipError, type ErrorCode, inspect, type Inspection, MenderClient, type ShipOptions, train } from 'deltaship';
    // @ts-expect-error The types are real, and not "any".
    const wrong: ShipOptions = { composeFile: 'compose.yaml', deviceTypes: 'pi', platform: 'linux/amd64' };
    const found: Inspection = await inspect(process.argv[2] ?? '', { log: console });
    const code: ErrorCode | void = await inspect('absent').then(() => {}, (error) => (error instanceof DeltashipError ? error.code : undefined));
    console.log(found.record?.version, code, typeof MenderClient, typeof train.start, typeof wrong);`;
  const compilerOptions = {
    strict: true,
    module: 'nodenext',
    target: 'es2022',
    types: ['node'],
    typeRoots: [join(CHECKOUT, 'node_modules/@types')],
  };
  const cwd = scratchFolder({
    'package.json': '{"type": "module"}',
    'main.ts': program,
    'tsconfig.json': JSON.stringify({ compilerOptions }),
  });
  await run('npm', ['install', '--offline', await packed()], { cwd, env });
  await run(join(CHECKOUT, 'node_modules/.bin/tsc'), [], { cwd });
  const sample = join(CHECKOUT, 'test/formats/v1/app/shop-1.0.0-linux-amd64.mender');
  expect(await run('node', ['main.js', sample], { cwd, env })).toBe('1.0.0 FILE_NOT_FOUND function function object');
  expect(await run('node_modules/.bin/deltaship', ['module'], { cwd, env })).toMatch(/^#!\/bin\/sh/);
});
