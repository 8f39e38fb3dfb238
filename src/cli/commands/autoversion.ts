import { plural } from '../../core/wording.ts';
import type { AutoversionOptions, AutoversionResult } from '../../index.ts';
import type { Command, OptionFlags } from '../command.ts';
import { configFlag } from '../flags/config.ts';

const flags: OptionFlags<AutoversionOptions, 'folder' | 'paths'> = {
  check: { long: 'check', kind: 'switch', description: 'Report each version that no tag covers, and each wrong tag.' },
  update: { long: 'update', kind: 'switch', description: 'Check, and then write the new versions.' },
  set: {
    long: 'set',
    kind: 'list',
    value: 'COMPONENT=VERSION',
    description: 'A version to write. Default: the recorded versions and the LTS series of deltaship.yaml.',
  },
  exclude: { long: 'exclude', kind: 'list', value: 'PATH', description: 'A file or folder to leave out.' },
  config: configFlag,
};

/** The command that checks or updates the versions in Markdown files. */
export const autoversionCommand: Command<AutoversionOptions, AutoversionResult> = {
  name: 'autoversion',
  summary: 'Check or update the versions in Markdown files. It goes by their AUTOVERSION tags.',
  example: 'deltaship autoversion --update --set web=1.2.0 docs',
  operands: [
    {
      key: 'paths',
      name: 'PATH',
      description: 'Files and folders. Default: the current folder.',
      optional: true,
      many: true,
    },
  ],
  flags,
  run: async (options, context) => (await import('../../index.ts')).autoversion(options, context),
  format({ checked, updated, problems }) {
    const files = plural(checked, 'file');
    if (problems.length === 0) return [...updated.map((file) => `Updated ${file}.`), `No problem in ${files}.`];
    return [`${plural(problems.length, 'problem')} in ${new Set(problems.map(({ file }) => file)).size} of ${files}.`];
  },
};
