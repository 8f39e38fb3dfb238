import { formatBytes } from '../../core/wording.ts';
import type { ShipOptions, ShipResult } from '../../index.ts';
import { describeEdit, isEditLoop } from '../../ship/edit-loop.ts';
import type { Command } from '../command.ts';
import { composeFileOperands } from '../flags/operands.ts';
import { shipFlags } from '../flags/ship.ts';
import { formatExplanation } from '../format/explanation.ts';
import { formatRolloutState, tabulateRollout } from '../format/outcome.ts';
import { formatTables } from '../format/table.ts';

/** The main command, which builds, uploads and deploys an application. */
export const shipCommand: Command<ShipOptions, ShipResult> = {
  name: 'ship',
  summary: 'Build an update, upload it and deploy it. The word ship may be left out.',
  example: 'deltaship -m shop -t raspberrypi4 -p linux/arm64 --release -g production app/compose.yaml',
  operands: composeFileOperands,
  flags: shipFlags,
  takesDefaults: true,
  run: async (options, context) => (await import('../../index.ts')).ship(options, context),
  format(result, options) {
    // Each round has been reported as it ended.
    if (options.watch) return [];
    if (isEditLoop(options)) return describeEdit(result);
    const rows = result.artifacts.map(({ kind, bytes, name }) => [kind, formatBytes(bytes), name]);
    const lines = [
      ...formatTables([['Kind', 'Size', 'Artifact'], ...rows], tabulateRollout(result)),
      ...formatRolloutState(result),
    ];
    return result.explanation ? [...lines, '', ...formatExplanation(result.explanation)] : lines;
  },
};
