import type { UploadedArtifact, UploadFilesOptions } from '../../index.ts';
import type { Command } from '../command.ts';
import { artifactOperands } from '../flags/operands.ts';
import { publishFlags, serverFlags } from '../flags/server.ts';
import { formatTables } from '../format/table.ts';

/** The command that uploads artifacts to the Mender server. */
export const uploadCommand: Command<UploadFilesOptions, { artifacts: UploadedArtifact[] }> = {
  name: 'upload',
  summary: 'Upload artifacts to the Mender server. It skips those that the server has.',
  example: 'deltaship upload shop-1.1.0-linux-arm64.mender',
  operands: artifactOperands,
  flags: {
    ...serverFlags,
    ...publishFlags,
    description: { long: 'description', kind: 'text', value: 'TEXT', description: 'A description for each artifact.' },
  },
  run: async (options, context) => (await import('../../index.ts')).upload(options, context),
  format: ({ artifacts }) =>
    formatTables([
      ['Id', 'Artifact', 'Uploaded'],
      ...artifacts.map(({ id, name, uploaded }) => [id, name, uploaded ? 'now' : 'before']),
    ]),
};
