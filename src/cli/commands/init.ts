import { relative } from 'node:path';
import type { InitOptions, InitResult } from '../../index.ts';
import type { Command, OptionFlags } from '../command.ts';
import { composeFileOperands } from '../flags/operands.ts';
import { serverFlags } from '../flags/server.ts';
import { shipFlags } from '../flags/ship.ts';

const flags: OptionFlags<InitOptions, 'composeFile' | 'menderPat' | 'folder'> = {
  yes: { long: 'yes', short: 'y', kind: 'switch', description: 'Take each suggested answer, and ask nothing.' },
  manifestName: {
    ...shipFlags.manifestName,
    description: "The application's name. Default: the Compose project's own, or else the repository's.",
  },
  deviceTypes: { ...shipFlags.deviceTypes, required: false },
  platform: { ...shipFlags.platform, required: false },
  deviceGroup: { ...shipFlags.deviceGroup, description: 'Send releases to the devices of this group.' },
  allDevices: { ...shipFlags.allDevices, description: 'Send releases to every accepted device.' },
  module: { ...shipFlags.module, description: "The devices' update module. Default: deltaship." },
  tagPrefix: shipFlags.tagPrefix,
  action: {
    long: 'action',
    kind: 'text',
    value: 'OWNER/REPO@REF',
    description: 'The action that the workflow uses. Default: where this copy of deltaship came from.',
  },
  ...serverFlags,
  dryRun: shipFlags.dryRun,
};

const VERBS = {
  created: ['Wrote', 'Would write'],
  extended: ['Added to', 'Would add to'],
  kept: ['Kept', 'Would keep'],
};

/** The command that sets a project up. */
export const initCommand: Command<InitOptions, InitResult> = {
  name: 'init',
  summary:
    'Write deltaship.yaml and a release workflow. With MENDER_PAT set, it learns about the devices from the server. It overwrites nothing.',
  example: 'deltaship init --yes -t raspberrypi4 -p linux/arm64 -g production',
  operands: composeFileOperands.map((operand) => ({ ...operand, optional: true })),
  flags,
  takesDefaults: false,
  run: async (options, context) => (await import('../../index.ts')).init(options, context),
  format: ({ settings, files, next }, { dryRun }) => [
    '',
    ...Object.entries(settings).map(([name, value]) => `  ${name}: ${[value].flat().join(', ')}`),
    '',
    ...files.map(({ path, change }) => `${VERBS[change][dryRun ? 1 : 0]} ${relative('.', path)}.`),
    ...(dryRun ? [] : ['', 'Next:', ...next.map((step, index) => `  ${index + 1}. ${step}`)]),
  ],
};
