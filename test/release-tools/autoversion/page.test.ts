import { expect, test } from 'vitest';
import { revisePage } from '../../../src/release-tools/autoversion/page.ts';
import { mutatedText, rightOrRefused } from '../../support/mutations.ts';

const tag = (pairs) => `<!--AUTOVERSION: ${pairs}-->\n`;
const WEB = tag('"web %"/web');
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

test('a mutated page keeps its lines, and changes only when a version is given', () => {
  const sample = `---\ntitle: web 1.0.0\n---\n<!--AUTOVERSION: "web %"/web "LTS %"/lts "a \\"%"/ignore-->\n~~~\nweb 1.0.x\n~~~\n`;
  return rightOrRefused(mutatedText([sample], ['```\n', '-->', '/complain', '(']), 500, (page) => {
    expect(revisePage(page, new Map()).text).toBe(page);
    const { text } = revisePage(page, new Map([['web', '2.0.0']]));
    expect(text.split('\n')).toHaveLength(page.split('\n').length);
  });
});

test('a no-break space that keeps a tag from covering a version is named', () => {
  const [{ message }] = revisePage(`${WEB}web\u00a01.0.0\n`, new Map()).problems;
  expect(message).toContain('no-break space');
});
