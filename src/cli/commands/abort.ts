import { sum } from '../../core/sum.ts';
import { plural } from '../../core/wording.ts';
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
  format(outcome) {
    const installed = sum(outcome.deployments.map(({ counts }) => counts.success));
    const wayBack = `It stays installed on ${plural(installed, 'device')}. "deltaship rollback" undoes that.`;
    return [...formatOutcome(outcome), ...(installed > 0 ? ['', wayBack] : [])];
  },
};
