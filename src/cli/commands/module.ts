import type { DeviceModule, DeviceModuleOptions } from '../../index.ts';
import type { Command, OptionFlags } from '../command.ts';
import { rolloutFlags, serverFlags, targetFlags } from '../flags/server.ts';
import { shipFlags } from '../flags/ship.ts';
import { formatArtifactFile } from '../format/artifact-file.ts';
import { formatDeployed } from '../format/outcome.ts';

const flags: OptionFlags<DeviceModuleOptions, 'menderPat'> = {
  deploy: {
    long: 'deploy',
    kind: 'switch',
    description: "Install it on the target's devices that lack it or have an older one.",
  },
  artifact: {
    long: 'artifact',
    short: 'a',
    kind: 'text',
    value: 'FILE',
    description: 'Write an artifact that installs it through the single-file module.',
  },
  deviceTypes: { ...shipFlags.deviceTypes, required: false },
  key: shipFlags.key,
  ...serverFlags,
  ...targetFlags,
  ...rolloutFlags,
  dryRun: shipFlags.dryRun,
};

/** The command that prints our update module, or installs it on devices. */
export const moduleCommand: Command<DeviceModuleOptions, DeviceModule> = {
  name: 'module',
  summary: 'Put the deltaship update module on devices. With no flag, it prints the module.',
  example: 'deltaship module --deploy -g production --wait-for-deploy',
  operands: [],
  flags,
  takesDefaultsWith: 'deploy',
  run: async (options, context) => (await import('../../index.ts')).deviceModule(options, context),
  format: ({ script, artifact, steps = [], deployments = [], ...rollout }, { deploy }) => {
    if (deploy) return formatDeployed({ ...rollout, steps, deployments });
    return artifact ? formatArtifactFile(artifact) : script;
  },
};
