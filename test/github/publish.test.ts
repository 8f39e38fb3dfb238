import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkCanPublish, publishRelease, toAssetName } from '../../src/github/publish.ts';
import { sha256 } from '../../src/io/hash.ts';
import { scratchFolder } from '../support/scratch.ts';
import { failureOf, setUp } from './setup.ts';

const FILES = { 'shop.mender': 'artifact', 'shop.mender.bundle': 'bundle 1' };
const COMMIT = 'c'.repeat(40);

function assetsOf(files) {
  const folder = scratchFolder(files);
  return Object.entries(files).map(([name, text]) => {
    const mayDiffer = name.endsWith('.bundle');
    return { name, path: join(folder, name), size: text.length, sha256: sha256(text), mayDiffer };
  });
}

async function publisher(options, env) {
  const { github, client, context } = await setUp(options, env);
  const publish = (files = FILES, fields = {}) => {
    const release = { tag: 'v1.1.0', commit: COMMIT, name: 'Shop', notes: 'Notes', prerelease: false };
    const rules = { isLatest: () => true, supersedes: (name) => name === 'surplus' };
    return publishRelease(client, { ...release, ...rules, assets: assetsOf(files), ...fields }, context);
  };
  const writes = () => github.requests.filter(({ method }) => method !== 'GET');
  const leaveDraft = async (files) => {
    github.fail('PATCH', 403);
    expect((await failureOf(publish(files))).hint).toContain('contents: write');
    github.requests.length = 0;
  };
  return { github, client, context, publish, writes, leaveDraft };
}

const filesOf = ({ assets }) => Object.fromEntries(assets.map(({ name, bytes }) => [name, bytes.toString()]));

describe.each([false, true])('with enterprise %s', (enterprise) => {
  test('publishes, and changes nothing the second time', async () => {
    const { github, context, publish, writes } = await publisher({ enterprise });
    const url = `${github.webUrl}/releases/tag/v1.1.0`;
    expect(await publish()).toEqual({ url });
    expect(github.releases).toMatchObject([
      { commit: COMMIT, name: 'Shop', notes: 'Notes', draft: false, latest: true },
    ]);
    expect(context.progress).toContainEqual({ label: 'Uploading shop.mender', done: 8, total: 8 });
    expect(await publish({ ...FILES, 'shop.mender.bundle': 'another bundle' })).toEqual({ url });
    await expect(publish({ 'shop.mender': 'a longer artifact' })).rejects.toThrow('other content in shop.mender');
    await expect(publish({ 'shop.mender': 'ARTIFACT' })).rejects.toMatchObject({ code: 'ARTIFACT_CONFLICT' });
    expect(writes()).toHaveLength(4);
    expect(filesOf(github.releases[0])).toEqual(FILES);
  });

  // Each run is stopped at one request, from nothing and from the draft of another build, until none is left to stop.
  describe.each([{ status: 502 }, { kind: 'reset' }, { kind: 'lost-reply' }, { kind: 'cut-reply' }])('%j', (fault) => {
    test.each([1, Infinity])(
      '%d times from each request on ends in one whole release',
      async (times) => {
        for (const isResumed of [false, true]) {
          let skip = 0;
          for (; ; skip++) {
            const { github, publish, leaveDraft } = await publisher({ enterprise });
            if (isResumed) await leaveDraft({ 'shop.mender.bundle': 'bundle 0', surplus: 'x' });
            const seenInPublic = [];
            const watch = () => seenInPublic.push(...github.releases.filter(({ draft }) => !draft).map(filesOf)) < 0;
            github.fail(watch, 500);
            const staged = github.fail(() => true, { ...fault, skip, times });
            const error = await failureOf(publish());
            if (staged.hits === 0) break;
            if (times === 1) expect(error).toBeUndefined();
            else if (error) expect(error.code).toMatch(/^(GITHUB_FAILED|NETWORK)$/);
            staged.times = 0;
            await publish();
            expect(github.releases).toMatchObject([{ draft: false, notes: 'Notes' }]);
            for (const files of [...seenInPublic, filesOf(github.releases[0])]) expect(files).toEqual(FILES);
          }
          expect(skip).toBeGreaterThan(10);
        }
      },
      120_000,
    );
  });
});

