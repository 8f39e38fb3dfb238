import { existsSync, globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

const readProse = (page) => readFileSync(page, 'utf8').replace(/^```[^]*?^```/gm, '');
const toAnchor = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');
const listAnchors = (page) => [...readProse(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => toAnchor(heading));

test.each(globSync(['*.md', 'docs/*.md']))('each link of %s leads somewhere', (page) => {
  const links = [...readProse(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)];
  const broken = links.filter(([, path, anchor]) => {
    const file = path ? join(dirname(page), path) : page;
    return !existsSync(file) || (anchor && !listAnchors(file).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test('the README leads to every page of the manual', () => {
  const readme = readFileSync('README.md', 'utf8');
  expect(globSync('docs/*.md').filter((page) => !readme.includes(`(${page}`))).toEqual(['docs/api-report.md']);
});
