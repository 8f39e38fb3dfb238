import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { autoversion } from '../../../src/api/autoversion.ts';
import { testContext } from '../../support/context.ts';
import { scratchFolder } from '../../support/scratch.ts';

const tag = (pairs) => `<!--AUTOVERSION: ${pairs}-->\n`;
const WEB = tag('"web %"/web');
const read = (folder, name) => readFileSync(join(folder, name), 'utf8');

test('updates from the configuration', async () => {
  const page = (web, lts) => `${tag('"web %"/web "LTS: %"/lts "api %"/api')}web ${web}, api 1.0.0. LTS: ${lts}.\n`;
  const folder = scratchFolder({
    'deltaship.yaml': 'components:\n  web:\n  api:\nlts: [2.6, 3.10]\n',
    'compose.yml': 'services:\n  web:\n    image: web:3.10.1\n',
    'a.md': page('1.0.0', '0.0.0'),
    'docs/b.markdown': page('1.0.0', '1.0, 2.6, 2.8'),
  });
  expect((await autoversion({ folder, update: true }, testContext())).updated).toEqual(['a.md', 'docs/b.markdown']);
  for (const name of ['a.md', 'docs/b.markdown']) expect(read(folder, name)).toBe(page('3.10.1', '2.6, 3.10'));
  expect((await autoversion({ folder, update: true }, testContext())).updated).toEqual([]);
});

test('keeps the encoding, the mark and the line ends', async () => {
  const at = (version) => Buffer.from(`\ufeff---\r\né: web ${version}\r\n---\n${WEB.trim()}\r\nend`, 'utf16le');
  const folder = scratchFolder({ 'a.md': at('1.0.0') });
  await autoversion({ folder, update: true, set: ['web=2.0.0'] }, testContext());
  expect(readFileSync(join(folder, 'a.md'))).toEqual(at('2.0.0'));
});

test('reports every problem at its place in the workspace, and writes nothing', async () => {
  const good = `${WEB}web 1.0.0\n`;
  const root = scratchFolder({ 'docs/a.md': good, 'docs/b.md': '\n1.0.0\n', 'docs/c.md': Buffer.from([0x61, 0xe9]) });
  const context = testContext({ GITHUB_WORKSPACE: root });
  const places = [];
  context.log.error = (_, { file, line }) => places.push(`${file}:${line}`);
  const job = autoversion({ folder: join(root, 'docs'), update: true, set: ['web=2.0.0'] }, context);
  await expect(job).rejects.toMatchObject({
    code: 'AUTOVERSION_FAILED',
    result: { updated: [], problems: [{ file: 'b.md', line: 2 }, { file: 'c.md' }] },
  });
  expect(places).toEqual(['docs/b.md:2', 'docs/c.md:1']);
  expect(read(root, 'docs/a.md')).toBe(good);
});

test('reads the given paths, each once, less what is excluded or belongs to others', async () => {
  const untagged = [
    'out.md',
    'docs/node_modules/a.md',
    'docs/9.Open-source-licenses/a.md',
    'docs/old/a.md',
    'docs/a.txt',
  ];
  const folder = scratchFolder({ 'docs/a.md': WEB, ...Object.fromEntries(untagged.map((name) => [name, '1.0.0'])) });
  const options = { folder, check: true, paths: ['docs', 'docs/a.md'], exclude: ['docs/old/'] };
  expect(await autoversion(options, testContext())).toMatchObject({ checked: 1, components: ['web'] });
});

test('warns of a version that the next update would not find', async () => {
  const context = testContext();
  await autoversion({ folder: scratchFolder({ 'a.md': `${WEB}web 1.0.0` }), update: true, set: ['web=edge'] }, context);
  expect(context.warnings).toEqual([expect.stringContaining('"edge"')]);
});

test.each([
  [{}, 'USAGE'],
  [{ check: true, update: true }, 'USAGE'],
  [{ check: true, set: ['web=2.0.0'] }, 'USAGE'],
  [{ update: true, set: ['web'] }, 'USAGE'],
  [{ update: true, set: ['web=2.0.0', 'web=3.0.0'] }, 'USAGE'],
  [{ update: true, set: ['web=2.0.0', 'wbe=2.0.0'] }, 'COMPONENT_UNKNOWN'],
  [{ update: true }, 'CONFIG_INVALID'],
])('refuses %j', async (options, code) => {
  const folder = scratchFolder({ 'a.md': `${WEB}web 1.0.0` });
  await expect(autoversion({ folder, ...options }, testContext())).rejects.toMatchObject({ code });
  expect(read(folder, 'a.md')).toContain('web 1.0.0');
});
