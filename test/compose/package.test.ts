import { chmodSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.ts';
import { PROJECTS, ship, web } from './projects.ts';

const retagged = (text) => text.replace('web:1', 'web:new');
const containing = (...parts) => parts.map((part) => expect.stringContaining(part));

describe('edits', () => {
  test('only the image, and keeps what is meant for the device', async () => {
    const text = `# Shop\n${web('command: echo $$HOME  # kept', "ports: [ '${P}:80' ]", 'user: 0440', 'volumes:', '- ${DATA:-/data}/x:/x', '- ${LOGS}/y:/y', '- ~/z:/z', '- data:/d')}`;
    const { texts, warnings } = await ship(
      { 'compose.yaml': text.replace('web:1', '"web@sha256:00"') },
      { deviceVariables: ['P', 'LOGS'] },
    );
    expect(texts).toEqual({ 'compose.yaml': retagged(text) });
    expect(warnings).toEqual([]);
  });

  test('a shared image once, unless the tags differ', async () => {
    const source = { 'compose.yaml': 'services:\n  a: &a\n    image: x\n  b:\n    <<: *a\n    user: b' };
    expect((await ship(source, { tags: { b: 'a:new' } })).texts['compose.yaml']).toBe(
      'services:\n  a: &a\n    image: a:new\n  b:\n    <<: *a\n    user: b',
    );
    expect((await ship(source)).texts['compose.yaml']).toBe(
      'services:\n  a: &a\n    image: a:new\n  b:\n    <<: *a\n    image: b:new\n    user: b',
    );
  });

  test('an anchored image, and not its other uses', async () => {
    const text = 'services:\n  web:\n    image: &i web:1 # ours\n    labels: {from: *i}\n';
    expect((await ship({ 'compose.yaml': text })).texts['compose.yaml']).toBe(
      'services:\n  web:\n    image: web:new # ours\n    labels: {from: "web:1"}\n',
    );
  });

  test('away build and pull_policy', async () => {
    const text =
      'services:\n  web:\n    build:\n      context: .\n      args:\n        - A\n    # why\n    pull_policy: always\n  db:\n    build: db\n    image:\n';
    expect((await ship({ 'compose.yaml': text })).texts['compose.yaml']).toBe(
      'services:\n  web:\n    image: web:new\n    # why\n    pull_policy: never\n  db:\n    image: db:new\n',
    );
  });

  test('paths to files that had to move', async () => {
    const { texts } = await ship({
      'app/my stack.yml': web('volumes: ["${C:-../conf ü}:/c:${MODE:-ro}"]', 'security_opt: ["seccomp=../s.json"]'),
      'conf ü/a': '',
      's.json': '{}',
    });
    expect(Object.keys(texts)).toEqual(['_repository/conf ü/a', '_repository/s.json', 'docker-compose.yml']);
    expect(texts['docker-compose.yml']).toContain('["${C:-./_repository/conf ü}:/c:${MODE:-ro}"]');
    expect(texts['docker-compose.yml']).toContain('[seccomp=./_repository/s.json]');
  });

  test('.env, to choose profiles and no other files', async () => {
    const source = { 'c.yml': web('profiles: [a]'), '.env': 'COMPOSE_FILE=dev.yml\nCOMPOSE_PROFILES=b\nA=1' };
    expect((await ship(source, { profiles: ['*'] })).texts['.env']).toBe('A=1\nCOMPOSE_PROFILES=a\n');
    expect((await ship(source, { profiles: ['a'], ignored: ['.env'] })).texts['.env']).toBe('COMPOSE_PROFILES=a\n');
  });
});

describe('ships', () => {
  test('the same for files saved with marks, UTF-16 or CRLF', async () => {
    const source = { 'compose.yaml': web('env_file: a.env'), 'a.env': 'A=1\n', '.env': 'B=2\n' };
    for (const encoding of ['utf8', 'utf16le']) {
      const save = ([name, text]) => [name, Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, encoding)];
      expect((await ship(Object.fromEntries(Object.entries(source).map(save)))).texts).toEqual(
        (await ship(source)).texts,
      );
    }
  });

  test('one entry, and only what is referred to', async () => {
    const { source } = PROJECTS['extends and include'];
    const { names, lines } = await ship({ ...source, 'deploy/notes.txt': '', 'shared/other': '' });
    expect(names.filter((name) => !name.includes('/'))).toEqual(['_compose.yaml', 'docker-compose.yml', 'key.txt']);
    expect(names).toHaveLength(Object.keys(source).length);
    for (const name of names) expect(lines).toContainEqual(expect.stringContaining(`  ${name} (`));
  });

  test('no overridden mount, unused secret or file of an inactive service', async () => {
    const { names } = await ship({
      'compose.yaml': `${web('volumes: [./a:/x]')}  idle: {image: i, profiles: [p], volumes: [./a:/x]}\nsecrets: {s: {file: a}}`,
      'compose.override.yaml': 'services: {web: {volumes: [./b:/x]}}',
      a: '',
      b: '',
    });
    expect(names).toEqual(['b', 'compose.override.yaml', 'compose.yaml']);
  });

  test('a folder with its modes and links, less what must not ship', async () => {
    const root = scratchFolder({
      'stack.yml': web('volumes: [".:/app:ro"]'),
      ...Object.fromEntries(['bin/run', '.git/HEAD', 'a.mender', 'out/x', 'compose.yaml', 'key'].map((n) => [n, ''])),
    });
    chmodSync(join(root, 'bin/run'), 0o700);
    symlinkSync('bin/run', join(root, 'start'));
    const { entries, warnings } = await ship(root, { files: ['stack.yml'], exclude: ['out', ''], ignored: ['key'] });
    expect(entries).toMatchObject([
      { name: 'bin', folder: true },
      { name: 'bin/run', mode: 0o755 },
      { name: 'docker-compose.yml' },
      { name: 'stack.yml', mode: 0o644 },
      { name: 'start', linkTarget: 'bin/run' },
    ]);
    expect(warnings).toEqual(containing('whole folder', '--include key'));
  });

  test('what a link out of a mounted folder leads to', async () => {
    const root = scratchFolder({ 'c.yml': web('volumes: [./conf:/c]'), 'conf/a': '', real: 'text', key: 'secret' });
    symlinkSync('../real', join(root, 'conf/b'));
    symlinkSync('../key', join(root, 'conf/c'));
    const { texts } = await ship(root, { files: ['c.yml'], ignored: ['key'] });
    expect(texts).toEqual({ 'conf/a': '', 'conf/b': 'text', 'docker-compose.yml': expect.any(String) });
  });

  test('an ignored .env only when asked', async () => {
    const source = { 'c.yml': web('user: ${WHO}', 'env_file: .env'), '.env': 'WHO=hunter2' };
    const { names, warnings, lines } = await ship(source, { ignored: ['.env'] });
    expect(names).toEqual(['docker-compose.yml']);
    expect(warnings).toEqual(containing('--include .env', 'WHO (web) has a value here'));
    expect(lines.join()).not.toContain('hunter2');
    const asked = await ship(source, { ignored: ['.env'], include: ['.env'] });
    expect([asked.texts['.env'], asked.warnings]).toEqual(['WHO=hunter2', []]);
  });

  test("a list of the images that the docker-compose module's search would miss", async () => {
    const { texts } = await ship({ 'c.yml': `${web()}  db: {image: db}\n` }, { renamesFolder: true });
    expect(texts['deltaship-images.txt']).toMatch(/^#.*\n {2}image: db:new\n$/);
  });
});

describe('warns', () => {
  test('of relative mounts as the module requires', async () => {
    const source = { 'c.yml': web('volumes: [./app.conf:/a:ro, ./data:/d]'), 'app.conf': '', 'data/x': '' };
    expect((await ship(source)).warnings).toEqual([]);
    expect((await ship(source, { replacesFolder: true })).warnings).toEqual(containing(': ./data (web).'));
    expect((await ship(source, { renamesFolder: true })).warnings).toEqual(containing('./app.conf (web), ./data'));
  });

  test('once of services with no restart policy', async () => {
    const text = 'services: {a: {image: a}, b: {image: b, restart: unless-stopped}, c: {image: c}}';
    expect((await ship({ 'c.yml': text })).warnings).toEqual(containing(': a, c.'));
  });

  test('of files that the device must supply, and leaves their paths alone', async () => {
    const text = web('env_file: [../a.env, {path: b.env, required: false}, "./${STAGE}.env"]');
    const { texts, warnings } = await ship({ 'app/compose.yaml': text });
    expect(texts).toEqual({ 'compose.yaml': retagged(text) });
    expect(warnings).toEqual(containing('../a.env', 'STAGE (web) is set nowhere'));
  });
});

describe('refuses', () => {
  test.each([
    ['volumes: [../x:/x]', 'COMPOSE_PATH_REFUSED', '../x'],
    ['volumes: [./.git:/x]', 'COMPOSE_PATH_REFUSED', './.git'],
    ['env_file: away/x', 'COMPOSE_PATH_REFUSED', 'away'],
    ['volumes: [./conf:/x]', 'COMPOSE_PATH_REFUSED', 'conf/up'],
    ['volumes: [./loop:/x]', 'LIMIT_EXCEEDED', 'loop'],
    ['extends: {file: private.yml, service: web}', 'COMPOSE_PATH_REFUSED', 'git ignores'],
    ["volumes: ['C:\\data:/x']", 'COMPOSE_UNSUPPORTED', 'Windows'],
    ['volumes: [{type: image, source: a, target: /a}]', 'COMPOSE_UNSUPPORTED', 'type `image`'],
    ['depends_on: [db]', 'COMPOSE_INVALID', '"db"'],
    ['profiles: [a]', 'COMPOSE_INVALID', 'No service would run'],
    ['command: ${A B}', 'COMPOSE_INVALID', 'line 5'],
    ['profiles: ["${ONLY_HERE}"]', 'COMPOSE_UNSUPPORTED', 'would run nothing', ['p']],
  ])('%s', async (line, code, message, profiles = []) => {
    const root = scratchFolder({ 'c.yml': web(line), 'conf/a': '', 'private.yml': web() });
    symlinkSync(scratchFolder({ x: '' }), join(root, 'away'));
    symlinkSync('../..', join(root, 'conf/up'));
    symlinkSync('loop', join(root, 'loop'));
    const shipping = ship(root, { files: ['c.yml'], ignored: ['private.yml'], profiles, env: { ONLY_HERE: 'p' } });
    await expect(shipping).rejects.toMatchObject({ code, message: expect.stringContaining(message) });
  });
});
