import type { OpenStatusOptions, Outcome } from '../../index.ts';
import type { Command } from '../command.ts';
import { deploymentOperands } from '../flags/operands.ts';
import { rolloutFlags, serverFlags } from '../flags/server.ts';
import { formatOutcome, tabulateRollout } from '../format/outcome.ts';
import { formatTables } from '../format/table.ts';

const OFFLINE_NOTE = 'A device counts as offline until it has asked the server for the update.';

/** The command that shows how deployments stand. */
export const statusCommand: Command<OpenStatusOptions, Outcome> = {
  name: 'status',
  summary:
    "Show how deployments stand. With no name it shows all that are open. It adds the end of failed devices' logs.",
  example: 'deltaship status shop-1.1.0',
  operands: deploymentOperands.map((operand) => ({ ...operand, optional: true })),
  flags: { ...serverFlags, waitForDeploy: rolloutFlags.waitForDeploy, deployTimeout: rolloutFlags.deployTimeout },
  run: async (options, context) => (await import('../../index.ts')).status(options, context),
  format(outcome, { ids = [] }) {
    const { deployments } = outcome;
    if (deployments.length === 0)
      return ['No deployment is open. "deltaship deployments" lists those that have finished.'];
    const open = ids.length > 0 ? [] : [...formatTables(tabulateRollout({ deployments })), ''];
    const note = deployments.some(({ offline }) => offline > 0) ? ['', OFFLINE_NOTE] : [];
    return [...open, ...formatOutcome(outcome), ...note];
  },
};
