import type { Command, Flag } from '../cli/command.ts';
import { COMMANDS } from '../cli/commands.ts';

// What the action takes and gives beside the flags of its command. `action.yml` is generated from both.

const COMMAND_NAMES = ['ship', 'plan', 'upload', 'deploy', 'rollback', 'tag', 'verify', 'publish', 'fetch'];

/** The commands that the action can run. */
export const ACTION_COMMANDS: Command[] = COMMANDS.filter(({ name }) => COMMAND_NAMES.includes(name));

/** The inputs that the action has beside the flags of its commands. */
export const ACTION_INPUTS = {
  command: { long: 'command', kind: 'text', choices: COMMAND_NAMES, description: 'What to do. Default: ship.' },
  menderPat: {
    long: 'mender-pat',
    kind: 'text',
    description: 'A personal access token of the Mender server. With none, ship only builds.',
  },
  signingKey: {
    long: 'signing-key',
    kind: 'text',
    description: "A private key in PEM form, to sign for the devices' own check.",
  },
  githubToken: {
    long: 'github-token',
    kind: 'text',
    description: "For GitHub Releases and pr-comment. Default: the job's token.",
  },
  prComment: {
    long: 'pr-comment',
    kind: 'switch',
    description: "For ship: keep a comment on the pull request, with the update's size against the last release.",
  },
  actionsCache: {
    long: 'actions-cache',
    kind: 'switch',
    description: 'Keep layers and records in the Actions cache, where there is one. Default: true.',
  },
} satisfies Record<string, Flag>;

/** The outputs of the action, each with its description. */
export const ACTION_OUTPUTS = {
  version: 'The version that was built or tagged.',
  'previous-version': 'The version before it, or nothing.',
  'release-name': "The release's name on the Mender server, for deploy.",
  artifacts: 'The artifacts, as a JSON array. For ship each has kind, name, base, path, bytes and sha256.',
  deployments: 'The deployments, as a JSON array of id, artifact and devices.',
  'rollout-state': 'With one-wave, where the rollout stands: going-on, waiting, done or stopped.',
  tag: 'The tag that was made, published or fetched.',
  matrix: "The plan's matrix.",
  result: 'All that the command gives with --json.',
};
