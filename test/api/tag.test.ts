import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { tag } from '../../src/index.ts';
import { deltaship } from '../support/application.ts';
import { addRemote, createRepository } from '../support/repository.ts';
import { writeFiles } from '../support/scratch.ts';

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
  await expect(cut()).rejects.toMatchObject({ code: 'TAG_EXISTS', hint: 'Add --suffix a.' });
  remote.git('tag', '2026.04.19-14a', 'main');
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
