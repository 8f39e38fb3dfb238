import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { mutatedText, rightOrRefused } from '../support/mutations.ts';
import { PROJECTS, read, readServiceImages, ship, web } from './projects.ts';

test.each([
  ['anchors', { a: 'app:1', b: 'app:1', c: 'app:1', d: 'app:1', e: 'other:2' }],
  ['extends and include', { db: 'db:16', cache: 'cache:big', web: 'web:1', worker: 'web:1' }],
  ['overrides and profiles', { web: 'web:1.0-two', debug: 'debug' }],
  ['json', { web: 'web:1' }],
])('finds the images of %s', async (name, images) => {
  expect(await readServiceImages(PROJECTS[name].source, PROJECTS[name])).toEqual(images);
});

test('says why an image is not known, and fails for nothing else', async () => {
  const { services } = await read({
    'compose.yaml': `services:
  built: {build: ., env_file: ../../outside, user: "\${USER_ID:?}"}
  unset: {image: "app:\${TAG}", platform: "\${P:-linux/arm64}"}
`,
  });
  expect(services.map(({ image }) => image)).toEqual([undefined, undefined]);
  expect(services[0].imageProblem.hint).toContain('-i built IMAGE');
  expect(services[1].imageProblem.message).toMatch(/line 3: .* value for TAG/);
  expect(services[1].platform).toBe('linux/arm64');
});

test('loads the default override only where Compose would, and not a private one', async () => {
  const override = 'services: {web: {image: "web:2"}}';
  const source = {
    'compose.yaml': web(),
    'docker-compose.yml': web(),
    'x.yml': web(),
    'compose.override.yml': override,
  };
  expect(await readServiceImages(source)).toEqual({ web: 'web:2' });
  for (const files of [['docker-compose.yml'], ['x.yml'], ['compose.yaml', 'x.yml']]) {
    expect(await readServiceImages(source, { files })).toEqual({ web: 'web:1' });
  }
  const { names, warnings } = await ship(source, { ignored: ['compose.override.yml'] });
  expect(names).toEqual(['compose.yaml']);
  expect(warnings).toEqual([expect.stringContaining('compose.override.yml is not applied')]);
});

test('takes profiles from the flag, else from COMPOSE_PROFILES', async () => {
  const source = { 'c.yml': 'services: {a: {image: a, profiles: [x]}, b: {image: b, profiles: [y]}}' };
  const env = { COMPOSE_PROFILES: 'y, z' };
  expect(await readServiceImages(source, { env })).toEqual({ b: 'b' });
  expect(await readServiceImages(source, { env, profiles: ['x'] })).toEqual({ a: 'a' });
  expect(await readServiceImages(source, { profiles: ['*'] })).toEqual({ a: 'a', b: 'b' });
});

test('an override can reset a service', async () => {
  const source = {
    'compose.yaml': `${web()}  db: {image: db}`,
    'compose.override.yaml': 'services: {db: !reset null}',
  };
  expect(await readServiceImages(source)).toEqual({ web: 'web:1' });
});

describe('refuses', () => {
  const laughs = Array.from({ length: 30 }, (_, i) => `x-${i + 1}: &a${i + 1} [*a${i}, *a${i}, *a${i}]`).join('\n');
  test.each([
    ['bad YAML', 'services:\n  a: [\n', 'COMPOSE_INVALID', /line \d/],
    ['an empty file', '# nothing\n', 'COMPOSE_INVALID', /empty/],
    ['the first format', 'web: {image: a}', 'COMPOSE_INVALID', /no services/],
    ['a repeated key', web('image: b'), 'COMPOSE_INVALID', /line 5.*repeated/],
    ['an unknown alias', web('<<: *a'), 'COMPOSE_INVALID', /&a/],
    ['an alias inside its anchor', 'services: &a {b: *a}', 'COMPOSE_INVALID', /contains itself/],
    ['an extends cycle', web('extends: {file: c.yml, service: web}'), 'COMPOSE_INVALID', /extends itself/],
    ['an unknown service to extend', web('extends: nope'), 'COMPOSE_INVALID', /"nope"/],
    ['an include cycle', 'include: [c.yml]', 'COMPOSE_INVALID', /includes itself/],
    ['a missing include', 'include: [d.yml]', 'FILE_NOT_FOUND', /d\.yml/],
    ['a remote include', 'include: ["oci://example.com/a"]', 'COMPOSE_UNSUPPORTED', /remote/],
    ['an include outside', 'include: [../d.yml]', 'COMPOSE_PATH_REFUSED', /\.\.\/d\.yml/],
    ['aliases that multiply', `x-0: &a0 a\n${laughs}`, 'LIMIT_EXCEEDED', /values/],
    ['deep nesting', `a: ${'['.repeat(20_000)}${']'.repeat(20_000)}`, 'LIMIT_EXCEEDED', /deep/],
    ['a huge file', '#'.repeat(2_000_001), 'LIMIT_EXCEEDED', /2\.0 MB/],
  ])('%s', async (_, text, code, message) => {
    await expect(read({ 'c.yml': text })).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
  });

  test('a bad .env, without quoting it', async () => {
    const error = await read({ 'c.yml': web(), '.env': 'A=1\nKEY="hunter2' }).catch((thrown) => thrown);
    expect(error.message).toMatch(/\.env, line 2: a quote is never closed\.$/);
    const doubling = read({ 'c.yml': web(), '.env': `A=a\n${'A=$A$A\n'.repeat(99)}` });
    await expect(doubling).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  });
});

test('cut and mutated projects ship or give a coded error', () => {
  const pieces = ['*a', '&a ', '${', '- ', '<<: ', '!reset ', '../', '? ', '\n---\n', '>\n'];
  const cases = Object.values(PROJECTS).flatMap((project) =>
    Object.entries(project.source)
      .filter(([name]) => /\.(ya?ml|json|env)$/.test(name))
      .map(([name, text]) => fc.tuple(fc.constant(project), fc.constant(name), mutatedText([text], pieces))),
  );
  return rightOrRefused(fc.oneof(...cases), 100, async ([project, name, text]) => {
    const { entries } = await ship({ ...project.source, [name]: text }, project);
    expect(entries.filter((entry) => /^\/|(^|\/)\.\.(\/|$)/.test(entry.name))).toEqual([]);
  });
});
