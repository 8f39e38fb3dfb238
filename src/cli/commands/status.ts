import type { Outcome, StatusOptions } from '../../index.ts';
import type { Command } from '../command.ts';
import { deploymentOperands } from '../flags/operands.ts';
import { rolloutFlags, serverFlags } from '../flags/server.ts';
import { formatOutcome } from '../format/outcome.ts';

/** The command that shows how deployments stand. */
export const statusCommand: Command<StatusOptions, Outcome> = {
  name: 'status',
  summary: "Show how deployments stand, with the end of failed devices' logs.",
  example: 'deltaship status "$DEPLOYMENT"',
  operands: deploymentOperands,
  flags: { ...serverFlags, waitForDeploy: rolloutFlags.waitForDeploy, deployTimeout: rolloutFlags.deployTimeout },
  run: async (options, context) => (await import('../../index.ts')).status(options, context),
  format: formatOutcome,
};
