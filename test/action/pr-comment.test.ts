import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { formatComment } from '../../src/action/comment/body.ts';
import { runAction } from '../support/action.ts';
import { composeFile, createApplication, programLayer } from '../support/application.ts';
import { startGitHub } from '../support/github.ts';
import { imageOf, layerOf, writeImageArchive } from '../support/images.ts';
import { startMenderServer } from '../support/mender/server.ts';
import { seededBytes } from '../support/random.ts';
import { scratchFolder } from '../support/scratch.ts';

const NUMBER = 7;
const RELEASED = programLayer('web', 0);
const BIG = { 'app/big.bin': seededBytes('big', 60_000) };

/** An application with the release 1.0.0, and a way to run the action for a push to its pull request. */
async function openPullRequest(githubOptions, releaseFlags = []) {
  const github = await startGitHub(githubOptions);
  onTestFinished(() => github.stop());
  const app = createApplication();
  await app.release('1.0.0', { web: imageOf([RELEASED]) }, { flags: releaseFlags, env: github.env });
  const event = { pull_request: { number: NUMBER, head: { sha: 'abcdef0'.padEnd(40, '1') } } };
  const eventPath = join(scratchFolder({ event: JSON.stringify(event) }), 'event');
  let pushes = 0;

  async function run(files = BIG, inputs = {}, env = {}) {
    const archive = await writeImageArchive(join(scratchFolder(), 'web.tar'), imageOf([RELEASED, layerOf(files)]));
    const standing = {
      'manifest-file': 'compose.yaml',
      'manifest-name': 'shop',
      'device-type': 'test-device',
      platform: 'linux/amd64',
      'service-files': `web ${archive}`,
      'cache-dir': app.cacheDir,
      'output-dir': app.outputDir,
      'pr-comment': 'true',
    };
    const runner = { ...github.env, GITHUB_EVENT_NAME: 'pull_request', GITHUB_EVENT_PATH: eventPath };
    return runAction(app.root, { ...standing, ...inputs }, { ...runner, ...env });
  }

  function push(...args) {
    app.commit({ notes: String(++pushes) });
    return run(...args);
  }
  return { github, app, run, push };
}

const FROM_RELEASE =
  /The update from <code>1\.0\.0<\/code> has <strong>[67]\d\.\d kB<\/strong>, which is 2\d(\.\d)?% of/;

test.each([{}, { enterprise: true }])('each push updates one comment, against the last release: %j', async (kind) => {
  const { github, push } = await openPullRequest(kind);
  const first = await push();
  expect(first.status, first.stdout).toBe(0);
  const [{ id, body }] = github.comments;
  expect(body).toMatch(FROM_RELEASE);
  expect(body).toMatch(/<\/th><\/tr><tr><td>[\d.]+ kB<\/td><td><code>\/app\/big\.bin<\/code>/);

  // This job's own delta is from the first push, which the cache holds.
  const second = await push({ ...BIG, 'app/small.bin': seededBytes('small', 3000) });
  expect(JSON.parse(second.outputs.artifacts)).toMatchObject([{ base: first.outputs.version }]);
  expect(github.comments).toEqual([
    { id, issue: NUMBER, login: github.login, body: expect.stringMatching(FROM_RELEASE) },
  ]);
  expect(github.comments[0].body).toContain('/app/small.bin');
});

test('a new runner with no Mender token finds the release on GitHub, though the branch raises VERSION', async () => {
  const { github, app, run } = await openPullRequest({}, ['--github-release']);
  app.commit({ VERSION: '1.1.0\n' });
  await run(BIG, { 'cache-dir': scratchFolder() });
  expect(github.comments[0].body).toMatch(FROM_RELEASE);
});

test('with no tags, the last release is what VERSION held before the change', async () => {
  const { github, app, run } = await openPullRequest();
  app.git('tag', '--delete', 'v1.0.0');
  app.commit({ VERSION: '1.1.0\n' });
  await run();
  expect(github.comments[0].body).toMatch(FROM_RELEASE);
});

