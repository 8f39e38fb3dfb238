import type { Outcome, RolloutResult } from '../../index.ts';
import { formatTables } from './table.ts';

/** Gives a table of how many devices are in each state, by artifact, with its heading row. */
function tabulateOutcome({ deployments }: Outcome): string[][] {
  const rows = new Map<string, number[]>();
  for (const { artifact, devices, counts, resent, offline } of deployments) {
    const failed = devices - counts.success - counts.unfinished - resent;
    const numbers = [devices, counts.success, failed, resent, counts.unfinished - offline, offline];
    rows.set(
      artifact,
      numbers.map((count, index) => count + (rows.get(artifact)?.[index] ?? 0)),
    );
  }
  const head = ['Artifact', 'Devices', 'Succeeded', 'Failed', 'Sent full', 'Under way', 'Offline'];
  return [head, ...[...rows].map(([artifact, numbers]) => [artifact, ...numbers.map(String)])];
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
