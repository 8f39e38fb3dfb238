import { chmodSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openRepository } from '../../src/git/repository.ts';
import { openCommitTree, openWorkingTree } from '../../src/git/trees.ts';
import { collect } from '../../src/io/content.ts';
import { testContext } from '../support/context.ts';
import { seededBytes } from '../support/random.ts';
import { createRepository } from '../support/repository.ts';
import { writeFiles } from '../support/scratch.ts';

const open = (folder, env) => openRepository(folder, testContext(env));

describe('workingTree', () => {
  test('ignores what git does, but never a tracked file', async () => {
    const { root, commit } = createRepository();
    commit({ 'tracked.env': '', 'data/seed': '' });
    const ignored = ['a.env', 'ü b.env', ':c.env', '-d.env', 'data/local', 'build', 'build/x'];
    writeFiles(root, { '.gitignore': '*.env\n!kept.env\ndata/\nbuild/\n', 'build/x': '', 'data/local': '' });
    const tree = openWorkingTree(await open(root));
    const others = ['', 'tracked.env', 'kept.env', 'data', 'data/seed', 'new.txt'];
    expect(await tree.ignored([...others, ...ignored])).toEqual(new Set(ignored));
    expect(await tree.ignored(others)).toEqual(new Set());
    expect(await tree.ignored([])).toEqual(new Set());
  });

  test('answers for paths in a submodule and behind a symlink', async () => {
    const inner = createRepository('inner');
    inner.commit({ '.gitignore': 'secret\n', 'conf/app.env': '' });
    const { root, commit, git } = createRepository();
    git('-c', 'protocol.file.allow=always', 'submodule', 'add', inner.root, 'lib/inner');
    commit({ '.gitignore': '*.env\nprivate\n' });
    symlinkSync('lib', join(root, 'private'));
    const paths = ['lib/inner', 'lib/inner/conf/app.env', 'lib/inner/conf/secret', 'private/x'];
    expect(await openWorkingTree(await open(root)).ignored(paths)).toEqual(new Set(paths.slice(2)));
  });
});

describe('commitTree', () => {
  test('shows a commit as the disk showed it', async () => {
    const { root, commit, git } = createRepository();
    const binary = seededBytes('blob', 300_000);
    writeFiles(root, { 'app/run.sh': 'true\n', 'app/ü b.bin': binary, 'app/deep/empty': '', 'apple.txt': 'x' });
    chmodSync(join(root, 'app/run.sh'), 0o755);
    symlinkSync('../..', join(root, 'app/deep/top'));
    symlinkSync('loop', join(root, 'loop'));
    commit({});
    git('tag', '--annotate', '--message', 'Release', 'v1.0.0');
    const repository = await open(root);
    const paths = [
      '',
      'app',
      'app/run.sh',
      'app/ü b.bin',
      'app/deep/top',
      'app/deep/top/apple.txt',
      'no',
      'apple.txt/x',
    ];
    const survey = (tree) => Promise.all([...paths.map((path) => tree.stat(path)), tree.list('app')]);
    // A commit keeps no permissions.
    const onDisk = (await survey(openWorkingTree(repository))).map((found) =>
      found?.mode ? { ...found, mode: undefined } : found,
    );
    commit({ 'app/run.sh': 'changed', 'app/new': '' });

    const tree = openCommitTree(repository, 'v1.0.0');
    expect(await survey(tree)).toEqual(onDisk);
    expect(await tree.list('')).toEqual(['app', 'apple.txt', 'loop']);
    expect((await collect(tree.read('app/ü b.bin'), 1e6, 'file')).equals(binary)).toBe(true);
    expect(await collect(tree.read('app/deep/empty'), 1, 'file')).toHaveLength(0);
    for (const path of ['app/new', 'app', 'loop', '../apple.txt']) {
      await expect(collect(tree.read(path), 1e6, path)).rejects.toMatchObject({ code: 'FILE_NOT_FOUND' });
    }
  });

  test.each(['v9.9.9', '--all', 'HEAD\nHEAD'])('refuses the ref %j by name', async (ref) => {
    const { root, commit } = createRepository();
    commit({ file: '' });
    await expect(openCommitTree(await open(root), ref).stat('file')).rejects.toThrow(`${JSON.stringify(ref)} names no`);
  });
});
