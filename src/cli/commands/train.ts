import type {
  TrainBuildOptions,
  TrainBuildResult,
  TrainDatedOptions,
  TrainFollowOptions,
  TrainImagesOptions,
  TrainImagesResult,
  TrainOptions,
  TrainPurgeOptions,
  TrainStartOptions,
  TrainStatus,
  TrainStepResult,
} from '../../index.ts';
import type { Command, Flag, OptionFlags } from '../command.ts';
import { configFlag } from '../flags/config.ts';
import { shipFlags } from '../flags/ship.ts';
import { formatTable } from '../format/table.ts';
import { formatTrainChanges, formatTrainStatus } from '../format/train.ts';

const flags: OptionFlags<TrainOptions, 'folder'> = {
  config: configFlag,
  state: {
    long: 'state',
    kind: 'text',
    value: 'FILE',
    description: "The train's state. Default: deltaship-train.json in the git folder of the integration repository.",
  },
  dryRun: shipFlags.dryRun,
};

const caCert: Flag = {
  long: 'ca-cert',
  kind: 'text',
  value: 'FILE',
  description: 'Also trust this certificate authority.',
};

async function importTrain(): Promise<typeof import('../../index.ts').train> {
  return (await import('../../index.ts')).train;
}

/** Gives the parts of a step's command that are the same for most steps. */
function describeStep(name: string, summary: string): Omit<Command, 'run' | 'format'> {
  return { name: `train ${name}`, summary, example: `deltaship train ${name}`, operands: [], flags };
}

/** Creates the command of a step that gives the train's status. */
function createStatusCommand(
  name: 'status' | 'refresh' | 'promote' | 'abandon',
  summary: string,
): Command<TrainOptions, TrainStatus> {
  return {
    ...describeStep(name, summary),
    run: async (options, context) => (await importTrain())[name](options, context),
    format: formatTrainStatus,
  };
}

/** Creates the command of a step that gives the refs that it pushed. */
function createPushCommand(
  name: 'branch' | 'record' | 'tag' | 'finish' | 'merge',
  summary: string,
): Command<TrainOptions, TrainStepResult> {
  return {
    ...describeStep(name, summary),
    run: async (options, context) => (await importTrain())[name](options, context),
    format: formatTrainChanges,
  };
}

const start: Command<TrainStartOptions, TrainStatus> = {
  name: 'train start',
  summary: 'Begin a release of several repositories, and choose the version of each.',
  example: 'deltaship train start 1.2.0-beta.1 --set api=3.0.0-beta.1',
  operands: [{ key: 'version', name: 'VERSION', description: "The product's version." }],
  flags: {
    set: {
      long: 'set',
      kind: 'list',
      value: 'COMPONENT=VERSION',
      description: "A component's version. Default: its last release if its branch has nothing newer, else the next.",
    },
    force: { long: 'force', kind: 'switch', description: 'Replace a train that is not finished.' },
    ...flags,
  } satisfies OptionFlags<TrainStartOptions, 'folder' | 'version'>,
  run: async (options, context) => (await importTrain()).start(options, context),
  format: formatTrainStatus,
};

const follow: Command<TrainFollowOptions, TrainStatus> = {
  name: 'train follow',
  summary: 'Choose the branches that build tags are made from.',
  example: 'deltaship train follow api --branch hotfix --local',
  operands: [{ key: 'components', name: 'COMPONENT', description: 'Default: all.', optional: true, many: true }],
  flags: {
    branch: { long: 'branch', kind: 'text', value: 'NAME', description: 'Default: the one that each follows now.' },
    local: { long: 'local', kind: 'switch', description: "Follow the clone's branch. Default: the remote's." },
    ...flags,
  } satisfies OptionFlags<TrainFollowOptions, 'folder' | 'components'>,
  run: async (options, context) => (await importTrain()).follow(options, context),
  format: formatTrainStatus,
};

