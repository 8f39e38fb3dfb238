import { formatBytes } from '../../core/wording.ts';
import type { PlanResult } from '../../index.ts';
import { formatTables } from './table.ts';

/** Formats the artifacts of a plan and, if it has a target, the bytes that the deltas save. */
export function formatPlan({ artifacts, fleet, fleetBytes, savedBytes }: PlanResult): string[] {
  const rows = artifacts.map(({ name, bytes, devices }) => [
    name,
    formatBytes(bytes),
    String(devices),
    formatBytes(bytes * devices),
  ]);
  const saving = `The fleet downloads ${formatBytes(fleetBytes)}, which is ${formatBytes(savedBytes)} less than with full artifacts.`;
  return [...formatTables([['Artifact', 'Size', 'Devices', 'In all'], ...rows]), ...(fleet ? ['', saving] : [])];
}
