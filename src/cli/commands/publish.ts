import type { GitHubReleaseResult, PublishToGitHubOptions } from '../../index.ts';
import type { Command } from '../command.ts';
import { githubFlags } from '../flags/github.ts';
import { artifactOperands } from '../flags/operands.ts';
import { shipFlags } from '../flags/ship.ts';

/** The command that publishes artifacts as a GitHub Release. */
export const publishCommand: Command<PublishToGitHubOptions, GitHubReleaseResult> = {
  name: 'publish',
  summary: 'Publish artifacts as one GitHub Release. Run it in the checkout, with the artifacts of all platforms.',
  example: 'deltaship publish --repository "$REPOSITORY" shop-1.1.0-linux-arm64.mender',
  operands: artifactOperands,
  flags: { ...githubFlags, tag: shipFlags.tag, tagPrefix: shipFlags.tagPrefix },
  run: async (options, context) => (await import('../../index.ts')).publish(options, context),
  format: ({ url }) => [url],
};