test('a target whose devices run something else does not change the comparison', async () => {
  const { github, push } = await openPullRequest();
  const mender = await startMenderServer();
  onTestFinished(() => mender.stop());
  mender.addDevice({ group: 'lab', deviceType: 'test-device' });
  await push(BIG, { 'mender-host': mender.url, 'mender-pat': mender.token, 'device-group': 'lab' });
  expect(github.comments[0].body).toMatch(FROM_RELEASE);
  expect(mender.artifacts.map(({ name }) => name)).toEqual([expect.not.stringContaining('-from-')]);
});

test('a large file of the Compose project is named too', async () => {
  const { github, app, run } = await openPullRequest();
  const compose = composeFile({ web: { image: 'shop/web:latest', volumes: ['./data:/data:ro'] } });
  app.commit({ 'compose.yaml': compose, 'data/model.bin': seededBytes('model', 90_000) });
  await run();
  expect(github.comments[0].body).toMatch(/<td>90\.\d kB<\/td><td><code>data\/model\.bin<\/code>.*big\.bin/);
});

test('where there is no delta, the comment says why, and that the limit was not checked', async () => {
  const { github, app, push } = await openPullRequest();
  expect((await push(BIG, { delta: 'false', 'max-size': '1kB' })).status).toBe(0);
  expect(github.comments[0].body).toMatch(/the full artifact, as this job builds no deltas[^]*was not checked/);
  app.git('tag', '--delete', 'v1.0.0');
  app.git('rm', '--quiet', 'VERSION');
  await push();
  expect(github.comments[0].body).toContain('No earlier release was found. The full artifact has <strong>26');
});

test('a build over max-size fails and comments, even if its own delta is from an earlier push', async () => {
  const { github, push } = await openPullRequest();
  await push();
  const { status, stdout, summary } = await push(BIG, { 'max-size': '50kB' });
  expect([status, stdout.match(/^::error::.*/gm)]).toEqual([1, [expect.stringContaining('[SIZE_EXCEEDED]')]]);
  expect(summary).toMatch(/^<h3>❌ Too large/);
  for (const text of [github.comments[0].body, summary])
    expect(text).toMatch(/kB over the limit of 50\.0 kB[^]*big\.bin/);
});

test('each application and platform has a comment of its own', async () => {
  const { github, run, push } = await openPullRequest();
  const arm = await writeImageArchive(
    join(scratchFolder(), 'arm.tar'),
    imageOf([RELEASED], { platform: 'linux/arm64' }),
  );
  const calls = [{}, { 'manifest-name': 'till' }, { platform: 'linux/arm64', 'service-files': `web ${arm}` }];
  await push();
  for (const inputs of [...calls.slice(1), ...calls]) expect((await run(BIG, inputs)).status).toBe(0);
  expect(github.comments.map(({ body }) => /of <code>(.*?)<\/code> for <code>(.*?)</.exec(body).slice(1))).toEqual([
    ['shop', 'linux/amd64'],
    ['till', 'linux/amd64'],
    ['shop', 'linux/arm64'],
  ]);
});

test.each(['github-actions[bot]', 'our-app[bot]', 'maintainer'])(
  'as %s, it finds its comment on a later page, and leaves copies of it alone',
  async (login) => {
    const { github, push } = await openPullRequest();
    github.login = login;
    await push();
    const own = github.comments.pop();
    for (const author of ['someone', 'other-app[bot]', null])
      github.addComment({ issue: NUMBER, login: author, body: own.body });
    github.addComment({ issue: NUMBER, login, body: `> ${own.body}` });
    for (let count = 0; count < 210; count++) github.addComment({ issue: NUMBER, login: 'someone', body: 'Fine.' });
    const others = structuredClone(github.comments);
    github.comments.push(own);

    await push({ 'app/other.bin': 'x' });
    expect(github.comments.slice(0, -1)).toEqual(others);
    expect(github.comments.at(-1)).toMatchObject({ id: own.id, body: expect.not.stringContaining('big.bin') });
  },
);