test('finds its draft on a later page, and sends only what is missing', async () => {
  const { github, publish, writes, leaveDraft } = await publisher();
  await leaveDraft({ 'shop.mender': 'artifact' });
  for (let minor = 0; minor < 210; minor++) github.addRelease({ tag: `v0.${minor}.0` });
  await publish();
  expect(writes().map(({ method, query }) => query.get('name') ?? method)).toEqual(['shop.mender.bundle', 'PATCH']);
  expect(filesOf(github.releases[0])).toEqual(FILES);
});

describe.each([false, true])('the release of another tool (draft: %s)', (draft) => {
  const theirs = { tag: 'v1.1.0', name: 'Their name', notes: 'Their notes', commit: 'main', prerelease: true, draft };
  const addTheirs = (github, files = { surplus: 'theirs' }) =>
    github.addRelease({
      ...theirs,
      assets: Object.entries(files).map(([name, text]) => ({ name, bytes: Buffer.from(text) })),
    });

  test.each([false, true])('gains our files and keeps all else (enterprise: %s)', async (enterprise) => {
    const { github, context, publish, writes } = await publisher({ enterprise, immutable: draft });
    addTheirs(github);
    expect((await publish()).draft).toBe(draft || undefined);
    await publish();
    expect(github.releases).toMatchObject([theirs]);
    expect(filesOf(github.releases[0])).toEqual({ ...FILES, surplus: 'theirs' });
    expect(writes()).toHaveLength(2);
    expect(context.warnings.join().includes('is still a draft')).toBe(draft);
  });

  test('keeps a file of the same name, and gets none of ours', async () => {
    const { github, publish, writes } = await publisher();
    addTheirs(github, { 'shop.mender': 'their file' });
    await expect(publish({ 'more.mender': 'x', ...FILES })).rejects.toMatchObject({ code: 'ARTIFACT_CONFLICT' });
    expect(writes()).toEqual([]);
  });

  test.each([502, 'reset', 'lost-reply'])('never shows an artifact without its own bundle after %s', async (fault) => {
    let skip = 0;
    for (; ; skip++) {
      const { github, publish } = await publisher();
      const release = addTheirs(github, { 'shop.mender.bundle': 'of a job that failed' });
      const staged = Object.assign(
        github.fail(() => true, fault),
        { skip, times: Infinity },
      );
      await failureOf(publish());
      if (staged.hits === 0) break;
      if (filesOf(release)['shop.mender']) expect(filesOf(release)).toEqual(FILES);
      staged.times = 0;
      await publish();
      expect(filesOf(release)).toEqual(FILES);
    }
    expect(skip).toBeGreaterThan(4);
  });

  test('loses a file of ours that arrived damaged', async () => {
    const { github, publish } = await publisher();
    const release = addTheirs(github);
    const assets = assetsOf(FILES).map((asset) => ({ ...asset, sha256: sha256('other') }));
    await expect(publish(FILES, { assets })).rejects.toThrow('did not arrive');
    expect(filesOf(release)).toEqual({ surplus: 'theirs' });
  });
});

test('an immutable release that lacks a file is named as the cause', async () => {
  const { github, publish, writes } = await publisher({ immutable: true });
  await publish();
  await publish();
  github.requests.length = 0;
  await expect(publish({ ...FILES, 'more.mender': 'x' })).rejects.toThrow(/immutable.*more\.mender/);
  expect(writes()).toEqual([]);
});

test('two jobs that publish one tag at once end in one release with the files of both', async () => {
  const { github, publish } = await publisher();
  await Promise.all([publish(), publish({ 'api.mender': 'api' })]);
  expect(github.releases).toMatchObject([{ draft: false }]);
  expect(filesOf(github.releases[0])).toEqual({ ...FILES, 'api.mender': 'api' });
});

test('what others added to our draft is published with it', async () => {
  const { github, publish, leaveDraft } = await publisher();
  await leaveDraft({ 'api.mender': 'api' });
  github.releases[0].notes = `Read this first.\r\n${github.releases[0].notes.replace('\n', '\r\n')}`;
  await publish();
  expect(github.releases).toMatchObject([{ draft: false, notes: 'Read this first.\n\nNotes' }]);
  expect(filesOf(github.releases[0])).toEqual({ ...FILES, 'api.mender': 'api' });
});

