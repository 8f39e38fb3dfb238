import type { DeploymentsOptions, Outcome } from '../../index.ts';
import type { Command } from '../command.ts';
import { deploymentOperands } from '../flags/operands.ts';
import { serverFlags } from '../flags/server.ts';
import { formatOutcome } from '../format/outcome.ts';

/** The command that aborts deployments. */
export const abortCommand: Command<DeploymentsOptions, Outcome> = {
  name: 'abort',
  summary: 'Stop a release from reaching more devices. Devices that have installed the release keep it.',
  example: 'deltaship abort shop-1.1.0',
  operands: deploymentOperands,
  flags: serverFlags,
  run: async (options, context) => (await import('../../index.ts')).abort(options, context),
  format: formatOutcome,
};
