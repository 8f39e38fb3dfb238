import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { getVersion } from '../../../src/api/version-get.ts';
import { setVersion } from '../../../src/api/version-set.ts';
import { verifyVersions } from '../../../src/api/version-verify.ts';
import { loadConfig } from '../../../src/config/config.ts';
import { requireRepository } from '../../../src/git/repository.ts';
import { openCommitTree } from '../../../src/git/trees.ts';
import { editCommittedVersions, readCommittedVersion } from '../../../src/release-tools/pins/committed.ts';
import { replaceFiles } from '../../../src/release-tools/pins/rewrite.ts';
import { testContext } from '../../support/context.ts';
import { mutatedText, rightOrRefused } from '../../support/mutations.ts';
import { createRepository } from '../../support/repository.ts';
import { scratchFolder } from '../../support/scratch.ts';

const DIGEST = `sha256:${'a'.repeat(64)}`;
const compose = (images) =>
  `services:\n${Object.entries(images)
    .map(([name, image]) => `  ${name}:\n    image: ${image}\n`)
    .join('')}`;
const get = async (folder, name, env) => (await getVersion({ folder, name }, testContext(env))).version;
const set = (folder, name, version, env) => setVersion({ folder, name, version }, testContext(env));
const contents = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
const failure = (code, text) => ({ code, message: expect.stringMatching(text) });

describe('get', () => {
  const files = {
    'compose.yaml': compose({ front: 'localhost:5000/shop/web:1.2', cache: 'redis' }),
    'docker-compose.names.yml': 'services:\n  front:\n    container_name: shop-front\n',
    'compose.empty.yml': '# nothing yet\n',
    'other-components.yml': compose({ cli: 'shop/cli:3.10' }),
    'unrelated.yml': compose({ front: 'other:9' }),
  };

  test.each([
    ['front', '1.2'],
    ['web', '1.2'],
    ['localhost:5000/shop/web', '1.2'],
    ['shop-front', '1.2'],
    ['docker.io/library/redis', 'latest'],
    ['cli', '3.10'],
  ])('finds %s', async (name, version) => {
    expect(await get(scratchFolder(files), name)).toBe(version);
  });

  test('lists the services for an unknown name', async () => {
    await expect(get(scratchFolder(files), 'eb')).rejects.toMatchObject({
      code: 'COMPONENT_UNKNOWN',
      hint: expect.stringContaining('cache, cli, front'),
    });
  });

  test('lists the matches of an ambiguous name, and of files that disagree', async () => {
    const folder = scratchFolder({
      'compose.yml': compose({ a: 'one/web:1', b: 'two/web:1' }),
      'compose.prod.yml': compose({ a: 'one/web:2' }),
    });
    await expect(get(folder, 'web')).rejects.toMatchObject(
      failure('COMPONENT_UNKNOWN', /one\/web.*two\/web:1.*line 5/),
    );
    await expect(set(folder, 'web', '3')).rejects.toMatchObject({ code: 'COMPONENT_UNKNOWN' });
    await expect(get(folder, 'a')).rejects.toMatchObject(failure('VERSION_MISMATCH', /prod.yml.*compose.yml/));
    await set(folder, 'a', '3');
    expect([await get(folder, 'a'), await get(folder, 'b')]).toEqual(['3', '1']);
  });

  test('takes the environment before .env, and .env before a default', async () => {
    const files = { 'compose.yml': compose({ web: 'web:${WEB_TAG:-1}' }) };
    const folder = scratchFolder({ ...files, '.env': 'WEB_TAG=2\n' });
    expect(await get(scratchFolder(files), 'web')).toBe('1');
    expect(await get(folder, 'web')).toBe('2');
    expect(await get(folder, 'web', { WEB_TAG: '3' })).toBe('3');
  });

  test.each(['web:${WEB_TAG}', '${WEB_IMAGE}', 'web:${WEB_TAG', `web@${DIGEST}`])(
    'finds no version in %s',
    async (web) => {
      await expect(get(scratchFolder({ 'compose.yml': compose({ web }) }), 'web')).rejects.toMatchObject(
        failure('VERSION_MISSING', /line 3/),
      );
    },
  );
});

