import { expect, test } from 'vitest';
import { deltaship } from '../support/application.ts';
import { createRepository } from '../support/repository.ts';
import { scratchFolder } from '../support/scratch.ts';

test.each([
  [['--check'], 'Run 1.2.3.\n', 1, '1 problem in 1 of 2 files.\n'],
  [['--update', '--set', 'web=2.0.0'], 'Run 1.2.3.\n\nOr 1.2.4.\n', 1, '2 problems in 1 of 2 files.\n'],
  [['--check'], 'Run it.\n', 0, 'No problem in 2 files.\n'],
])('autoversion %j prints what it found in %j', async (flags, text, status, stdout) => {
  const cwd = scratchFolder({ 'a.md': text, 'b.md': 'Fine.\n' });
  expect(await deltaship(['autoversion', ...flags], { cwd })).toMatchObject({ status, stdout });
});

test.each([
  ['1.0.1', 1, 'shop is at 1.0.1, but is recorded as 1.0.0.\n'],
  ['1.0.0', 0, 'shop is at 1.0.0.\n'],
])('version verify prints where a clone at %s is', async (tag, status, stdout) => {
  const { root, commit, git } = createRepository('shop');
  commit({ 'compose.yaml': 'services:\n  web:\n    image: example.com/shop:1.0.0\n' }, tag);
  git('checkout', '--detach');
  expect(await deltaship(['version', 'verify'], { cwd: root })).toMatchObject({ status, stdout });
});
