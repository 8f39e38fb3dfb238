import type { DeviceModule, DeviceModuleOptions } from '../../index.ts';
import type { Command, OptionFlags } from '../command.ts';
import { shipFlags } from '../flags/ship.ts';
import { formatArtifactFile } from '../format/artifact-file.ts';

const flags: OptionFlags<DeviceModuleOptions> = {
  artifact: {
    long: 'artifact',
    short: 'a',
    kind: 'text',
    value: 'FILE',
    description: 'Write an artifact that installs it through the single-file module.',
  },
  deviceTypes: { ...shipFlags.deviceTypes, required: false },
  key: shipFlags.key,
};

/** The command that prints our update module, or writes an artifact that installs it. */
export const moduleCommand: Command<DeviceModuleOptions, DeviceModule> = {
  name: 'module',
  summary: 'Print the deltaship update module, or write an artifact that installs it on devices.',
  example: 'deltaship module --artifact module.mender -t raspberrypi4',
  operands: [],
  flags,
  run: async (options, context) => (await import('../../index.ts')).deviceModule(options, context),
  format: ({ script, artifact }) => (artifact ? formatArtifactFile(artifact) : script),
};