describe('set', () => {
  // § is where the tag stands, and must be all that changes.
  test.each([
    [
      'quotes and comments',
      { 'compose.yml': compose({ web: '"r1.2:5000/web1.2:§" # 1.2', b: "'r1.2:5000/web1.2:§'" }) },
    ],
    [
      'several files',
      { 'compose.yml': compose({ web: 'web:§' }), 'compose.b.yaml': compose({ b: 'docker.io/web:§' }) },
    ],
    ['another service on its own tag', { 'compose.yml': compose({ web: 'nginx:§', old: 'nginx:1.0' }) }],
    ['an alias', { 'compose.yml': `x-image: &i web:§\n${compose({ web: '*i', b: '*i' })}` }],
    ['a merge key', { 'compose.yml': 'x-a: &a {image: web:§}\nservices:\n  web:\n    <<: *a\n  b: *a\n' }],
    ['a block scalar', { 'compose.yml': compose({ web: '>- # 1.2\n      web:§' }) }],
    ['a default', { 'compose.yml': compose({ web: '${WEB_REGISTRY}/web:${WEB_TAG:-§}' }) }],
    [
      '.env',
      { 'compose.yml': compose({ web: '${R:-x}/web:${T:-1.2}' }), '.env': 'T=1.2\nexport T="§" # 1.2\nU=1.2\n' },
    ],
    ['a chain of variables', { 'compose.yml': compose({ web: '${I}' }), '.env': 'V=§\nI=web:${V}\n' }],
    [
      'an extended file',
      {
        'compose.yml': 'services:\n  web:\n    extends: {file: base.yml, service: a}\n',
        'base.yml': compose({ a: 'x:§' }),
      },
    ],
    ['a file with an outside include', { 'compose.yml': `include: [../b/compose.yml]\n${compose({ web: 'web:§' })}` }],
  ])('changes only the tag with %s', async (_, files) => {
    const at = (tag) =>
      Object.fromEntries(Object.entries(files).map(([name, text]) => [name, text.replaceAll('§', tag)]));
    const folder = scratchFolder(at('1.2'));
    await set(folder, 'web', '1.10.0-rc.1');
    expect(contents(folder)).toEqual(at('1.10.0-rc.1'));
    expect((await set(folder, 'web', '1.10.0-rc.1')).files).toEqual([]);
  });

  test.each([
    ['"localhost:5000/web"', '"localhost:5000/web:2"'],
    ['${WEB_IMAGE:-web/web}', '${WEB_IMAGE:-web/web:2}'],
  ])('gives %s a tag', async (before, after) => {
    const folder = scratchFolder({ 'compose.yml': compose({ web: before }) });
    await set(folder, 'web', '2');
    expect(contents(folder)).toEqual({ 'compose.yml': compose({ web: after }) });
  });

  test.each([
    ['UTF-8', (text) => Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16BE with no mark', (text) => Buffer.from(text, 'utf16le').swap16()],
  ])('keeps %s, mixed line ends, the mode and a symlink', async (_, encode) => {
    const at = (tag) => encode(`# é 🚢\r\nservices:\n  web:\r\n    image: web:${tag}\r\n# end`);
    const folder = scratchFolder({ 'compose.yml': at('1') });
    const path = join(folder, 'compose.yml');
    chmodSync(path, 0o660);
    symlinkSync('compose.yml', join(folder, 'docker-compose.yml'));
    await set(folder, 'web', '2.0');
    expect(readFileSync(path)).toEqual(at('2.0'));
    expect(statSync(path).mode & 0o777).toBe(0o660);
    expect(lstatSync(join(folder, 'docker-compose.yml')).isSymbolicLink()).toBe(true);
  });

  test.each([
    [{ web: `web:1@${DIGEST}` }, '2', {}, /digest/],
    [{ web: 'web:${T}', api: 'api:${T}' }, '2', {}, /shared.*api runs/],
    [{ web: 'web:${T}-alpine' }, '2', {}, /no one place/],
    [{ web: 'web:${T}' }, '2', { T: '1' }, /T from the environment/],
    [{ web: 'web:1' }, '2 # x', {}, /cannot be the tag/],
  ])('refuses %j, and writes nothing', async (images, version, env, message) => {
    const files = { 'compose.a.yml': compose({ web: 'web:1' }), 'compose.yml': compose(images), '.env': 'T=1\n' };
    const folder = scratchFolder(files);
    await expect(set(folder, 'web', version, env)).rejects.toThrow(message);
    expect(contents(folder)).toEqual(files);
  });

  test('writes nothing in a dry run, or if one file cannot be written', async () => {
    const files = { 'compose.yml': compose({ web: 'web:1' }) };
    const folder = scratchFolder(files);
    const result = await setVersion({ folder, name: 'web', version: '2', dryRun: true }, testContext());
    expect(result).toMatchObject({ files: ['compose.yml'], changes: [{ previous: '1' }], written: false });
    const writes = ['compose.yml', 'gone/compose.yml'].map((name) => [join(folder, name), Buffer.from('x')]);
    await expect(replaceFiles(writes)).rejects.toThrow('ENOENT');
    expect(contents(folder)).toEqual(files);
  });

  test('a version that is set in a mutated Compose file is the one that is read back', () => {
    const samples = [
      'x-a: &a\n  image: "shop/web:1.0" # note\nservices:\n  web:\n    <<: *a\n  db: {image: db:16}\n',
      'services:\n  web:\n    image: ${REGISTRY:-example.com}/web:${TAG:-1.0}\n',
    ];
    const options = { folder: scratchFolder(), name: 'web' };
    return rightOrRefused(mutatedText(samples, ['*a', '&a ', '${', '>-\n      ']), 100, async (text) => {
      writeFileSync(join(options.folder, 'compose.yaml'), text);
      await setVersion({ ...options, version: '2.0.0' }, testContext());
      await expect(getVersion(options, testContext()).catch(String)).resolves.toMatchObject({ version: '2.0.0' });
    });
  });
});

test('reads and moves the components of a commit', async () => {
  const { root, commit } = createRepository();
  commit({
    'deltaship.yaml':
      'components:\n  shop: {repository: .}\n  back: {repository: ../server, images: [example.com/api], services: [jobs]}\n  cli:\n',
    'compose.yml': compose({ api: '${API_REGISTRY}/api:${T}', jobs: 'worker:${T}', back: 'nginx:1' }),
    '.env': 'T=1.0\n',
    'other-components.yml': compose({ cli: 'shop/cli:main' }),
  });
  const config = await loadConfig({ folder: root });
  const tree = openCommitTree(await requireRepository(root, testContext()), 'HEAD');
  expect(await readCommittedVersion(tree, 'back', config)).toBe('1.0');
  expect(await readCommittedVersion(tree, 'shop', config)).toBeUndefined();
  expect(await get(root, 'server')).toBe('1.0');
  const files = await editCommittedVersions(
    tree,
    new Map(Object.entries({ shop: '5', back: '1.1', cli: 'main' })),
    config,
  );
  expect([...files].map(([path, bytes]) => [path, String(bytes)])).toEqual([['.env', 'T=1.1\n']]);
});

describe('verify', () => {
  test('compares tags and lasting branches, and ignores temporary ones', async () => {
    const { root, git, commit } = createRepository();
    commit({}, 'v1.0.0');
    commit({});
    git('tag', '--annotate', '--message', 'Release', '1.1.0');
    commit({});
    const status = (recorded, ...checkout) => {
      git('checkout', ...checkout);
      const folder = scratchFolder({
        'deltaship.yaml': `components:\n  web: {repository: ${JSON.stringify(root)}}\n`,
        'compose.yml': compose({ web: `web:${recorded}` }),
      });
      return verifyVersions({ folder }, testContext()).then(
        ({ components }) => components[0].status,
        ({ code, result }) => `${code} ${result.components[0].refs}`,
      );
    };
    expect(await status('main', 'main')).toBe('matches');
    expect(await status('main', '--detach')).toBe('matches');
    expect(await status('main', '-b', '1.1.x')).toBe('VERSION_MISMATCH 1.1.x');
    expect(await status('1.0.0', '-b', 'pr-12')).toBe('ignored');
    expect(await status('1.0.0', 'v1.0.0')).toBe('matches');
    expect(await status('1.0.0', '1.1.0')).toBe('VERSION_MISMATCH 1.1.0');
  });

  test('needs no configuration in a single repository', async () => {
    const { root, commit } = createRepository('shop');
    commit({ 'compose.yml': compose({ web: 'example.com/shop:1.0.0', db: 'postgres:16' }) }, '1.0.1');
    await expect(verifyVersions({ folder: root }, testContext())).rejects.toThrow(/shop is recorded as 1.0.0.*1.0.1/);
  });

  test('names a clone that is missing', async () => {
    const folder = scratchFolder({
      'deltaship.yaml': 'components:\n  web:\n',
      'compose.yml': compose({ web: 'web:1' }),
    });
    await expect(verifyVersions({ folder }, testContext())).rejects.toThrow('no clone of web');
  });
});
