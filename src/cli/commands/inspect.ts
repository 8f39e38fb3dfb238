import type { Inspection } from '../../index.ts';
import type { Command } from '../command.ts';
import { formatInspection } from '../format/inspection.ts';

/** The command that shows what an artifact holds. */
export const inspectCommand: Command<{ file: string }, Inspection> = {
  name: 'inspect',
  summary: 'Show what an artifact holds. It checks the checksums too.',
  example: 'deltaship inspect shop-1.1.0-linux-arm64.mender',
  operands: [{ key: 'file', name: 'ARTIFACT', description: 'An artifact from any tool.' }],
  flags: {},
  run: async ({ file }, context) => (await import('../../index.ts')).inspect(file, context),
  format: formatInspection,
};
