import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { openRepository } from '../../src/git/repository.ts';
import { inferVersions } from '../../src/version/infer-version.ts';
import { testContext } from '../support/context.ts';
import { createRepository } from '../support/repository.ts';
import { scratchFolder, writeFiles } from '../support/scratch.ts';

async function infer(folder, request) {
  const context = testContext();
  const repository = await openRepository(folder, context);
  const versions = await inferVersions({ repository, folder, ...request }, context);
  return { previous: undefined, ...versions, log: context.lines.join('\n'), warnings: context.warnings };
}
const release = (folder, request) => infer(folder, { release: true, ...request });
const develop = (folder, request) => infer(folder, { release: false, ...request });
const byTag = (version, ref = `v${version}`) => ({ version, rule: 'tag', ref });

function tagged(...tags) {
  const repository = createRepository();
  for (const tag of tags) repository.commit({}, tag);
  return repository;
}

function twoReleases() {
  const repository = createRepository();
  repository.commit({ VERSION: '1.0.0\n' }, 'v1.0.0');
  repository.commit({ feature: '' });
  repository.commit({ VERSION: '1.1.0\n' }, 'v1.1.0');
  return repository;
}

function shallowClone({ root, git }, depth) {
  const folder = join(scratchFolder(), 'clone');
  git('clone', '--no-tags', `--depth=${depth}`, pathToFileURL(root).href, folder);
  return folder;
}

describe('a release', () => {
  test('follows what VERSION held before, and logs both rules', async () => {
    const result = await release(twoReleases().root);
    expect(result).toMatchObject({
      version: '1.1.0',
      previous: { version: '1.0.0', rule: 'version-file', ref: 'v1.0.0' },
      warnings: [],
    });
    expect(result.log).toMatch(/1\.1\.0.*from the tag v1\.1\.0.*\n.*1\.0\.0: what VERSION held before/);
  });

  test('with no tags points at the commit that set the old VERSION', async () => {
    const { root, commit, git } = createRepository();
    commit({ VERSION: '1.0.0' });
    const ref = git('rev-parse', 'HEAD');
    commit({ VERSION: 'v1.0.0\r\n' });
    writeFiles(root, { VERSION: '1.1.0' });
    const expected = { version: '1.1.0', previous: { version: '1.0.0', rule: 'version-file', ref } };
    expect(await release(root)).toMatchObject(expected);
    commit({});
    expect(await release(root)).toMatchObject(expected);
  });

  test('may be the first', async () => {
    const { root, commit } = createRepository();
    commit({ VERSION: '1.0.0' }, 'v1.0.0');
    expect(await release(root)).toMatchObject({ version: '1.0.0', previous: undefined, warnings: [] });
  });

  test('reads annotated tags on a detached HEAD and in a worktree', async () => {
    const { root, commit, git } = createRepository();
    for (const tag of ['v1.0.0', 'v1.1.0', 'v1.2.0']) {
      commit({});
      git('tag', '--annotate', '--message', tag, tag);
    }
    const linked = join(scratchFolder(), 'linked');
    git('worktree', 'add', linked, 'v1.2.0');
    git('checkout', 'v1.1.0');
    expect(await release(root)).toMatchObject({ version: '1.1.0', previous: byTag('1.0.0') });
    expect(await release(linked)).toMatchObject({ version: '1.2.0', previous: byTag('1.1.0') });
  });

  test('on a merge commit compares VERSION with the branch merged into', async () => {
    const { root, commit, git } = twoReleases();
    git('checkout', '-b', 'bump');
    commit({ VERSION: '1.2.0' });
    git('checkout', 'main');
    git('merge', '--no-ff', '--no-edit', 'bump');
    expect((await release(root)).previous).toEqual({ version: '1.1.0', rule: 'version-file', ref: 'v1.1.0' });
  });

  test('stays on its own line of maintenance', async () => {
    const { root, commit, git } = tagged('v1.0.0', 'v1.1.0', undefined, undefined);
    git('checkout', '-b', 'maintenance', 'v1.0.0');
    commit({ fix: '' }, 'v1.0.1');
    expect((await release(root)).previous).toEqual(byTag('1.0.0'));
    commit({});
    expect((await release(root, { tag: 'v2.0.0' })).previous).toEqual(byTag('1.0.1'));
    git('checkout', 'main');
    git('merge', '--no-edit', 'maintenance');
    expect((await release(root, { tag: 'v1.2.0' })).previous).toEqual(byTag('1.1.0'));
  });

  test('chooses among several tags on one commit', async () => {
    const { root, git } = tagged('v1.0.0', 'v1.1.0-rc.1');
    for (const tag of ['v1.1.0', 'v1', 'latest']) git('tag', tag);
    git('tag', 'v1.0.0-rc.1', 'v1.0.0');
    expect(await release(root)).toMatchObject({ version: '1.1.0', previous: byTag('1.0.0') });
    expect((await release(root, { tag: 'v1.1.0-rc.1' })).version).toBe('1.1.0-rc.1');
    git('tag', 'v2.0.0');
    writeFiles(root, { VERSION: '1.1.0' });
    expect((await release(root)).version).toBe('1.1.0');
  });

  test('lets a pre-release tag differ from VERSION, but not a final one', async () => {
    const { root, commit } = twoReleases();
    commit({}, 'v1.2.0-rc.1');
    expect(await release(root)).toMatchObject({ version: '1.2.0-rc.1', previous: byTag('1.1.0') });
    commit({}, 'v1.2.0-rc.2');
    expect((await release(root)).previous).toEqual(byTag('1.2.0-rc.1'));
    commit({}, 'v1.2.0');
    await expect(release(root)).rejects.toMatchObject({ code: 'VERSION_MISMATCH' });
  });

  test('follows timestamp tags, whatever VERSION says', async () => {
    const { root, commit } = twoReleases();
    commit({}, '2026.11.12-09a');
    commit({ VERSION: '1.2.0' }, '2026.11.12-14');
    const previous = byTag('2026.11.12-09a', '2026.11.12-09a');
    expect(await release(root)).toMatchObject({ version: '2026.11.12-14', previous });
  });

  test('takes the nearest tag, not the highest, after a change of scheme', async () => {
    const { root } = tagged('2026.04.19-14', 'v1.0.0', 'v1.1.0');
    expect((await release(root)).previous).toEqual(byTag('1.0.0'));
  });

  test('in a monorepo sees only its own tags and VERSION', async () => {
    const { root, commit } = createRepository();
    commit({ VERSION: '9.0.0', 'web/VERSION': '1.0.0', 'web/deploy/compose.yaml': '' }, 'web/v1.0.0');
    commit({ 'api/VERSION': '1.0.5' }, 'api/v1.0.5');
    commit({ 'web/VERSION': '1.1.0' });
    commit({}, 'web/v1.1.0');
    const link = join(scratchFolder(), 'link');
    symlinkSync(join(root, 'web/deploy'), link);
    const expected = { version: '1.1.0', previous: byTag('1.0.0', 'web/v1.0.0') };
    expect(await release(link, { tagPrefix: 'web/' })).toMatchObject(expected);
    expect((await release(link, { tag: 'web/v1.1.0' })).warnings).toEqual([expect.stringContaining('--tag-prefix')]);
  });

  test('needs a version, and takes none from above the root', async () => {
    const { root } = tagged('nightly');
    writeFiles(root, { '../VERSION': '1.0.0' });
    await expect(release(root)).rejects.toMatchObject({ code: 'VERSION_MISSING' });
  });
});

