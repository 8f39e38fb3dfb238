import { formatBytes } from '../../core/wording.ts';
import type { PlanResult, ShipOptions } from '../../index.ts';
import type { Command } from '../command.ts';
import { configFlag } from '../flags/config.ts';
import { rolloutFlags, serverFlags, targetFlags } from '../flags/server.ts';
import { githubFlags } from '../flags/signing.ts';
import { tables } from '../format/table.ts';
import { buildFlags, shipCommand } from './ship.ts';

function planTable({ artifacts }: PlanResult): string[][] {
  const rows = artifacts.map(({ name, bytes, devices }) => [
    name,
    formatBytes(bytes),
    String(devices),
    formatBytes(bytes * devices),
  ]);
  return [['Artifact', 'Size', 'Devices', 'In all'], ...rows];
}

function describeSaving({ fleetBytes, savedBytes }: PlanResult): string {
  return `The fleet downloads ${formatBytes(fleetBytes)}, which is ${formatBytes(savedBytes)} less than with full artifacts.`;
}

export const planCommand: Command<ShipOptions, PlanResult> = {
  name: 'plan',
  summary: 'Show which artifact each device would get, and the bytes that the deltas save. It changes nothing.',
  example: 'deltaship plan -m shop -t raspberrypi4 -p linux/arm64 --release -g production app/compose.yaml',
  operands: shipCommand.operands,
  flags: { ...buildFlags, ...serverFlags, ...targetFlags, ...rolloutFlags, ...githubFlags, config: configFlag },
  takesDefaults: true,
  run: async (options, context) => (await import('../../index.ts')).plan(options, context),
  present: (result) => [...tables(planTable(result)), ...(result.fleet ? ['', describeSaving(result)] : [])],
};
