import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { runAction } from '../../support/action.ts';
import { scratchFolder } from '../../support/scratch.ts';

const APPLICATION = { 'manifest-file': 'compose.yaml', 'device-type': 'pi', platform: 'linux/arm64' };
const RELEASE = { GITHUB_REF_TYPE: 'tag', GITHUB_REF_NAME: 'v1.0.0', RUNNER_ENVIRONMENT: 'github-hosted' };
const ALL = { 'device-group': 'fleet', 'github-release': true };

function prepare(inputs, env = RELEASE) {
  const step = { 'workflow-job': 'prepare', 'workflow-inputs': JSON.stringify({ ...APPLICATION, ...inputs }) };
  return runAction(scratchFolder(), step, env);
}

test.each([
  [{}, RELEASE, 'build'],
  [ALL, RELEASE, 'build publish deploy'],
  [ALL, {}, 'build deploy'],
  [{ ...ALL, tag: 'v1.0.0' }, {}, 'build publish deploy'],
  [{ ...ALL, 'no-deploy': 'true' }, RELEASE, 'build publish'],
  [{ ...ALL, 'dry-run': 'true' }, RELEASE, 'build'],
  [{ 'all-devices': 'true' }, RELEASE, 'build deploy'],
  [{ 'all-devices': 'false' }, RELEASE, 'build'],
  [{ filter: 'site=oslo' }, RELEASE, 'build deploy'],
  [{ targets: '[{"name": "Pi"}]' }, RELEASE, 'build'],
  // The inputs of the caller's own manual run.
  [{ reason: 'A fix', bump: 'minor', command: 'rollback' }, RELEASE, 'build'],
  [{ ...ALL, tag: 'api/v3.0.0', 'tag-prefix': 'web/', release: 'true' }, {}, ''],
])('%j on %j has work for: %s', async (inputs, env, jobs) => {
  const idle = ['build', 'publish', 'deploy'].filter((job) => !jobs.includes(job));
  expect((await prepare(inputs, env)).outputs['workflow-idle']).toBe(idle.join(' '));
});

test.each([
  [{ targets: '[' }, 'targets cannot be read: it is not JSON'],
  [{ targets: '[]' }, 'targets cannot be read: it is empty'],
  [{ targets: '[{"device-group": "lab"}]' }, 'cannot have its own "device-group"'],
  [{ targets: '[{"platfrom": "linux/amd64"}]' }, 'cannot have its own "platfrom"'],
  [{ ...ALL, waves: 'banana' }, 'cannot hold "banana"'],
  [{ platform: '', targets: '[{"platform": "linux/amd64"}, {"device-type": "other"}]' }, 'platform is required'],
  [{ ...ALL, targets: '[{"device-type": "a"}, {"device-type": "b"}]' }, 'files of the same name'],
  [{ 'device-group': ' ' }, 'device-group has an empty value'],
  [{ 'artifact-filename': '../update.mender' }, 'cannot name a folder'],
  [{ ...ALL, waves: '1,50%', 'wave-pause': '1d' }, 'after 6 hours'],
])('%j is refused before any build', async (inputs, message) => {
  const { status, stdout, outputs } = await prepare(inputs);
  expect([status, outputs['workflow-idle'], stdout]).toEqual([1, undefined, expect.stringContaining(message)]);
});

test('on a branch, a tag input that is no release tag is refused', async () => {
  expect(await prepare({ tag: 'before-refactor' }, {})).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('builds no release'),
  });
});

test.each(['publish', 'deploy'])('a %s job that runs although it is idle does nothing', async (job) => {
  const step = { 'workflow-job': job, 'workflow-inputs': JSON.stringify(APPLICATION), 'release-name': 'shop-1.0.0' };
  expect(await runAction(scratchFolder(), step, RELEASE)).toMatchObject({ status: 0, summary: '' });
});

// act ignores these.
test('only the deploy job waits for an approval, and it may outlast 6 hours', () => {
  const { jobs } = parse(readFileSync('.github/workflows/ship.yml', 'utf8'));
  expect(Object.keys(jobs).filter((id) => jobs[id].environment)).toEqual(['deploy']);
  expect(jobs.deploy['timeout-minutes']).toBeGreaterThan(6 * 60);
});