describe('a shallow clone', () => {
  test('warns when it hides the previous release', async () => {
    const warnings = [expect.stringMatching(/shallow.*fetch-depth: 0/)];
    expect(await release(shallowClone(twoReleases(), 1))).toMatchObject({ previous: undefined, warnings });
    expect(await develop(shallowClone(tagged('v1.0.0', undefined), 1))).toMatchObject({ warnings });
  });

  test('reads the old VERSION, and does not take its oldest commit for that release', async () => {
    const { previous, warnings } = await release(shallowClone(twoReleases(), 2));
    expect(previous).toEqual({ version: '1.0.0', rule: 'version-file' });
    expect(warnings).toEqual([]);
  });

  test('uses tags that were fetched without their history', async () => {
    const origin = tagged('v1.0.0', undefined, 'v1.1.0', undefined, 'v1.2.0');
    const clone = shallowClone(origin, 1);
    origin.git('-C', clone, 'fetch', '--depth=1', '--tags');
    const warnings = [expect.stringContaining('v1.1.0 is taken')];
    expect(await release(clone)).toMatchObject({ version: '1.2.0', previous: byTag('1.1.0'), warnings });
  });
});

describe('a development build', () => {
  test('follows the cache, else the current release', async () => {
    const { root, commit, git } = twoReleases();
    commit({});
    const head = git('rev-parse', 'HEAD');
    const first = await develop(root);
    expect(first.version).toMatch(new RegExp(`^1\\.1\\.0\\+${head.slice(0, 7)}\\+[0-9a-f-]{36}$`));
    expect(first.previous).toEqual({ version: '1.1.0', rule: 'current-release', ref: 'v1.1.0' });
    const second = await develop(root, { cachedVersion: first.version });
    expect(second.version).not.toBe(first.version);
    expect(second.previous).toEqual({ version: first.version, rule: 'cache', ref: head });
  });

  test('stands on the nearest tag without VERSION', async () => {
    const { version, previous } = await develop(tagged('v1.0.0', 'v1.1.0', 'nightly').root);
    expect(version).toMatch(/^1\.1\.0\+/);
    expect(previous).toEqual({ version: '1.1.0', rule: 'current-release', ref: 'v1.1.0' });
  });

  test('works with no commits and with no repository', async () => {
    for (const folder of [createRepository().root, scratchFolder()]) {
      const version = expect.stringMatching(/^0\.0\.0\+0000000\+/);
      expect(await develop(folder)).toMatchObject({ version, previous: undefined });
      writeFiles(folder, { VERSION: '1.0.0', 'app/compose.yaml': '' });
      expect((await develop(join(folder, 'app'))).previous).toEqual({ version: '1.0.0', rule: 'current-release' });
      expect(await release(folder)).toMatchObject({ version: '1.0.0', previous: undefined });
    }
  });
});

