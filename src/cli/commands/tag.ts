import type { TagOptions, TagResult } from '../../index.ts';
import type { Command, OptionFlags } from '../command.ts';
import { shipFlags } from '../flags/ship.ts';

const flags: OptionFlags<TagOptions, 'folder'> = {
  suffix: {
    long: 'suffix',
    kind: 'text',
    value: 'LETTER',
    description: 'A letter from a to z, for another release in the same hour.',
  },
  bump: {
    long: 'bump',
    kind: 'text',
    value: 'PART',
    choices: ['major', 'minor', 'patch'],
    description: 'Raise the semver version and commit VERSION, in place of a timestamp.',
  },
  tagPrefix: shipFlags.tagPrefix,
  remote: { long: 'remote', kind: 'text', value: 'NAME', description: 'The git remote. Default: origin.' },
  branch: {
    long: 'branch',
    kind: 'text',
    value: 'NAME',
    description: "The branch to release from. Default: the remote's main branch.",
  },
  allowEmpty: {
    long: 'allow-empty',
    kind: 'switch',
    description: 'Release although there is no commit since the last release.',
  },
  yes: { long: 'yes', short: 'y', kind: 'switch', description: 'Do not ask.' },
  dryRun: shipFlags.dryRun,
};

/** The command that makes and pushes a release tag. */
export const tagCommand: Command<TagOptions, TagResult> = {
  name: 'tag',
  summary:
    'Tag the next release, and push the tag. It is the next semver version, or the time as YYYY.MM.DD-HH in UTC.',
  example: 'deltaship tag --bump minor --yes',
  operands: [],
  flags,
  run: async (options, context) => (await import('../../index.ts')).tag(options, context),
  format: ({ tag, pushed }) => (tag ? [pushed ? tag : `Would tag ${tag}.`] : []),
};
