import { expect, onTestFinished, test } from 'vitest';
import { APPLICATION, createCaller, workflowOf } from '../../support/act/caller.ts';
import { deltaship } from '../../support/application.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { startSigstore } from '../../support/sigstore.ts';

const WORKFLOW = 'OWNER/deltaship/.github/workflows/ship.yml';

test('the signatures and provenance of two platforms reach the GitHub Release, and the run keeps them', async () => {
  const [caller, sigstore] = await Promise.all([createCaller(), startSigstore()]);
  onTestFinished(() => sigstore.stop());
  const { github, repository } = caller;
  const ref = caller.push('v1.0.0');
  const commit = repository.git('rev-parse', 'HEAD');
  const env = sigstore.envFor({ repository: github.repository, workflow: `${WORKFLOW}@refs/tags/v0`, ref, commit });
  const inputs = {
    ...APPLICATION,
    targets: JSON.stringify([{}, { platform: 'linux/arm/v7', 'device-type': 'beaglebone' }]),
    ...{ 'github-release': true, sigstore: true, 'fulcio-url': sigstore.fulcioUrl, 'rekor-url': sigstore.rekorUrl },
  };
  const { artifacts } = await caller.run(workflowOf(inputs), ref, { env });
  expect(Object.values(artifacts).map((files) => files.map((name) => name.split('.mender')[1]))).toEqual(
    Array(2).fill(['', '.bundle', '.intoto.jsonl', '.sha256']),
  );

  const trust = ['--workflow', WORKFLOW, '--trusted-root', sigstore.trustedRoot, '--source-ref', ref];
  const args = ['fetch', ...trust, '--require-provenance', '--output-dir', scratchFolder(), '--json'];
  const { json } = await deltaship(args, { env: github.env });
  expect(json).toMatchObject({ tag: 'v1.0.0', artifacts: { length: 2 } });
});
