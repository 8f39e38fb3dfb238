import type { Verification, VerifyOptions } from '../../index.ts';
import type { Command } from '../command.ts';
import { artifactOperands } from '../flags/operands.ts';
import { trustFlags } from '../flags/signing.ts';
import { formatVerifications } from '../format/verification.ts';

/** The command that checks the format, checksums, signatures and provenance of artifacts. */
export const verifyCommand: Command<VerifyOptions, { artifacts: Verification[] }> = {
  name: 'verify',
  summary:
    'Check the signatures and provenance of artifacts. It checks their format and checksums too, and says which checks were made.',
  example: 'deltaship verify --public-key public.pem shop-1.1.0-linux-arm64.mender',
  operands: artifactOperands,
  flags: trustFlags,
  run: async (options, context) => (await import('../../index.ts')).verify(options, context),
  format: formatVerifications,
};
