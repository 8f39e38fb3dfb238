import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { autoversion } from '../../../src/api/autoversion.ts';
import { revisePage } from '../../../src/release-tools/autoversion/page.ts';
import { testContext } from '../../support/context.ts';
import { scratchFolder } from '../../support/scratch.ts';

const tag = (pairs) => `<!--AUTOVERSION: ${pairs}-->\n`;
const WEB = tag('"web %"/web');
const read = (folder, name) => readFileSync(join(folder, name), 'utf8');
const problemLines = (text, versions = {}) =>
  revisePage(text, new Map(Object.entries(versions))).problems.map(({ line }) => line);

// § is what an update changes.
test.each([
  ['a paragraph', `${WEB}web § and\nweb §.\n`],
  ['a code block', `${WEB}\`\`\`sh\nweb §\n\nweb §\n\`\`\`\n`],
  ['nested fences', `${WEB}~~~\n\`\`\`\n\n\`\`\`\n\nweb §\n~~~\n`],
  ['the page header', `---\ntitle: web §\n---\n${WEB}web §\n`],
  ['several pairs', `${tag('"Docker %"/ignore "web %"/web "api %"/api ')}Docker 1.0.0, web §, api 1.0.0\n`],
  ['quotes, signs and two places', `${tag('"$& (\\"%\\") \\1 %"/web')}$& ("§") \\1 §\n`],
])('updates %s', (_, page) => {
  for (const old of ['1.0.0', '1.0.x', '1.0.0b1-build2', '1.0.0-rc.1', '2026.04.19-14', 'master', 'main']) {
    const revised = revisePage(page.replaceAll('§', old), new Map([['web', '2.0.0']]));
    expect(revised).toMatchObject({ text: page.replaceAll('§', '2.0.0'), problems: [] });
  }
});

test.each([
  ['no tag', 'a\nweb 1.0.0\nmaster\nkirkstone\n', [2, 3, 4]],
  ['other numbers and words', '10.0.0.1, 1.2, webmaster, the main thing\n', []],
  ['the next paragraph', `${WEB}web 1.0.0\n\nweb 1.0.0\n`, [4]],
  ['text after a code block', `${WEB}\`\`\`\n\`\`\`\nweb 1.0.0\n`, [4]],
  ['a tag in a code block', `\`\`\`\n${WEB}web 1.0.0\n\`\`\`\n`, [3]],
  ['a gap after the header', `---\ntitle: web 1.0.0\n---\n\n${WEB}`, [2]],
  ['an open tag', '<!--AUTOVERSION: "web %"/web\n', [1]],
  ['wrong tags', ['', '"web"/web', '"v%"/web', '"web %"/web/loud', '"web %"/web x'].map(tag).join(''), [1, 2, 3, 4, 5]],
])('checks %s', (_, page, lines) => {
  expect(problemLines(page)).toEqual(lines);
});

test('complains only when its component is updated, and until the text is reworded', () => {
  const complaint = tag('"the % branch"/web/complain "not released"/web/complain');
  const page = `${complaint}the master branch\nis not released\n`;
  expect(problemLines(page, { api: '2.0.0' })).toEqual([]);
  expect(problemLines(page, { web: '2.0.0' })).toEqual([2, 3]);
  expect(problemLines(`${complaint}This release\n`, { web: '2.0.0' })).toEqual([]);
});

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
