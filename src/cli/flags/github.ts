import type { GitHubOptions } from '../../index.ts';
import type { OptionFlags } from '../command.ts';

/** The flags that name a GitHub repository and its API. */
export const githubFlags: OptionFlags<GitHubOptions, 'githubToken'> = {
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
