import type { ArtifactFile, SignOptions } from '../../index.ts';
import type { Command } from '../command.ts';
import { artifactOperands } from '../flags/operands.ts';
import { signingFlags } from '../flags/signing.ts';

/** The command that signs artifacts. */
export const signCommand: Command<SignOptions, { artifacts: ArtifactFile[] }> = {
  name: 'sign',
  summary: 'Sign artifacts in place for devices, or beside them with Sigstore.',
  example: 'deltaship sign --key private.pem shop-1.1.0-linux-arm64.mender',
  operands: artifactOperands,
  flags: {
    ...signingFlags,
    force: { long: 'force', kind: 'switch', description: 'Replace a device signature that is there.' },
  },
  run: async (options, context) => (await import('../../index.ts')).sign(options, context),
  format: ({ artifacts }) => artifacts.map(({ path }) => `Signed ${path}.`),
};
