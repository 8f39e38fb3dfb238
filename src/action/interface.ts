import type { Command, Flag } from '../cli/command.ts';
import { COMMANDS } from '../cli/commands.ts';
import { COMMON_FLAGS } from '../cli/flags/common.ts';
import { listInputs } from '../cli/inputs.ts';

// What the action takes and gives beside the flags of its command. `action.yml` is generated from both.

const COMMAND_NAMES = ['ship', 'plan', 'upload', 'deploy', 'rollback', 'tag', 'verify', 'publish', 'fetch'];

/** The commands that the action can run. */
export const ACTION_COMMANDS: Command[] = COMMANDS.filter(({ name }) => COMMAND_NAMES.includes(name));

/** An input that is no flag of a command. */
interface OwnInput extends Flag {
  /** The commands that take it. Default: all. */
  commands?: string[];
}

/** The inputs that the action has beside the flags of its commands. */
export const ACTION_INPUTS = {
  command: { long: 'command', kind: 'text', choices: COMMAND_NAMES, description: 'What to do. Default: ship.' },
  menderPat: {
    long: 'mender-pat',
    kind: 'text',
    commands: ['ship', 'plan', 'upload', 'deploy', 'rollback'],
    description: 'A personal access token of the Mender server. With none, ship only builds.',
  },
  signingKey: {
    long: 'signing-key',
    kind: 'text',
    commands: ['ship', 'plan', 'rollback'],
    description: "A private key in PEM form, to sign for the devices' own check.",
  },
  githubToken: {
    long: 'github-token',
    kind: 'text',
    description: "For all calls to GitHub. Default: the job's token.",
  },
  ghcrLogin: {
    long: 'ghcr-login',
    kind: 'switch',
    commands: ['ship', 'plan'],
    description: "Log in to GitHub's container registry with github-token. Default: only in the reusable workflow.",
  },
  actionsCache: {
    long: 'actions-cache',
    kind: 'switch',
    commands: ['ship'],
    description: 'Keep layers and records in the Actions cache, where there is one. Default: true.',
  },
  logLevel: COMMON_FLAGS.logLevel,
  verbose: { ...COMMON_FLAGS.verbose, description: 'Log details too.' },
} satisfies Record<string, OwnInput>;

/** The parsed values of `ACTION_INPUTS`. */
export type OwnInputs = {
  [Key in keyof typeof ACTION_INPUTS]?: (typeof ACTION_INPUTS)[Key]['kind'] extends 'switch' ? boolean : string;
};

/** Lists all the inputs that the action takes with a command. */
export function listTakenInputs(command: Command): Flag[] {
  const own = Object.values<OwnInput>(ACTION_INPUTS).filter(({ commands }) => commands?.includes(command.name) ?? true);
  return [...own, ...Object.values(listInputs(command))];
}

/** The outputs of the action, each with its description. */
export const ACTION_OUTPUTS = {
  version: 'The version that was built or tagged.',
  'previous-version': 'The version before it, or nothing.',
  'release-name': "The release's name on the Mender server, for deploy.",
  uploaded: 'After ship, true if the Mender server has the release, and false if not.',
  skipped: 'True if nothing was done, because the pushed tag is not a release of this application.',
  artifacts: 'The artifacts, as a JSON array. For ship each has kind, name, base, path, bytes and sha256.',
  deployments: 'The deployments, as a JSON array of id, artifact and devices.',
  'rollout-state': 'With one-wave, where the rollout stands: going-on, waiting, done or stopped.',
  tag: 'The tag that was made, published or fetched.',
  matrix: "The plan's matrix.",
  result: 'All that the command gives with --json.',
};
