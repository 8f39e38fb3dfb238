import type { PlanResult, ShipOptions } from '../../index.ts';
import type { Command, Flag } from '../command.ts';
import { buildFlags } from '../flags/build.ts';
import { githubFlags } from '../flags/github.ts';
import { composeFileOperands } from '../flags/operands.ts';
import { rolloutFlags, serverFlags, targetFlags } from '../flags/server.ts';
import { shipFlags } from '../flags/ship.ts';
import { formatPlan } from '../format/plan.ts';

const githubRelease: Flag = {
  ...shipFlags.githubRelease,
  description: 'Take bases from GitHub Releases, as ship does.',
};

/** The command that shows which artifact each device would get. */
export const planCommand: Command<ShipOptions, PlanResult> = {
  name: 'plan',
  summary: 'Show what each device would download. It changes nothing.',
  example: 'deltaship plan -m shop -t raspberrypi4 -p linux/arm64 --release -g production app/compose.yaml',
  operands: composeFileOperands,
  flags: { ...buildFlags, ...serverFlags, ...targetFlags, ...rolloutFlags, ...githubFlags, githubRelease },
  takesDefaults: true,
  run: async (options, context) => (await import('../../index.ts')).plan(options, context),
  format: formatPlan,
};
