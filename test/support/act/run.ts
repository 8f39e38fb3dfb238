// Runs workflows with act, on this machine. The folders beside this file stand in for GitHub's own actions.
import { cpSync, globSync, readFileSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { dirname, join } from 'node:path';
import { CHECKOUT } from '../application.ts';
import { attempt } from '../programs.ts';
import { scratchFolder, writeFiles } from '../scratch.ts';

export const REUSABLE = 'OWNER/deltaship/.github/workflows/ship.yml@v0';

const reusable = readFileSync(join(CHECKOUT, '.github/workflows/ship.yml'), 'utf8');
let product;

/** Copies what a caller gets of this repository. act leaves two values of `job` empty, so the copy spells them out. */
function copyProduct() {
  const folder = scratchFolder({
    '.github/workflows/ship.yml': reusable
      .replaceAll('job.workflow_repository', "'OWNER/deltaship'")
      .replaceAll('job.workflow_sha', "'v0'"),
  });
  for (const name of ['dist', 'device/deltaship', 'action.yml', 'package.json'])
    cpSync(join(CHECKOUT, name), join(folder, name), { recursive: true });
  return folder;
}

/**
 * Runs a workflow for the commit that `repository` has checked out, which `remote` must have too. `runners` are the labels
 * that exist. Gives act's status and log, the `jobs` that ran, and the files of the run's `artifacts` by their names.
 */
export async function runWorkflow(workflow, settings) {
  if (Object.keys(networkInterfaces()).some((name) => name !== 'lo'))
    throw new Error('act contacts public hosts, so it may only run with loopback alone. Use "npm run test:workflows".');
  const { repository, remote, github, ref, event = 'push', payload, secrets = {}, env = {} } = settings;
  const { runners = ['ubuntu-latest'], programs = scratchFolder() } = settings;
  product ??= copyProduct();
  const [home, artifacts] = [scratchFolder(), scratchFolder()];
  const sha = repository.git('rev-parse', 'HEAD');
  const about = { ref, after: sha, repository: { private: true, full_name: github.repository }, ...payload };
  writeFiles(home, { 'workflow.yml': workflow, 'event.json': JSON.stringify(about) });
  const variables = {
    STAND_IN_PRODUCT: product,
    STAND_IN_REMOTE: remote.path,
    STAND_IN_ARTIFACTS: artifacts,
    GITHUB_SERVER_URL: new URL(github.webUrl).origin,
    GITHUB_API_URL: github.apiUrl,
    GITHUB_REPOSITORY: github.repository,
    GITHUB_REF: ref,
    SHA_REF: sha,
    DELTASHIP_POLL_MS: '20',
    // Each job has a cache of its own, as on a new runner.
    DELTASHIP_CACHE_DIR: '../cache',
    ...env,
  };
  const actions = new Set(`${reusable}${workflow}`.match(/actions\/[\w-]+@\w+/g));
  const standIns = [...actions].map((action) => `${action}=${join(import.meta.dirname, action.split(/[/@]/)[1])}`);
  const pairs = (object) => Object.entries(object).map(([name, value]) => `${name}=${value}`);
  const args = [
    ...[event, '-W', join(home, 'workflow.yml'), '-e', join(home, 'event.json'), '--json', '--no-cache-server'],
    ...['--container-daemon-socket', '-', '--no-skip-checkout', '--action-cache-path', join(home, 'act')],
    ...runners.flatMap((label) => ['-P', `${label}=-self-hosted`]),
    ...[...standIns, `OWNER/deltaship@v0=${product}`].flatMap((each) => ['--local-repository', each]),
    ...pairs(variables).flatMap((each) => ['--env', each]),
    ...Object.keys({ ...secrets, GITHUB_TOKEN: '' }).flatMap((name) => ['-s', name]),
  ];
  const { status, stdout, stderr } = await attempt('act', args, {
    cwd: repository.root,
    env: {
      ...process.env,
      ...secrets,
      GITHUB_TOKEN: github.token,
      HOME: home,
      PATH: [programs, dirname(process.execPath), process.env.PATH].join(':'),
      ACT_DISABLE_VERSION_CHECK: '1',
    },
  });
  const entries = `${stdout}\n${stderr}`
    .split('\n')
    .map((line) => (line.startsWith('{') ? JSON.parse(line) : { msg: line }));
  const listFiles = (name) => globSync('*', { cwd: join(artifacts, name) }).sort();
  return {
    status,
    log: entries.map(({ jobID = '', msg }) => `${jobID} ${msg.trimEnd()}`).join('\n'),
    jobs: entries.filter(({ jobResult }) => jobResult).map(({ jobID, jobResult }) => `${jobID} ${jobResult}`),
    artifacts: Object.fromEntries(globSync('*', { cwd: artifacts }).map((name) => [name, listFiles(name)])),
    artifactFolder: artifacts,
  };
}