describe('--previous-version', () => {
  test('takes a version, a tag, a development version or a ref, and wins over the other rules', async () => {
    const { root, git } = twoReleases();
    git('branch', 'old', 'HEAD~1');
    const parent = git('rev-parse', 'HEAD~1');
    const development = `1.0.0+${parent.slice(0, 7)}+0b1f6c1e-52a7-4c55-9d0e-3f4a5b6c7d8e`;
    for (const [previousVersion, version, ref] of [
      ['1.0.0', '1.0.0', 'v1.0.0'],
      ['v1.0.0', '1.0.0', 'v1.0.0'],
      ['v0.9.0', '0.9.0', undefined],
      [development, development, parent],
      ['HEAD~1', '1.0.0', parent],
      ['old', '1.0.0', parent],
    ]) {
      const { previous } = await develop(root, { previousVersion, cachedVersion: '0.1.0' });
      expect(previous).toEqual({ version, rule: 'flag', ref });
    }
    expect((await release(root, { previousVersion: '0.9.0' })).previous.rule).toBe('flag');
  });

  test.each([
    ['no-such-branch', 'VERSION_INVALID'],
    ['--all', 'VERSION_INVALID'],
    ['HEAD~2', 'VERSION_MISSING'],
    ['HEAD', 'USAGE'],
  ])('refuses %s', async (previousVersion, code) => {
    const { root } = tagged(undefined, 'v1.0.0', 'v1.1.0');
    await expect(release(root, { previousVersion })).rejects.toMatchObject({ code });
  });
});

describe('VERSION as saved', () => {
  test.each([
    ['with a byte-order mark', (text) => `\ufeff${text}\n`],
    ['as UTF-16', (text) => Buffer.from(`\ufeff${text}\r\n`, 'utf16le')],
    ['as big-endian UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['with blanks, CRLF and a v', (text) => `\r\n v${text} \t\r\n\r\n`],
  ])('%s, on disk and in history', async (_, save) => {
    const { root, commit } = createRepository();
    commit({ VERSION: save('1.0.0') });
    commit({ VERSION: save('1.1.0') }, 'v1.1.0');
    expect(await release(root)).toMatchObject({ version: '1.1.0', previous: { version: '1.0.0' } });
  });

  test.each(['', '1.2', '1.0.0\n2.0.0'])('refuses %j', async (VERSION) => {
    await expect(develop(scratchFolder({ VERSION }))).rejects.toMatchObject({ code: 'VERSION_INVALID' });
  });
});

describe('numbered versions', () => {
  test.each([
    ['1.0.0-rc9', '1.0.0-rc10'],
    ['1.0.0', '1.0.0+rev1'],
    ['1.0.0+rev9', '1.0.0+rev10'],
  ])('%s precedes %s', async (earlier, later) => {
    const { root } = tagged('v0.9.0', `v${earlier}`, `v${later}`);
    expect(await release(root)).toMatchObject({ version: later, previous: byTag(earlier) });
  });

  test('revisions of one commit follow each other, and agree with a VERSION that has none', async () => {
    const { root, git, commit } = createRepository();
    commit({ VERSION: '0.9.0' }, 'v0.9.0');
    commit({ VERSION: '1.0.0' }, 'v1.0.0+rev1');
    git('tag', 'v1.0.0+rev2');
    expect(await release(root)).toMatchObject({ version: '1.0.0+rev2', previous: byTag('1.0.0+rev1') });
    expect((await release(root, { tag: 'v1.0.0+rev1' })).previous.version).toBe('0.9.0');
  });
});