const build: Command<TrainBuildOptions, TrainBuildResult> = {
  name: 'train build',
  summary: 'Start the GitHub workflow or GitLab pipeline that builds a version, and print its link.',
  example: 'deltaship train build --parameter publish=true',
  operands: [
    {
      key: 'version',
      name: 'VERSION',
      description: "A tag or branch of the integration repository. Default: the train's last tag.",
      optional: true,
    },
  ],
  flags: {
    parameters: {
      long: 'parameter',
      kind: 'list',
      value: 'NAME=VALUE',
      description: 'Passed to this build, and saved for later ones.',
    },
    caCert,
    ...flags,
  } satisfies OptionFlags<TrainBuildOptions, 'folder' | 'version'>,
  run: async (options, context) => (await importTrain()).build(options, context),
  format: ({ url, version, ref, parameters }) =>
    url ? [url] : [`Would build ${version} on ${ref}.`, ...formatTable(Object.entries(parameters))],
};

const purge: Command<TrainPurgeOptions, TrainStepResult> = {
  ...describeStep('purge', "Delete this train's build tags from the remotes and the clones."),
  flags: {
    force: { long: 'force', kind: 'switch', description: 'Purge although the train is not finished.' },
    ...flags,
  } satisfies OptionFlags<TrainPurgeOptions, 'folder'>,
  run: async (options, context) => (await importTrain()).purge(options, context),
  format: formatTrainChanges,
};

const images: Command<TrainImagesOptions, TrainImagesResult> = {
  ...describeStep('images', 'Point the X.Y and latest tags of the images at the finished release.'),
  flags: {
    only: {
      long: 'only',
      kind: 'text',
      value: 'TAG',
      choices: ['series', 'latest'],
      description: 'Move just one of the two.',
    },
    allowBackwards: { long: 'allow-backwards', kind: 'switch', description: 'Move a tag even from a newer version.' },
    caCert,
    ...flags,
  } satisfies OptionFlags<TrainImagesOptions, 'folder'>,
  run: async (options, context) => (await importTrain()).images(options, context),
  format: ({ tags, dryRun }) =>
    formatTable(
      tags.map(({ image, tag, version, previous, outcome }) => [
        `${image}:${tag}`,
        {
          moved: `${dryRun ? 'would move' : 'moved'}${previous ? ` from ${previous}` : ''} to ${version}`,
          current: `is at ${version}`,
          kept: `stays at ${previous ?? 'an unknown version'}; --allow-backwards moves it to ${version}`,
        }[outcome],
      ]),
    ),
};

const dated: Command<TrainDatedOptions, TrainStepResult> = {
  ...describeStep('dated', 'Tag the staging branches with the date or a name. It needs no train.'),
  operands: [{ key: 'name', name: 'NAME', description: 'Default: saas-vYYYY.MM.DD, in UTC.', optional: true }],
  run: async (options, context) => (await importTrain()).dated(options, context),
  format: formatTrainChanges,
};

/** The `train` commands, which release several repositories together. */
export const trainCommands: Command[] = [
  start,
  createStatusCommand('status', 'Show the versions, the followed branches and the last build.'),
  createStatusCommand('refresh', 'Fetch the branches and tags of every component.'),
  follow,
  createPushCommand('branch', 'Create the X.Y.x branches that are missing, and follow them.'),
  createPushCommand('record', 'Commit the names of the followed branches to the files of the integration repository.'),
  createPushCommand('tag', 'Push X.Y.Z-buildN tags, and a commit of the integration repository that pins them.'),
  build,
  createStatusCommand('promote', 'Move the train from a pre-release, such as a beta, to the final version.'),
  createPushCommand('finish', "Push the final tags, on the last build's commits."),
  purge,
  createPushCommand(
    'merge',
    'Merge the final tag into the branch of the integration repository, with none of its changes.',
  ),
  images,
  dated,
  createStatusCommand('abandon', 'Give up a step that was stopped and cannot be completed. What it pushed stays.'),
];
