import type {
  GetVersionOptions,
  GetVersionResult,
  SetVersionOptions,
  SetVersionResult,
  VerifyVersionsOptions,
  VerifyVersionsResult,
} from '../../index.ts';
import type { Command, Operand } from '../command.ts';
import { configFlag } from '../flags/config.ts';
import { shipFlags } from '../flags/ship.ts';

const nameOperand: Operand = {
  key: 'name',
  name: 'NAME',
  description: 'A component, a repository, an image or its last path part, a service or a container.',
};

const get: Command<GetVersionOptions, GetVersionResult> = {
  name: 'version get',
  summary: 'Print the version that the Compose files record for a name.',
  example: 'deltaship version get web',
  operands: [nameOperand],
  flags: { config: configFlag },
  run: async (options, context) => (await import('../../index.ts')).getVersion(options, context),
  format: ({ version }) => [version],
};

const set: Command<SetVersionOptions, SetVersionResult> = {
  name: 'version set',
  summary: "Change an image's tag wherever the Compose files record it, and nothing else.",
  example: 'deltaship version set web 1.2.0',
  operands: [nameOperand, { key: 'version', name: 'VERSION', description: 'The new tag.' }],
  flags: { config: configFlag, dryRun: shipFlags.dryRun },
  run: async (options, context) => (await import('../../index.ts')).setVersion(options, context),
  format({ name, version, changes, files, written }) {
    if (files.length === 0) return [`${name} is at ${version} already.`];
    const moves = new Set(changes.map(({ service, previous }) => `${service}: ${previous} -> ${version}`));
    return [...moves, `${written ? 'Changed' : 'Would change'} ${files.join(', ')}.`];
  },
};

const verify: Command<VerifyVersionsOptions, VerifyVersionsResult> = {
  name: 'version verify',
  summary: "Check that each component's clone is at the recorded tag or branch. Temporary branches are ignored.",
  example: 'deltaship version verify',
  operands: [
    {
      ...nameOperand,
      optional: true,
      description: 'One component or, with none configured, the image that is built from this repository.',
    },
  ],
  flags: { config: configFlag },
  run: async (options, context) => (await import('../../index.ts')).verifyVersions(options, context),
  format: ({ components }) =>
    components.map(
      ({ name, recorded, refs, status }) =>
        ({
          matches: `${name} is at ${recorded}.`,
          differs: `${name} is at ${refs.join(', ')}, but is recorded as ${recorded}.`,
          ignored: `${name} is on no tag or lasting branch, and is ignored.`,
        })[status],
    ),
};

/** The `version` commands, which read, set and verify the pins in Compose files. */
export const versionCommands: Command[] = [get, set, verify];
