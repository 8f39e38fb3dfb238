import { cp } from 'node:fs/promises';
import type { Context } from '../../core/context.ts';
import { sha256 } from '../../io/hash.ts';
import { createRunBuildId } from '../defaults.ts';
import type { ActionJob } from '../job.ts';
import type { WorkflowCall } from './call.ts';
import { type STEP_OUTPUTS, WORKFLOW_JOBS } from './interface.ts';
import {
  checkCall,
  findHandOverFolder,
  listJobsToRun,
  resolveShipJobs,
  toBuildJob,
  toDeployJob,
  toPublishJob,
} from './jobs.ts';

/** What a step is to do. */
export interface Step {
  /** Absent where there is nothing to run, as in the workflow's prepare job. */
  job?: ActionJob;
  /** What it tells the workflow's later steps. */
  outputs?: Partial<Record<keyof typeof STEP_OUTPUTS, string>>;
  /** Runs once the job has succeeded. */
  finish?(): Promise<void>;
}

/** Works out what the action is to do in one job of the reusable workflow. */
export async function planWorkflowStep(call: WorkflowCall, context: Context): Promise<Step> {
  const jobs = await resolveShipJobs(call, context);
  const [ship] = jobs;
  const toRun = listJobsToRun(ship);
  const idle = {
    'workflow-idle': WORKFLOW_JOBS.slice(1)
      .filter((job) => !toRun.includes(job))
      .join(' '),
  };
  if (ship.reasonToSkip) return { job: ship, outputs: idle };
  if (call.job !== 'prepare' && !toRun.includes(call.job)) return {};
  switch (call.job) {
    case 'prepare':
      checkCall(jobs);
      return { outputs: { ...idle, 'workflow-call': createRunBuildId(context.env) } };
    case 'build':
      return planBuildStep(call, ship);
    case 'publish':
      return { job: toPublishJob(ship) };
    case 'deploy':
      return { job: toDeployJob(ship, call.releaseName) };
  }
}

function planBuildStep({ id, keepsArtifacts }: WorkflowCall, ship: ActionJob): Step {
  const job = toBuildJob(ship);
  const { dryRun, outputDir, platform, deviceTypes } = ship.options;
  if (dryRun) return { job };
  const target = `${`${platform}`.replace(/\W+/g, '-')}-${sha256(JSON.stringify(deviceTypes)).slice(0, 6)}`;
  const isKept = keepsArtifacts || listJobsToRun(ship).includes('publish');
  return {
    job,
    outputs: isKept ? { 'workflow-artifact': `deltaship-${id}-${target}` } : {},
    async finish() {
      if (outputDir) await cp(findHandOverFolder(ship.context.env), `${outputDir}`, { recursive: true });
    },
  };
}
