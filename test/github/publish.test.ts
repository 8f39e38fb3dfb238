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
    return publishRelease(client, { ...release, isLatest: () => true, assets: assetsOf(files), ...fields }, context);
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
    await expect(publish({ ...FILES, 'more.bundle': 'x' })).rejects.toThrow('without more.bundle');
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

test('refuses other content of the same size in a published release', async () => {
  const { publish } = await publisher();
  await publish();
  await expect(publish({ 'shop.mender': 'ARTIFACT' })).rejects.toThrow('other content');
});

test('finds its draft on a later page, and sends only what is missing', async () => {
  const { github, publish, writes, leaveDraft } = await publisher();
  await leaveDraft({ 'shop.mender': 'artifact' });
  for (let minor = 0; minor < 210; minor++) github.addRelease({ tag: `v0.${minor}.0` });
  await publish();
  expect(writes().map(({ method, query }) => query.get('name') ?? method)).toEqual(['shop.mender.bundle', 'PATCH']);
  expect(filesOf(github.releases[0])).toEqual(FILES);
});

test("leaves someone else's draft alone", async () => {
  const { github, publish, writes } = await publisher();
  github.addRelease({ tag: 'v1.1.0', draft: true, notes: 'Work in progress' });
  await expect(publish()).rejects.toThrow('did not make');
  expect(writes()).toEqual([]);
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
