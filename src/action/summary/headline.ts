import { sum } from '../../core/sum.ts';
import { plural } from '../../core/wording.ts';
import type { ShipResult } from '../../index.ts';
import type { DeployingJob } from './job.ts';

type Verdict = [mark: string, phrase: string];

/** Says in one line how a job ended. */
export function formatHeadline(job: DeployingJob): string {
  const [mark, phrase] = job.error ? ['❌', describeFailure(job)] : describeSuccess(job);
  return `${mark} ${phrase}: ${describeSubject(job)}`;
}

function describeSubject({ command, result }: DeployingJob): string {
  if (command === 'ship') return `${result.name} ${result.version} for ${result.platform}`;
  return command === 'deploy' ? result.release : `rollback of ${result.release}`;
}

function describeFailure({ error, result }: DeployingJob): string {
  const { failed = 0, pending = 0, underWay = 0 } = result.tally?.devices ?? {};
  if (error?.code === 'SIZE_EXCEEDED') return 'Too large';
  if (error?.code === 'DEPLOYMENT_TIMEOUT') return `Timed out on ${plural(pending + underWay, 'device')}`;
  if (error?.code === 'ROLLOUT_SUPERSEDED') return 'Stopped by another release';
  if (error?.code === 'INTERRUPTED') return 'Interrupted';
  return failed > 0 ? `Failed on ${plural(failed, 'device')}` : 'Failed';
}

function describeSuccess(job: DeployingJob): Verdict {
  const { deployments, outcome, state, tally } = job.result;
  const { succeeded = 0, pending = 0, underWay = 0, notSent = 0 } = tally?.devices ?? {};
  if (job.options.dryRun) return ['🔍', 'Dry run, nothing changed'];
  if (state === 'going-on' || state === 'waiting') {
    const progress = `${succeeded} of ${plural(succeeded + pending + underWay + notSent, 'device')} done`;
    return ['⏳', `${state === 'waiting' ? 'Waiting' : 'Rolling out'}, ${progress}`];
  }
  if (deployments.length === 0) return ['✅', describeIdle(job)];
  if (outcome) return ['✅', `Installed on ${plural(succeeded, 'device')}`];
  return ['⏳', `Sent to ${plural(succeeded + pending + underWay, 'device')}, not waited for`];
}

/** Describes a job that succeeded with no deployment. */
function describeIdle({ command, result }: DeployingJob): string {
  if (command === 'rollback') {
    const { length } = result.aborted;
    return length > 0 ? `Aborted ${plural(length, 'deployment')}, no device had to go back` : 'Nothing to do';
  }
  if (command === 'deploy') return 'Nothing to do';
  const isNeeded = !result.fleet || sum(result.fleet.behind.map(({ devices }) => devices)) > 0;
  return isNeeded ? describeBuild(result) : 'Nothing to deploy';
}

function describeBuild({ uploaded, githubRelease }: ShipResult): string {
  if (uploaded) return `Uploaded${githubRelease ? ' and published' : ''}, not deployed`;
  return `Built${githubRelease ? ' and published' : ''}, not uploaded`;
}
