import type { FetchOptions, FetchResult } from '../../index.ts';
import type { Command } from '../command.ts';
import { githubFlags } from '../flags/github.ts';
import { shipFlags } from '../flags/ship.ts';
import { trustFlags } from '../flags/signing.ts';
import { formatVerifications } from '../format/verification.ts';

/** The command that downloads and verifies the artifacts of a GitHub Release. */
export const fetchCommand: Command<FetchOptions, FetchResult> = {
  name: 'fetch',
  summary: "Download a GitHub Release's artifacts. They appear only once they are verified.",
  example: 'deltaship fetch --repository "$REPOSITORY" --public-key public.pem --output-dir downloads',
  operands: [{ key: 'tag', name: 'TAG', input: 'tag', description: 'Default: the latest release.', optional: true }],
  flags: {
    ...githubFlags,
    ...trustFlags,
    tagPrefix: { ...shipFlags.tagPrefix, description: 'What the tag has before its version, where that is not plain.' },
    platform: { ...shipFlags.platform, required: false, description: 'Fetch only the artifacts for this platform.' },
    outputDir: shipFlags.outputDir,
  },
  run: async (options, context) => (await import('../../index.ts')).fetchRelease(options, context),
  format: formatVerifications,
};