test('a lost reply makes no second comment, and an earlier run does not overwrite a later one', async () => {
  const { github, push } = await openPullRequest();
  github.fail('POST /comments', 'lost-reply');
  await push(BIG, {}, { GITHUB_RUN_ID: '10', GITHUB_SERVER_URL: github.apiUrl });
  const saved = structuredClone(github.comments);
  expect(saved).toMatchObject([{ body: expect.stringContaining(`href="${github.webUrl}/actions/runs/10"`) }]);
  expect((await push(BIG, {}, { GITHUB_RUN_ID: '9' })).stdout).toContain('is from a later run');
  expect(github.comments).toEqual(saved);
});

test.each([
  [
    'may only read, as in a fork',
    {},
    (github) => Object.assign(github, { pullRequests: 'read' }),
    'pull-requests: write',
  ],
  [
    'may not read',
    { isPrivate: true },
    (github) => Object.assign(github, { pullRequests: 'none' }),
    'pull-requests: write',
  ],
  ['meets an outage', {}, (github) => github.fail('GET /comments', { status: 503, times: 99 }), 'answered 503'],
  ['is empty', {}, (github) => Object.assign(github.env, { GITHUB_TOKEN: '' }), 'github-token is empty'],
])('if the token %s, the job passes and its summary has the sizes', async (_, options, arrange, reason) => {
  const { github, push } = await openPullRequest(options);
  arrange(github);
  const { status, stdout, summary } = await push();
  expect([status, github.comments]).toEqual([0, []]);
  expect(stdout.match(/^::warning::No comment was made.*/gm)).toEqual([expect.stringContaining(reason)]);
  expect(summary).toMatch(FROM_RELEASE);
  expect(summary).toContain('<code>/app/big.bin</code>');
});

test('outside a pull request and in a dry run, it only says so', async () => {
  const { github, push } = await openPullRequest();
  const eventPath = join(scratchFolder({ event: '{"ref": "refs/heads/main"}' }), 'event');
  const pushed = await push(BIG, {}, { GITHUB_EVENT_NAME: 'push', GITHUB_EVENT_PATH: eventPath });
  expect(pushed).toMatchObject({ status: 0, stdout: expect.stringContaining('this run is not for a pull request') });
  expect((await push(BIG, { 'dry-run': 'true' })).stdout).toContain('No comment is made, as this is a dry run');
  expect(github.requests).toEqual([]);
});

test('mentions, references, Markdown and HTML in names stay text, and secrets stay hidden', async () => {
  const { github, push } = await openPullRequest();
  const planted = 'tmp/@team #12 GH-3 :tada: <img src=x> --> </code>\n\n[a](b) \u202e pass&word<1>';
  await push(
    { [planted]: seededBytes('planted', 30_000) },
    { 'manifest-name': 'shop', 'mender-pat': 'pass&word<1>', 'no-upload': 'true' },
  );
  const [{ body }] = github.comments;
  expect(body).toMatch(/<code>\/tmp\/@team #12 GH-3 :tada: &#60;img[^]*Hint: .*@team/);
  expect(body).not.toMatch(/<img|\n\s*\n|\u202e|pass&/);
  expect(body.replace(/<code>.*?<\/code>|&#\d+;/g, '')).not.toMatch(/[@#]|GH-3|:tada:/);
});

test("a comment stays within GitHub's limit, and keeps the size", () => {
  const path = `/${'<😀'.repeat(20_000)}`;
  const layers = Array(1000).fill({
    diffId: `sha256:${'a'.repeat(64)}`,
    instruction: path,
    size: 1,
    how: 'whole',
    bytes: 1,
  });
  const files = Array(10).fill({ path, layer: layers[0].diffId, bytes: 1 });
  const explanation = { bytes: 5000, fullBytes: 9000, pullBytes: 1, layers, files, hints: Array(7).fill(path) };
  const comparison = { base: '1.0.0', kind: 'delta', bytes: 5000, fullBytes: 9000, explanation };
  const { marker, body } = formatComment({ name: 'shop', version: '1', platform: 'linux/amd64', comparison }, {}, {});
  expect(Buffer.byteLength(body)).toBeLessThanOrEqual(65_536);
  expect([body.startsWith(marker), body.isWellFormed()]).toEqual([true, true]);
  expect(body).toMatch(/<strong>5\.0 kB[^]*Some details are left out/);
});
