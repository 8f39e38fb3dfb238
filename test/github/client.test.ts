import { buffer } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { connectGitHub } from '../../src/github/client.ts';
import { sha256 } from '../../src/io/hash.ts';
import { testContext } from '../support/context.ts';
import { seededBytes } from '../support/random.ts';
import { failureOf, setUp } from './setup.ts';

const bytes = Buffer.from(seededBytes(1, 300_000));
const withAsset = (github) => github.addRelease({ tag: 'shop/v1.0.0+a', assets: [{ name: 'a.mender', bytes }] });

describe('options', () => {
  const env = { GITHUB_API_URL: 'http://127.0.0.1:9', GITHUB_REPOSITORY: 'example/shop', GH_TOKEN: '' };

  test.each([
    { GITHUB_REPOSITORY: '' },
    { GITHUB_REPOSITORY: 'shop' },
    { GITHUB_REPOSITORY: 'example/..' },
    { GITHUB_REPOSITORY: 'https://hunter2@example.com/example/shop' },
    { GITHUB_API_URL: 'http://user:hunter2@127.0.0.1:9' },
    { GITHUB_TOKEN: 'hunter2\nmore' },
  ])('refuses %j', (bad) => {
    const error = expect.objectContaining({ code: 'USAGE', message: expect.not.stringContaining('hunter2') });
    expect(() => connectGitHub({}, testContext({ ...env, ...bad }))).toThrow(error);
  });

  test('takes the option, then GITHUB_TOKEN, then GH_TOKEN, and hides it', () => {
    const listSecrets = (options, more) => {
      const context = testContext({ ...env, ...more });
      connectGitHub(options, context);
      return context.secrets;
    };
    expect(listSecrets({ githubToken: 'a' }, { GITHUB_TOKEN: 'b' })).toEqual(['a']);
    expect(listSecrets({}, { GITHUB_TOKEN: 'b', GH_TOKEN: 'c' })).toEqual(['b']);
    expect(listSecrets({}, { GITHUB_TOKEN: '', GH_TOKEN: 'c' })).toEqual(['c']);
  });
});

describe('reading', () => {
  test('finds published releases with no token, and no drafts', async () => {
    const { github, client } = await setUp({}, { GITHUB_TOKEN: '' });
    expect(await client.findLatestRelease()).toBeUndefined();
    const { tag } = withAsset(github);
    github.addRelease({ tag: 'v2.0.0', draft: true });
    const release = await client.findRelease(tag);
    expect(release).toMatchObject({ tag, assets: [{ name: 'a.mender', size: bytes.length, sha256: sha256(bytes) }] });
    expect(await client.findLatestRelease()).toEqual(release);
    expect(await client.findRelease('v2.0.0')).toBeUndefined();
  });

  test.each(['', 'expired'])('a private repository and the token "%s" name the permission', async (GITHUB_TOKEN) => {
    const { client } = await setUp({ isPrivate: true }, { GITHUB_TOKEN });
    const hint = expect.stringContaining('contents: read');
    await expect(client.findRelease('v1')).rejects.toMatchObject({ code: 'GITHUB_FAILED', hint });
  });

  test.each(['<html>', '{"id":"one"}', '{"id'])('refuses the reply %s', async (body) => {
    const { github, client } = await setUp();
    github.fail('GET /latest', { status: 200, body });
    const hint = expect.stringContaining('GITHUB_API_URL');
    await expect(client.findLatestRelease()).rejects.toMatchObject({ code: 'GITHUB_FAILED', hint });
  });

  test('waits out short rate limits, and reports a long one', async () => {
    const { github, client } = await setUp();
    const limit = (seconds) => ({
      status: 403,
      headers: { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': Math.floor(Date.now() / 1000) + seconds },
    });
    const { tag } = withAsset(github);
    github.fail('GET /latest', limit(-5));
    github.fail('GET /latest', { status: 403, retryAfter: 0 });
    expect(await client.findLatestRelease()).toMatchObject({ tag });
    github.fail('GET /latest', limit(1770));
    expect((await failureOf(client.findLatestRelease())).hint).toContain('again in 30 min');
    expect(github.requests).toHaveLength(4);
  });

  test.each([false, true])('a download resumes and keeps the token home (enterprise: %s)', async (enterprise) => {
    const { github, client } = await setUp({ enterprise, isPrivate: true });
    withAsset(github);
    github.fail(/storage/, { kind: 'cut-reply', times: 2 });
    const [asset] = (await client.findLatestRelease()).assets;
    expect(sha256(await buffer(client.download(asset)))).toBe(sha256(bytes));
    const stored = github.requests.filter(({ path }) => path.startsWith('/storage'));
    expect(stored.map(({ headers }) => headers.authorization)).toEqual([undefined, undefined, undefined]);
  });

  test.each([400, 416, 501])('a download starts again if its range is refused with %i', async (status) => {
    const { github, client } = await setUp();
    withAsset(github);
    github.fail(({ path, headers }) => path.startsWith('/storage') && headers.range, { status, times: Infinity });
    github.fail(/storage/, 'cut-reply');
    const [asset] = (await client.findLatestRelease()).assets;
    expect(sha256(await buffer(client.download(asset)))).toBe(sha256(bytes));
  });

  test.each([0, -1, 1])('a download of other bytes fails (length %i)', async (change) => {
    const { github, client } = await setUp();
    const release = withAsset(github);
    const [asset] = (await client.findLatestRelease()).assets;
    release.assets[0].bytes = Buffer.alloc(bytes.length + change);
    await expect(buffer(client.download(asset))).rejects.toThrow('does not match');
  });
});

describe('dispatching', () => {
  const run = { workflow: 'release.yml', ref: 'v1.0.0', inputs: { group: 'test' } };

  test.each([
    [false, 'runs/1'],
    [true, 'workflows/release.yml'],
  ])('with enterprise %s links to %s', async (enterprise, page) => {
    const { github, client } = await setUp({ enterprise });
    expect(await client.dispatchWorkflow(run)).toEqual({ url: `${github.webUrl}/actions/${page}` });
    expect(github.dispatches).toEqual([run]);
  });

  test.each([
    ['lost-reply', 'before you start it again'],
    [502, 'before you start it again'],
    [403, 'actions: write'],
  ])('is not sent again after %s', async (fault, hint) => {
    const { github, client } = await setUp();
    github.fail('POST /dispatches', fault);
    const error = await failureOf(client.dispatchWorkflow(run));
    expect(error).toMatchObject({ code: 'GITHUB_FAILED', hint: expect.stringContaining(hint) });
    expect(github.requests).toHaveLength(1);
  });
});
