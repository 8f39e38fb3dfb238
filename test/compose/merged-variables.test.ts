import { describe, expect, test } from 'vitest';
import { ship, web } from './projects.ts';

const env = { KEY: 'here' };

/** Gives each finding as its code and the variable that it names. */
async function find(source, options) {
  const { findings } = await ship(source, { env, ...options });
  return findings.map(({ code, message }) => `${code} ${message.split(' ')[0]}`);
}

function overridden(first, second) {
  return { 'compose.yaml': web(first), 'compose.override.yaml': web(second) };
}

describe('a local variable is named', () => {
  test.each([
    ['environment: {KEY: }', 'environment: [A=1]'],
    ['environment: [A=1]', 'environment: {KEY: }'],
    ['environment: {KEY: fixed}', 'environment: {KEY: }'],
    // Compose cannot reset an item of a list.
    ['environment: [A=$KEY]', 'environment: {A: !reset null}'],
  ])('in %s under %s', async (first, second) => {
    expect(await find(overridden(first, second))).toEqual(['VARIABLE_LOCAL KEY']);
  });

  test('in a network of an included file', async () => {
    const part = `${web('networks: [back]')}networks: {back: {name: $KEY}}`;
    expect(await find({ 'c.yml': 'include: [part.yml]', 'part.yml': part })).toEqual(['VARIABLE_LOCAL KEY']);
  });

  test('in an overridden line of an env file that another line uses', async () => {
    const source = { 'c.yml': web('env_file: a.env', 'environment: [A=1]'), 'a.env': 'A=$KEY\nB=$A\n' };
    expect(await find(source)).toEqual(['VARIABLE_LOCAL KEY']);
  });
});

test("the env file of an included service sees only the outermost project's variables", async () => {
  const part = { 'part/c.yml': web('env_file: a.env'), 'part/a.env': 'A=$INNER', 'part/.env': 'INNER=1' };
  expect(await find({ 'c.yml': 'include: [part/c.yml]', ...part })).toEqual(['VARIABLE_UNSET INNER']);
});

test('a bare key of an included service sees its own .env only in a list', async () => {
  const source = (line) => ({ 'c.yml': 'include: [part/c.yml]', 'part/c.yml': web(line), 'part/.env': 'KEY=here' });
  expect(await find(source('environment: [KEY]'))).toEqual([]);
  expect(await find(source('environment: {KEY: }'))).toEqual(['VARIABLE_LOCAL KEY']);
});

describe('a required variable', () => {
  const build = 'build: {context: ., args: {A: "${KEY:?}"}}';
  test.each([
    { 'c.yml': `services: {web: {image: web, restart: always, ${build}}}` },
    { 'c.yml': web('extends: {file: b.yml, service: base}'), 'b.yml': `services: {base: {${build}}}` },
    { 'c.yml': `x-build: &build {args: [A=$$B, "C=\${KEY?}"]}\n${web('build: *build')}` },
    { 'c.yml': `x-base: &base {image: "app:\${KEY:?}"}\n${web('<<: *base')}` },
    overridden(build, 'build: !reset null'),
  ])('of an image or a build does not stop a device: %j', async (source) => {
    const { texts, findings } = await ship(source, { env });
    expect(findings).toEqual([]);
    expect(Object.values(texts).join()).not.toMatch(/KEY:?\?|[=" ]here/);
  });

  test.each([
    { 'c.yml': web(), '.env': 'UNUSED=${KEY:?}' },
    { 'c.yml': web('env_file: a.env'), 'a.env': 'A=${KEY:?}\nA=1' },
  ])('is refused in a line of an env file that nothing uses: %j', async (source) => {
    await expect(ship(source, { env })).rejects.toThrow(/env, line 1: the project cannot start without KEY/);
    await expect(ship(source, { env, ignored: ['.env', 'a.env'] })).resolves.toBeDefined();
  });

  test('is refused if more than a build uses its line', async () => {
    const idle = '  idle: {image: idle, profiles: [debug], environment: *args}\n';
    const text = `${web('build: {args: &args {A: "${KEY:?}"}}')}${idle}`;
    await expect(ship({ 'c.yml': text }, { env })).rejects.toThrow('cannot start without KEY');
  });
});

test('an unset variable is named through a chain of lines in .env', async () => {
  const source = { 'c.yml': web('user: $B'), '.env': 'A=a$NONE\nB=b$A\n' };
  expect(await find(source)).toEqual(['VARIABLE_UNSET NONE']);
});

describe('no variable is named', () => {
  test.each([
    ['environment: [A=$KEY, KEY]', 'environment: [A=1, KEY=2]'],
    ['environment: {A: $NONE}', 'environment: [A=1]'],
    ['environment: {A: $NONE}', 'environment: {A: !reset null}'],
    ['volumes: ["${PWD}/a:/a:${MODE:-ro}"]', 'volumes: [/a:/a]'],
    ['labels: [a=$KEY]', 'labels: {a: b}'],
    ['command: [run, $KEY]', 'command: [run]'],
    ['entrypoint: run $KEY', 'entrypoint: [run]'],
    ['healthcheck: {test: [CMD, $KEY]}', 'healthcheck: {test: [NONE]}'],
    ['volumes: ["/$KEY:/a", "${PWD}/b:/b"]', 'volumes: [/a:/a, {type: tmpfs, target: /b}]'],
  ])('in %s under %s', async (first, second) => {
    expect(await find(overridden(first, second))).toEqual([]);
  });

  test('in a line of an env file that is overridden', async () => {
    const files = { 'a.env': 'A=$KEY\nB=$KEY\nC=$NONE\nC=1\n', 'b.env': 'B=1\n' };
    expect(await find({ 'c.yml': web('env_file: [a.env, b.env]', 'environment: [A=1]'), ...files })).toEqual([]);
  });

  test('that an earlier env file sets', async () => {
    expect(await find({ 'c.yml': web('env_file: [a.env, b.env]'), 'a.env': 'A=1', 'b.env': 'B=$A' })).toEqual([]);
  });

  test('in a volume or a network that no running service uses', async () => {
    const idle =
      '  idle: {image: idle, restart: always, profiles: [debug], volumes: ["data:/data"], networks: [back]}\n';
    const source = { 'c.yml': `${web()}${idle}volumes: {data: {name: $KEY}}\nnetworks: {back: {name: $NONE}}\n` };
    expect(await find(source)).toEqual([]);
    expect(await find(source, { profiles: ['debug'] })).toEqual(['VARIABLE_LOCAL KEY', 'VARIABLE_UNSET NONE']);
  });

  test("in a line of an included file's .env that only the outer project names", async () => {
    const part = { 'part/c.yml': web().replace('web:', 'db:'), 'part/.env': 'A=$KEY' };
    expect(await find({ 'c.yml': `include: [part/c.yml]\n${web('environment: [A]')}`, ...part })).toEqual([]);
  });

  test('of which only the presence counts', async () => {
    const source = { 'c.yml': web('user: ${KEY:+a}${A:+b}${OTHER}'), '.env': 'KEY=there\nA=a$NONE\n' };
    expect(await find(source, { env: { ...env, OTHER: '1' } })).toEqual(['VARIABLE_LOCAL OTHER']);
  });
});

test("the project's name gets a warning if only the environment sets it", async () => {
  const named = (name) => find({ 'c.yml': web() }, { env: { COMPOSE_PROJECT_NAME: name } });
  expect(await named('till')).toEqual(['PROJECT_NAME_OVERRULED A']);
  expect(await named('shop')).toEqual([]);
});
