import { sum } from '../../core/sum.ts';
import type { DeploymentOutcome, DeployResult, Outcome, RolloutResult } from '../../index.ts';
import { formatTables } from './table.ts';

/** Each device is in exactly one column after the first. One that is rare is shown only if it has a device. */
const COLUMNS: { title: string; isRare?: boolean; count(deployment: DeploymentOutcome): number }[] = [
  { title: 'Devices', count: ({ devices }) => devices },
  { title: 'Succeeded', count: ({ counts }) => counts.success },
  { title: 'Failed', count: ({ counts }) => counts.failure + counts.noartifact },
  { title: 'Aborted', count: ({ counts }) => counts.aborted },
  { title: 'Refused delta', isRare: true, count: ({ resent }) => resent },
  { title: 'Decommissioned', isRare: true, count: ({ counts }) => counts.decommissioned },
  { title: 'Rejected', isRare: true, count: ({ counts }) => counts.rejected },
  { title: 'Under way', count: ({ counts, offline }) => counts.unfinished - offline },
  { title: 'Offline', count: ({ offline }) => offline },
];

/** Gives a table of how many devices are in each state, by artifact, with its heading row. */
function tabulateOutcome({ deployments }: Outcome): string[][] {
  const columns = COLUMNS.filter(({ isRare, count }) => !isRare || deployments.some((each) => count(each) > 0));
  const rows = [...new Set(deployments.map(({ artifact }) => artifact))].map((artifact) => {
    const own = deployments.filter((deployment) => deployment.artifact === artifact);
    return [artifact, ...columns.map(({ count }) => String(sum(own.map(count))))];
  });
  return [['Artifact', ...columns.map(({ title }) => title)], ...rows];
}

/** Formats where a rollout stands after `--one-wave`. Any other job has no such line. */
export function formatRolloutState({ state, reason }: RolloutResult): string[] {
  return state ? [`The rollout is ${state.replace('-', ' ')}. ${reason}`] : [];
}

/**
 * Gives the table of a rollout, for a terminal or a job summary: its outcome if it has one, or else its deployments.
 */
export function tabulateRollout({ deployments, outcome }: RolloutResult): string[][] {
  if (outcome) return tabulateOutcome(outcome);
  return [
    ['Deployment', 'Artifact', 'Devices'],
    ...deployments.map(({ id, artifact, devices }) => [id, artifact, String(devices)]),
  ];
}

/** Formats how deployments stand, followed by the end of failed devices' logs. */
export function formatOutcome(outcome: Outcome): string[] {
  const logs = outcome.deployments.flatMap((deployment) => deployment.logs);
  return [
    ...formatTables(tabulateOutcome(outcome)),
    ...logs.flatMap(({ device, lines }) => ['', `Device ${device}:`, ...lines.map((line) => `  ${line}`)]),
  ];
}

/** Formats the result of `deploy` or `rollback`: its rollout or, if nothing was sent, what each artifact is for. */
export function formatDeployed(result: RolloutResult & Pick<DeployResult, 'steps'>): string[] {
  const steps = [['Artifact', 'Devices'], ...result.steps.map(({ artifact, devices }) => [artifact, String(devices)])];
  return [
    ...formatTables(result.deployments.length > 0 ? tabulateRollout(result) : steps),
    ...formatRolloutState(result),
  ];
}
