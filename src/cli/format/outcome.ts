import type { Outcome, RolloutResult } from '../../index.ts';
import { tables } from './table.ts';

/** A table by artifact, with its heading row, for a terminal or a job summary. */
export function outcomeTable({ deployments }: Outcome): string[][] {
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

export function rolloutTable({ deployments, outcome }: RolloutResult): string[][] {
  if (outcome) return outcomeTable(outcome);
  return [
    ['Deployment', 'Artifact', 'Devices'],
    ...deployments.map(({ id, artifact, devices }) => [id, artifact, String(devices)]),
  ];
}

export function presentOutcome(outcome: Outcome): string[] {
  const logs = outcome.deployments.flatMap((deployment) => deployment.logs);
  return [
    ...tables(outcomeTable(outcome)),
    ...logs.flatMap(({ device, lines }) => ['', `Device ${device}:`, ...lines.map((line) => `  ${line}`)]),
  ];
}
