import { formatBytes } from '../../core/wording.ts';
import type { ShipOptions, ShipResult } from '../../index.ts';
import type { Command } from '../command.ts';
import { configFlag } from '../flags/config.ts';
import { composeFileOperands } from '../flags/operands.ts';
import { shipFlags } from '../flags/ship.ts';
import { presentExplanation } from '../format/explanation.ts';
import { rolloutTable } from '../format/outcome.ts';
import { tables } from '../format/table.ts';

export const shipCommand: Command<ShipOptions, ShipResult> = {
  name: 'ship',
  summary: 'Build the artifacts of a Compose application, and upload and deploy them.',
  example: 'deltaship -m shop -t raspberrypi4 -p linux/arm64 --release -g production app/compose.yaml',
  operands: composeFileOperands,
  flags: { ...shipFlags, config: configFlag },
  takesDefaults: true,
  run: async (options, context) => (await import('../../index.ts')).ship(options, context),
  present(result) {
    const rows = result.artifacts.map(({ kind, bytes, name }) => [kind, formatBytes(bytes), name]);
    const lines = tables([['Kind', 'Size', 'Artifact'], ...rows], rolloutTable(result));
    return result.explanation ? [...lines, '', ...presentExplanation(result.explanation)] : lines;
  },
};
