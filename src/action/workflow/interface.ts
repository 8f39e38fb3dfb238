import { listInputNames } from '../../cli/inputs.ts';
import { ACTION_COMMANDS, listTakenInputs } from '../interface.ts';

// What the reusable workflow takes beside the settings of ship, and how its steps speak to the action.

/** The jobs of the reusable workflow, in order. */
export const WORKFLOW_JOBS = ['prepare', 'build', 'publish', 'deploy'] as const;

/** The name of a job of the reusable workflow. */
export type WorkflowJobName = (typeof WORKFLOW_JOBS)[number];

/** The inputs of the action that only the reusable workflow gives, each with its description. */
export const STEP_INPUTS = {
  'workflow-job': 'Only for the reusable workflow: which of its jobs this is.',
  'workflow-inputs': 'Only for the reusable workflow: its inputs, as JSON.',
  'workflow-target': "Only for the reusable workflow: a build's item of targets, as JSON.",
  'workflow-call': "Only for the reusable workflow: the prepare job's workflow-call.",
};

/** The outputs of the action that only the reusable workflow reads, each with its description. */
export const STEP_OUTPUTS = {
  'workflow-call': 'Only for the reusable workflow: a UUID that keeps this call apart from others.',
  'workflow-idle': 'Only for the reusable workflow: the jobs that have nothing to do.',
  'workflow-artifact': "Only for the reusable workflow: the name to keep a build's files under, if any.",
};

/** An input as a workflow declares it. */
export interface WorkflowInput {
  description: string;
  type: 'string' | 'boolean';
  default?: boolean;
}

/** The inputs that the workflow has beside the action's. */
export const WORKFLOW_INPUTS: Record<string, WorkflowInput> = {
  targets: {
    type: 'string',
    description:
      'Several platforms, as a JSON array of objects with "platform" and "device-type". One may have its own "service-files" and "service-images". Every value is a string.',
  },
  'image-archives': {
    type: 'string',
    description:
      'The name or pattern of workflow artifacts from an earlier job, which are unpacked into image-archives/.',
  },
  environment: { type: 'string', description: 'A GitHub environment that guards the deployment.' },
  'runs-on': {
    type: 'string',
    description: "The runner's label, or JSON for several labels or a group. Default: ubuntu-latest.",
  },
  lfs: { type: 'boolean', default: false, description: 'Check out the files that Git LFS keeps.' },
  submodules: { type: 'string', description: 'Check out submodules: true or recursive.' },
  'workflow-artifacts': {
    type: 'boolean',
    default: true,
    description:
      'Keep the artifacts and their bundles with the run for a week, where all who can read it can download them.',
  },
  'helper-image': {
    type: 'string',
    description: "Ignored. It is here for callers of the lifecycle helper's workflow.",
  },
};

/**
 * The settings that the workflow declares as booleans. All others are strings, as only a string can tell false from not
 * given, and so overrule deltaship.yaml.
 */
export const BOOLEAN_SETTINGS: string[] = ['github-release', 'wait-for-deploy'];

/** The inputs of the action that the workflow does not have, as it takes them as secrets or sets them itself. */
const WITHHELD_INPUTS = ['command', 'mender-pat', 'signing-key', 'github-token'];

/** The inputs of ship that the workflow has too. */
export const WORKFLOW_SETTINGS: string[] = ACTION_COMMANDS.filter(({ name }) => name === 'ship')
  .flatMap(listTakenInputs)
  .flatMap(listInputNames)
  .filter((name) => !WITHHELD_INPUTS.includes(name));