test('no target is sent for a tag that exists, as GitHub refuses that of a maintenance branch', async () => {
  const { github, publish, writes } = await publisher();
  github.otherWorkflows.add(COMMIT);
  github.tags.add('web/v1.0.1');
  await publish(FILES, { tag: 'web/v1.0.1' });
  expect(writes().filter(({ body }) => body?.target_commitish)).toEqual([]);
  expect((await failureOf(publish(FILES, { tag: 'v1.0.2' }))).hint).toContain('workflows: write');
});

test('does not publish a file whose digest on GitHub is not the one built', async () => {
  const { github, publish } = await publisher();
  const assets = assetsOf(FILES).map((asset) => ({ ...asset, sha256: sha256('other') }));
  await expect(publish(FILES, { assets })).rejects.toThrow('It was not published');
  expect(github.releases).toMatchObject([{ draft: true }]);
});

test('a backport and a prerelease do not become the latest', async () => {
  const { client, publish } = await publisher();
  await publish();
  await publish(FILES, { tag: 'v1.0.1', isLatest: (current) => current !== 'v1.1.0' });
  await publish(FILES, { tag: 'v2.0.0-rc.1', prerelease: true });
  expect((await client.findLatestRelease()).tag).toBe('v1.1.0');
});

test('shortens notes that GitHub would refuse', async () => {
  const { github, publish } = await publisher();
  await publish(FILES, { notes: '📦'.repeat(70_000) });
  expect(github.releases[0].notes).toMatch(/📦…$/u);
});

test.each([
  ['too large a file', (asset) => [{ ...asset, size: 2 ** 31 }], 'LIMIT_EXCEEDED'],
  ['an empty file', (asset) => [{ ...asset, size: 0 }], 'LIMIT_EXCEEDED'],
  ['too many', (asset) => Array.from({ length: 1001 }, (_, n) => ({ ...asset, name: `f${n}` })), 'LIMIT_EXCEEDED'],
  ['one name twice', (asset) => [asset, asset], 'USAGE'],
  ['a name that would be rewritten', (asset) => [{ ...asset, name: 'a b' }], 'USAGE'],
  ['a changed file', (asset) => [{ ...asset, size: 3 }], 'FILE_SYSTEM'],
])('refuses %s before any request', async (_, assets, code) => {
  const { github, publish } = await publisher();
  await expect(publish(FILES, { assets: assets(assetsOf(FILES)[0]) })).rejects.toMatchObject({ code });
  expect(github.requests).toEqual([]);
});

test('GitHub keeps the names that assetName gives', async () => {
  const { github, publish } = await publisher();
  const names = ['shop-1.0.0+7.mender', '.a..b.', 'café (1)'].map(toAssetName);
  await publish(Object.fromEntries(names.map((name) => [name, 'x'])));
  expect(Object.keys(filesOf(github.releases[0]))).toEqual(['shop-1.0.0_7.mender', '_a.b_', 'caf___1_']);
});

test('the token follows no upload address or page link to another host, and reaches no error', async () => {
  const { github, context, publish } = await publisher();
  github.uploadOrigin = github.storageUrl;
  await expect(publish()).rejects.toThrow('another host');
  github.fail('GET /releases', { status: 200, body: '[]', headers: { link: `<${github.storageUrl}/2>; rel="next"` } });
  await expect(publish()).rejects.toThrow('another host');
  github.fail('GET /releases', { status: 400, body: JSON.stringify({ message: `Bad ${github.token}` }) });
  await expect(publish()).rejects.toThrow('(Bad ***)');
  expect(github.requests.filter(({ headers }) => github.storageUrl.endsWith(headers.host))).toEqual([]);
  expect(context.lines.join()).not.toContain(github.token);
});

test.each([
  [{}, undefined],
  [{ GITHUB_TOKEN: '' }, 'USAGE'],
  [{ GITHUB_TOKEN: 'expired' }, 'GITHUB_FAILED'],
  [{ GITHUB_REPOSITORY: 'example/other' }, 'GITHUB_FAILED'],
])('checkCanPublish with %j gives %s', async (env, code) => {
  const { client } = await setUp({}, env);
  expect((await failureOf(checkCanPublish(client)))?.code).toBe(code);
});
