import { expect, onTestFinished } from 'vitest';
import { stringify } from 'yaml';
import { composeFile, programLayer } from '../application.ts';
import { startGitHub } from '../github.ts';
import { imageOf } from '../images.ts';
import { startMenderServer } from '../mender/server.ts';
import { startRegistryDouble } from '../registry-double.ts';
import { addRemote, createRepository } from '../repository.ts';
import { REUSABLE, runWorkflow } from './run.ts';

/** The inputs that name the caller's application and its devices. */
export const APPLICATION = {
  'manifest-file': 'app/compose.yaml',
  'manifest-name': 'shop',
  'device-type': 'raspberrypi4',
  platform: 'linux/arm64',
};

/** Gives a job that calls the reusable workflow. */
export const callOf = (inputs, more = {}) => ({ uses: REUSABLE, with: inputs, secrets: 'inherit', ...more });

/** Gives a workflow that makes one call, and then prints its outputs. */
export function workflowOf(inputs, more) {
  const env = { OUTPUTS: `$\{{ toJSON(needs.ship.outputs) }}` };
  const show = { needs: 'ship', 'runs-on': 'reader', steps: [{ env, run: 'echo "outputs $(jq -c <<<"$OUTPUTS")"' }] };
  return stringify({ on: ['push', 'pull_request'], jobs: { ship: callOf(inputs, more), show } });
}

/** A repository on GitHub with an application in app/, its registry, and a Mender server whose devices poll. */
export async function createCaller({ files = {}, install } = {}) {
  const [github, mender, registry] = await Promise.all([startGitHub(), startMenderServer(), startRegistryDouble()]);
  onTestFinished(() => Promise.all([github, mender, registry].map((server) => server.stop())));
  mender.keepDevicesPolling({ intervalMs: 50, install });
  const repository = createRepository();
  repository.commit(files);
  const remote = addRemote(repository);
  let revision = 0;

  /** Pushes a commit with a new image, and gives the ref that a run for it has. */
  function push(tag, moreFiles = {}) {
    const layers = [programLayer('web', ++revision)];
    const images = ['linux/arm64', 'linux/arm/v7'].map((platform) => imageOf(layers, { platform }));
    registry.add(`web:${revision}`, images);
    const compose = composeFile({ web: `${registry.host}/web:${revision}` });
    repository.commit({ 'app/compose.yaml': compose, ...moreFiles }, tag);
    repository.git('push', '--tags', 'origin', 'main');
    return tag ? `refs/tags/${tag}` : 'refs/heads/main';
  }

  async function attempt(workflow, ref, { env, ...settings } = {}) {
    const result = await runWorkflow(workflow, {
      ...{ repository, remote, github, ref, runners: ['ubuntu-latest', 'reader'] },
      secrets: { MENDER_PAT: mender.token },
      env: { MENDER_HOST: mender.url, ...env },
      ...settings,
    });
    return { ...result, outputs: JSON.parse(/^show outputs (.*)$/m.exec(result.log)?.[1] ?? '{}') };
  }

  return {
    ...{ github, mender, registry, repository, remote, push, attempt },
    /** As `attempt`, but the run must be green. */
    async run(workflow, ref, settings) {
      const result = await attempt(workflow, ref, settings);
      expect(result.status, result.log).toBe(0);
      return result;
    },
    addDevice: (group, deviceType = 'raspberrypi4') => mender.addDevice({ group, deviceType }),
  };
}

/** Gives the event of a pull request from a branch of `from`. */
export function pullRequestEvent(github, from = github.repository) {
  const sides = { head: { repo: { full_name: from } }, base: { repo: { full_name: github.repository } } };
  return { event: 'pull_request', payload: { number: 7, pull_request: { number: 7, ...sides } } };
}
