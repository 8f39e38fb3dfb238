import { basename, join, relative } from 'node:path';
import { listInputs, type Options } from '../../cli/inputs.ts';
import { hasTarget, omitPolicy } from '../../cli/settings.ts';
import type { Context, Environment } from '../../core/context.ts';
import { DeltashipError } from '../../core/errors.ts';
import type { ShipOptions } from '../../index.ts';
import { parseRolloutPolicy } from '../../rollout/policy.ts';
import { parseTarget } from '../../rollout/target.ts';
import { type ActionJob, chooseCommand, resolveActionJob } from '../job.ts';
import { checkTimeLimit } from '../time-limit.ts';
import type { WorkflowCall } from './call.ts';
import type { WorkflowJobName } from './interface.ts';

// The workflow is one run of ship, cut into jobs. Each job works out all of ship's options, and does its own part.

/** The folders that the workflow adds to the caller's checkout. */
const OWN_FOLDERS = ['.deltaship', 'image-archives'];

/** Gives the folder that holds a build's files, which the workflow hands from job to job. */
export function findHandOverFolder(env: Environment): string {
  return join(env.RUNNER_TEMP ?? '.', 'deltaship-artifacts');
}

/** Works out the run of ship that a call stands for, on each of its platforms. */
export async function resolveShipJobs(call: WorkflowCall, context: Context): Promise<[ActionJob, ...ActionJob[]]> {
  const [first, ...others] = await Promise.all(call.targets.map((texts) => resolveActionJob(texts, context, call.id)));
  return [first as ActionJob, ...others];
}

/** Lists the jobs that have work to do after `prepare`. */
export function listJobsToRun({ options, reasonToSkip }: ActionJob): WorkflowJobName[] {
  if (reasonToSkip) return [];
  const { githubRelease, release, deploy, dryRun } = options as Partial<ShipOptions>;
  const publishes = githubRelease && release && !dryRun;
  const deploys = hasTarget(options) && deploy !== false && !dryRun;
  return ['build', ...(publishes ? (['publish'] as const) : []), ...(deploys ? (['deploy'] as const) : [])];
}

/** Fails if a later job could not do its part, so that nothing is built or uploaded first. */
export function checkCall(jobs: [ActionJob, ...ActionJob[]]): void {
  const [{ options, context }] = jobs;
  const { tag, release, artifactFilename } = options as Partial<ShipOptions>;
  const toRun = listJobsToRun(jobs[0]);
  if (tag && !release) {
    const message = `The input tag is ${JSON.stringify(tag)}, but this call builds no release.`;
    throw new DeltashipError('USAGE', message, 'Give a release tag of this application, or set tag-prefix.');
  }
  if (artifactFilename && basename(artifactFilename) !== artifactFilename)
    throw new DeltashipError('USAGE', 'In the workflow, artifact-filename cannot name a folder.', 'Use output-dir.');
  const fileNames = new Set(jobs.map((job) => artifactFilename ?? job.options.platform));
  if (toRun.includes('publish') && fileNames.size < jobs.length) {
    const hint = 'Give each platform one target with all its device types, and leave out artifact-filename.';
    throw new DeltashipError('USAGE', 'Two targets would publish files of the same name.', hint);
  }
  if (!toRun.includes('deploy')) return;
  parseRolloutPolicy(options, parseTarget(options));
  checkTimeLimit(options, context);
}

/** Gives the build job's part: all that ship does, but for publishing and the rollout. */
export function toBuildJob(ship: ActionJob): ActionJob {
  const { env } = ship.context;
  const { githubRelease, githubRepository, include = [], exclude = [] } = ship.options as Partial<ShipOptions>;
  const isIncluded = (folder: string): boolean => include.some((path) => !relative(folder, path).startsWith('..'));
  const isForTarget = hasTarget(ship.options);
  const options = {
    // How to roll out is the deploy job's matter, and means nothing in a call that has a group only for tags.
    ...(ship.options.deploy === false && isForTarget ? ship.options : omitPolicy(ship.options)),
    // A later job cannot build, and by then a device may have moved on, or may refuse its delta.
    ...(isForTarget && { full: true, deploy: false }),
    githubRelease: false,
    githubRepository: githubRepository ?? (githubRelease ? env.GITHUB_REPOSITORY : undefined),
    exclude: [...exclude, ...OWN_FOLDERS.filter((folder) => !isIncluded(folder))],
    outputDir: findHandOverFolder(env),
  };
  return { ...ship, options };
}

/** Gives the publish job's part: one GitHub Release for all platforms. */
export function toPublishJob(ship: ActionJob): ActionJob {
  return toCommand('publish', ship, { files: [findHandOverFolder(ship.context.env)] });
}

/** Gives the deploy job's part: one rollout for all platforms. */
export function toDeployJob(ship: ActionJob, releaseName: string | undefined): ActionJob {
  if (!releaseName) {
    const hint = 'GitHub withholds an output that holds a secret. Check that no secret is part of the name.';
    throw new DeltashipError('USAGE', 'The build job gave no release name.', hint);
  }
  return toCommand('deploy', ship, { releaseName, downgrade: false });
}

function toCommand(name: string, ship: ActionJob, added: Options): ActionJob {
  const command = chooseCommand({ command: name });
  const keys = [...Object.keys(listInputs(command)), 'menderPat', 'githubToken'];
  const kept = Object.entries(ship.options).filter(([key]) => keys.includes(key));
  return { ...ship, command, options: { ...Object.fromEntries(kept), ...added } };
}
