import type { GitHubOptions } from '../../index.ts';
import type { FlagsFor } from '../command.ts';

export const githubFlags: FlagsFor<GitHubOptions, 'githubToken'> = {
  githubRepository: {
    long: 'repository',
    kind: 'text',
    value: 'OWNER/REPO',
    description: 'The GitHub repository. Default: GITHUB_REPOSITORY.',
  },
  githubApiUrl: {
    long: 'github-api-url',
    kind: 'text',
    value: 'URL',
    description: "For GitHub Enterprise Server. Default: GITHUB_API_URL, or else GitHub's own.",
  },
};
