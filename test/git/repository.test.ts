import { chmodSync, realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openRepository } from '../../src/git/repository.ts';
import { testContext } from '../support/context.ts';
import { run } from '../support/programs.ts';
import { createRepository } from '../support/repository.ts';
import { scratchFolder } from '../support/scratch.ts';

const open = (folder, env) => openRepository(folder, testContext(env));

/** A PATH whose git takes every repository for another user's. */
async function createPathOfAnotherUser() {
  const script = `#!/bin/sh\nGIT_TEST_ASSUME_DIFFERENT_OWNER=1 exec '${await run('sh', ['-c', 'command -v git'])}' "$@"\n`;
  const PATH = scratchFolder({ git: script });
  chmodSync(join(PATH, 'git'), 0o755);
  return PATH;
}

describe('openRepository', () => {
  test('finds the root from a folder inside, whatever the environment points at', async () => {
    const { root, commit, git } = createRepository('my shöp');
    commit({ 'app/compose.yaml': '' });
    expect(await open(join(root, 'app'), { GIT_DIR: scratchFolder(), EDITOR: 'vi', PAGER: 'less' })).toMatchObject({
      root: realpathSync(root),
      name: 'my shöp',
      head: git('rev-parse', 'HEAD'),
      shallow: false,
    });
  });

  test('names a linked worktree after the main checkout', async () => {
    const { commit, git } = createRepository();
    commit({});
    const linked = join(scratchFolder(), 'hotfix');
    git('worktree', 'add', linked);
    expect(await open(linked)).toMatchObject({ root: realpathSync(linked), name: 'shop' });
  });

  test('gives nothing outside a repository, and needs git only inside one', async () => {
    const noGit = { PATH: scratchFolder() };
    expect(await open(scratchFolder(), { LANGUAGE: 'de' })).toBeUndefined();
    expect(await open(scratchFolder(), noGit)).toBeUndefined();
    await expect(open(createRepository().root, noGit)).rejects.toMatchObject({ code: 'PROGRAM_MISSING' });
  });

  test('does not take a worktree that lost its repository for a plain folder', async () => {
    const folder = scratchFolder({ '.git': 'gitdir: ../gone\n' });
    await expect(open(folder)).rejects.toMatchObject({ code: 'GIT_FAILED', message: expect.stringContaining('gone') });
  });

  test('explains a repository of another user, and honours safe.directory', async () => {
    const { root } = createRepository();
    const PATH = await createPathOfAnotherUser();
    await expect(open(root, { PATH })).rejects.toMatchObject({ hint: expect.stringContaining('safe.directory') });
    const trust = { GIT_CONFIG_COUNT: '1', GIT_CONFIG_KEY_0: 'safe.directory', GIT_CONFIG_VALUE_0: realpathSync(root) };
    expect(await open(root, { PATH, ...trust })).toMatchObject({ name: 'shop' });
  });

  test.each(['GITHUB_WORKSPACE', 'CI_PROJECT_DIR'])("trusts the job's own %s, and nothing outside it", async (name) => {
    const { root, commit } = createRepository();
    commit({ 'app/compose.yaml': '' });
    const own = { GIT_CONFIG_COUNT: '1', GIT_CONFIG_KEY_0: 'user.name', GIT_CONFIG_VALUE_0: 'Kept' };
    const PATH = await createPathOfAnotherUser();
    const openIn = (workspace) => open(join(root, 'app'), { PATH, ...own, [name]: workspace });
    const link = join(scratchFolder(), 'link');
    symlinkSync(root, link);
    for (const workspace of [root, join(root, '..'), link])
      expect(`${await (await openIn(workspace)).git(['config', 'user.name'])}`).toBe('Kept\n');
    for (const workspace of [scratchFolder(), join(root, 'app'), root.slice(0, -1), ''])
      await expect(openIn(workspace)).rejects.toThrow('belongs to another user');
  });

  test('stops with the job', async () => {
    const context = { ...testContext(), signal: AbortSignal.abort() };
    await expect(openRepository(createRepository().root, context)).rejects.toMatchObject({ name: 'AbortError' });
  });
});
