import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { tag } from '../../src/index.ts';
import { runAction } from '../support/action.ts';
import { deltaship } from '../support/application.ts';
import { testContext } from '../support/context.ts';
import { addRemote, createRepository } from '../support/repository.ts';
import { scratchFolder, writeFiles } from '../support/scratch.ts';

let repository, remote;
const cut = (options, context) => tag({ folder: repository.root, yes: true, ...options }, context);
const state = () => [repository.git('show-ref'), repository.git('status', '--porcelain'), remote.git('show-ref')];

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['Date'], now: new Date('2026-04-19T16:59:00+02:00') });
  repository = createRepository();
  repository.commit({ VERSION: '1.2.3\n' }, 'v1.2.3');
  repository.commit({ file: 'new' });
  remote = addRemote(repository);
});
afterEach(() => vi.useRealTimers());

test('a timestamp is in UTC, and a used one names the next free suffix', async () => {
  writeFiles(repository.root, { 'out/shop.mender': 'built here' });
  expect(await cut()).toMatchObject({
    tag: '2026.04.19-14',
    previousTag: 'v1.2.3',
    commits: [expect.stringMatching(/^\w+ Change$/)],
  });
  expect(remote.git('rev-parse', '2026.04.19-14^{commit}')).toBe(repository.git('rev-parse', 'HEAD'));
  repository.commit({ file: 'newer' });
  repository.git('push');
  await expect(cut()).rejects.toMatchObject({ code: 'TAG_EXISTS', hint: 'Add --suffix a.' });
  remote.git('tag', '2026.04.19-14a', 'main^');
  await expect(cut({ suffix: 'a' })).rejects.toMatchObject({ hint: 'Add --suffix b.' });
  expect((await cut({ suffix: 'b' })).tag).toBe('2026.04.19-14b');
});

test.each([
  ['major', '2.0.0'],
  ['minor', '1.3.0'],
  ['patch', '1.2.4'],
])('--bump %s commits and tags %s', async (bump, version) => {
  await cut({ bump }, { env: { ...process.env, GIT_SSH_COMMAND: 'ssh -o BatchMode=yes', GIT_ASKPASS: 'true' } });
  expect([remote.git('show', `v${version}:VERSION`), remote.git('show', 'main:VERSION')]).toEqual([version, version]);
});

test.each([{}, { bump: 'minor' }])('a dry run, a no and a failed push each leave nothing: %j', async (options) => {
  const before = state();
  expect((await cut({ ...options, dryRun: true })).pushed).toBe(false);
  await expect(cut({ ...options, yes: false }, { confirm: async () => false })).rejects.toThrow('Nothing was tagged');
  remote.refusePushes();
  await expect(cut(options)).rejects.toThrow('pushes are refused');
  expect(state()).toEqual(before);
});

test('the checkout must be clean and at the head of main', async () => {
  writeFiles(repository.root, { file: 'edited' });
  await expect(cut()).rejects.toThrow('has changes, such as file');
  repository.commit({});
  await expect(cut()).rejects.toThrow('HEAD is not at origin/main');
  repository.git('reset', '--hard', 'v1.2.3');
  await expect(cut()).rejects.toMatchObject({ code: 'GIT_NOT_READY' });
});

test.each([{ suffix: 'A' }, { suffix: 'a', bump: 'patch' }, { remote: '--upload-pack=true' }, { tagPrefix: '-d' }])(
  '%j is wrong usage',
  (options) => expect(cut(options)).rejects.toMatchObject({ code: 'USAGE' }),
);

test('with no terminal the command needs --yes', async () => {
  expect(await deltaship(['tag'], { cwd: repository.root })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Add --yes'),
  });
  expect(remote.git('tag')).toBe('v1.2.3');
});

/** Replaces the remote's main branch with a new commit on `base`, as a rebase does. */
function rewriteMain(base, files = {}) {
  repository.git('reset', '--hard', base);
  repository.commit({ ...files, file: 'rebased' });
  repository.git('push', '--force', 'origin', 'main');
}

function dropVersionFile() {
  rmSync(join(repository.root, 'VERSION'));
  repository.commit({});
  repository.git('push');
}

function cloneShallowly(branch) {
  const folder = scratchFolder();
  repository.git('clone', '--depth=1', '--no-tags', '--branch', branch, `file://${remote.path}`, folder);
  return folder;
}

test('a bump goes on from the highest tag where the history has none', async () => {
  remote.git('tag', 'v2.3.0', 'main');
  dropVersionFile();
  expect((await cut({ folder: cloneShallowly('main'), bump: 'patch', dryRun: true })).tag).toBe('v2.3.1');
  repository.git('checkout', '--orphan', 'rewritten');
  repository.commit({});
  repository.git('push', '--force', 'origin', 'HEAD:main');
  expect((await cut({ bump: 'patch' })).tag).toBe('v2.3.1');
});

