import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { sha256 } from '../../../src/io/hash.ts';
import { createApplication, programLayer } from '../../support/application.ts';
import { startGitHub } from '../../support/github.ts';
import { imageOf } from '../../support/images.ts';
import { createKeys } from '../../support/keys.ts';
import { startMenderServer } from '../../support/mender/server.ts';

const FULL = 'shop-1.1.0-linux-amd64.mender';
const DELTA = 'shop-1.1.0-from-1.0.0-linux-amd64.mender';

const images = (revision) => ({ web: imageOf([programLayer('web', revision)]) });
const namesOf = ({ assets }) => assets.map(({ name }) => name).sort();
const withChecksums = (...names) => names.flatMap((name) => [name, `${name}.sha256`]).sort();

/** An application that has built 1.0.0 and tagged 1.1.0. `publish` builds that tag from a revision of its image. */
async function setUp(options) {
  const github = await startGitHub(options);
  onTestFinished(github.stop);
  const app = createApplication('--key', createKeys().key);
  await app.release('1.0.0', images(0));
  app.tag('1.1.0', images(1));
  const publish = (revision, flags = [], env = {}) =>
    app.run(images(revision), ['--release', '--github-release', ...flags], { ...github.env, ...env });
  return { github, app, publish };
}

test.each([false, true])('a release from the web page gains the artifacts (draft: %s)', async (draft) => {
  const { github, publish } = await setUp();
  const theirs = { name: 'rootfs.mender', bytes: Buffer.from('no artifact of ours') };
  const release = github.addRelease({ tag: 'v1.1.0', notes: 'By hand', draft, assets: [theirs] });
  const first = await publish(1);
  expect([first.status, first.json.githubRelease.draft]).toEqual([0, draft || undefined]);
  const bytes = readFileSync(first.full.path);
  expect((await publish(1)).status).toBe(0);
  expect(github.releases).toMatchObject([{ notes: 'By hand', draft }]);
  expect(namesOf(release)).toEqual([theirs.name, ...withChecksums(DELTA, FULL)]);
  const stored = (name) => release.assets.find((each) => each.name === name).bytes;
  expect([sha256(stored(FULL)), `${stored(`${FULL}.sha256`)}`]).toEqual([sha256(bytes), `${sha256(bytes)}  ${FULL}\n`]);
});

test.each([false, true])('other images under a published tag are a conflict (enterprise: %s)', async (enterprise) => {
  const { github, publish } = await setUp({ enterprise });
  const mender = await startMenderServer();
  onTestFinished(() => mender.stop());
  await publish(1, ['--no-delta']);
  for (const flags of [[], ['--full', 'false'], ['-a', 'other.mender']]) {
    const { json } = await publish(2, flags, { MENDER_HOST: mender.url, MENDER_PAT: mender.token });
    expect(json.error, flags.join(' ')).toMatchObject({ code: 'ARTIFACT_CONFLICT' });
  }
  expect([namesOf(github.releases[0]), mender.artifacts]).toEqual([withChecksums(FULL), []]);
});

test.each([
  [false, [DELTA, FULL]],
  [true, [FULL]],
])('a later run that has another delta passes (immutable: %s)', async (immutable, names) => {
  const { github, publish } = await setUp({ immutable });
  await publish(1, ['--no-delta']);
  const { status, stderr } = await publish(1);
  expect([status, stderr.includes('immutable')]).toEqual([0, immutable]);
  expect(namesOf(github.releases[0])).toEqual(withChecksums(...names));
});

test("a draft loses the deltas of an earlier build, and keeps another application's files", async () => {
  const { github, publish } = await setUp();
  github.fail('PATCH', { status: 403, times: 2 });
  await publish(2);
  await publish(1, ['-m', 'api', '--no-delta']);
  await publish(1, ['--no-delta']);
  expect(github.releases).toMatchObject([{ draft: false }]);
  expect(namesOf(github.releases[0])).toEqual(withChecksums('api-1.1.0-linux-amd64.mender', FULL));
});
