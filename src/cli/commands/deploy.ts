import type { DeployOptions, DeployResult } from '../../index.ts';
import type { Command } from '../command.ts';
import { rolloutFlags, serverFlags, targetFlags } from '../flags/server.ts';
import { shipFlags } from '../flags/ship.ts';
import { formatDeployed } from '../format/outcome.ts';

/** The command that rolls out a release that the server has. */
export const deployCommand: Command<DeployOptions, DeployResult> = {
  name: 'deploy',
  summary: 'Roll out a release that the server has. It may be older than what the devices run.',
  example: 'deltaship deploy shop-1.0.0 -g production',
  operands: [
    {
      key: 'releaseName',
      name: 'RELEASE',
      input: 'release-name',
      description: "The release's name. Its deltas are used where they fit.",
    },
  ],
  flags: {
    ...serverFlags,
    ...targetFlags,
    ...rolloutFlags,
    downgrade: { long: 'no-downgrade', kind: 'switch', description: 'Leave devices on a newer release alone.' },
    dryRun: shipFlags.dryRun,
  },
  takesDefaults: true,
  run: async (options, context) => (await import('../../index.ts')).deploy(options, context),
  format: formatDeployed,
};