test.each([true, false])('a bump does not fall behind a tag that was rebased away (VERSION: %s)', async (hasFile) => {
  if (!hasFile) dropVersionFile();
  repository.commit({}, 'v2.3.0');
  repository.git('push', '--tags', 'origin', 'main');
  rewriteMain('HEAD^');
  const before = state();
  await expect(cut({ bump: 'patch' })).rejects.toMatchObject({
    code: 'VERSION_MISMATCH',
    message: expect.stringContaining('v2.3.0'),
  });
  expect(state()).toEqual(before);
  rewriteMain('HEAD', { VERSION: '2.3.0' });
  expect((await cut({ bump: 'patch' })).tag).toBe('v2.3.1');
});

test('a maintenance branch follows its own series, and a shallow clone does not guess', async () => {
  dropVersionFile();
  const branch = '1.2.x';
  remote.git('branch', branch, 'main');
  const elsewhere = remote.git('commit-tree', '-m', 'Elsewhere', 'main^{tree}');
  remote.git('tag', 'v2.3.0', elsewhere);
  const refusal = { code: 'GIT_NOT_READY', hint: expect.stringContaining('fetch-depth') };
  await expect(cut({ folder: cloneShallowly(branch), branch, bump: 'patch' })).rejects.toMatchObject(refusal);
  expect((await cut({ branch, bump: 'patch', dryRun: true })).tag).toBe('v1.2.4');
  remote.git('tag', 'v1.2.7', elsewhere);
  await expect(cut({ branch, bump: 'patch' })).rejects.toThrow('v1.2.7');
  remote.git('tag', 'v3.0.0-beta.1', elsewhere);
  await expect(cut({ folder: cloneShallowly('main'), bump: 'patch' })).rejects.toMatchObject(refusal);
});

test.each([{}, { bump: 'patch' }])('with no new commit there is no release, unless asked: %j', async (options) => {
  const first = await cut(options);
  const before = state();
  const nothing = { tag: '', version: '', previousTag: first.tag, commits: [], pushed: false };
  expect(await cut(options)).toEqual(nothing);
  vi.setSystemTime(Date.now() + 86_400_000);
  expect(await cut({ ...options, folder: cloneShallowly('main') })).toEqual(nothing);
  expect(state()).toEqual(before);
  expect((await cut({ ...options, allowEmpty: true })).pushed).toBe(true);
});

test('a pre-release can become final, and a tag that was never pushed is no release', async () => {
  dropVersionFile();
  remote.git('tag', 'v1.3.0-rc.1', 'main');
  expect((await cut({ bump: 'minor', dryRun: true })).tag).toBe('v1.3.0');
  remote.git('tag', '--delete', 'v1.3.0-rc.1');
  repository.git('tag', '2026.04.18-02');
  expect((await cut()).pushed).toBe(true);
});

test('the command prints no tag and the action gives none, and both pass, if there is nothing to release', async () => {
  await cut();
  expect(await deltaship(['tag', '--yes'], { cwd: repository.root })).toMatchObject({ status: 0, stdout: '' });
  expect(await runAction(repository.root, { command: 'tag' })).toMatchObject({ status: 0, outputs: { tag: '' } });
});

test('a remote that takes the push and then goes away is not said to be without the tag', async () => {
  const hook = `#!/bin/sh\n[ "$1" = committed ] || exit 0\nmv '${remote.path}' '${remote.path}.away'\nkill $PPID\n`;
  writeFileSync(join(remote.path, 'hooks/reference-transaction'), hook, { mode: 0o755 });
  await expect(cut()).rejects.toMatchObject({ hint: expect.stringContaining('may or may not have 2026.04.19-14') });
  expect(repository.git('--git-dir', `${remote.path}.away`, 'tag')).toContain('2026.04.19-14');
});

test.each([
  [['', 'm', 'min'], 'v1.3.0'],
  [['timestamp'], '2026.04.19-14'],
])('where the tags are semver it asks for the bump, and %j gives %s', async (answers, name) => {
  const context = { ask: async () => answers.shift(), confirm: async () => true };
  expect((await cut({ yes: false }, context)).tag).toBe(name);
  expect(answers).toEqual([]);
});

test('it asks for no bump where tags are timestamps, where nothing is new, or with --yes', async () => {
  const ask = vi.fn();
  const context = { ...testContext(), ask, confirm: async () => true };
  expect((await cut({}, context)).tag).toBe('2026.04.19-14');
  expect(context.warnings).toEqual([expect.stringContaining('with no --bump')]);
  repository.commit({ file: 'newer' });
  repository.git('push');
  vi.setSystemTime(new Date('2026-04-20T00:00:00Z'));
  expect((await cut({ yes: false }, context)).tag).toBe('2026.04.20-00');
  await cut({ bump: 'patch' });
  expect((await cut({ yes: false }, context)).tag).toBe('');
  expect(ask).not.toHaveBeenCalled();
});

test('a bump that is not answered leaves nothing', async () => {
  const before = state();
  await expect(cut({ yes: false }, { ask: async () => undefined })).rejects.toMatchObject({ code: 'INTERRUPTED' });
  expect(state()).toEqual(before);
});
