import type { RollbackOptions, RollbackResult } from '../../index.ts';
import type { Command, OptionFlags } from '../command.ts';
import { rolloutFlags, serverFlags, targetFlags } from '../flags/server.ts';
import { shipFlags } from '../flags/ship.ts';
import { formatDeployed } from '../format/outcome.ts';

const flags: OptionFlags<RollbackOptions, 'menderPat'> = {
  to: {
    long: 'to',
    kind: 'text',
    value: 'VERSION',
    description:
      'Send every device of the target to this version. Default: each that took the release goes to its own last.',
  },
  manifestName: {
    ...shipFlags.manifestName,
    description: 'The application to roll back. Default: the one that was deployed last.',
  },
  ...serverFlags,
  ...targetFlags,
  ...rolloutFlags,
  key: shipFlags.key,
  compression: shipFlags.compression,
  codec: shipFlags.codec,
  legacyDocker: shipFlags.legacyDocker,
  maxBases: shipFlags.maxBases,
  cacheDir: shipFlags.cacheDir,
  dryRun: shipFlags.dryRun,
};

/** The command that undoes the last release that was sent to some devices. */
export const rollbackCommand: Command<RollbackOptions, RollbackResult> = {
  name: 'rollback',
  summary: 'Undo the last release. It aborts what is open of it, and returns the devices that took it.',
  example: 'deltaship rollback -g production',
  operands: [],
  flags,
  takesDefaults: true,
  run: async (options, context) => (await import('../../index.ts')).rollback(options, context),
  format: formatDeployed,
};
