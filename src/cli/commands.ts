import { LOG_LEVELS } from '../core/logger.ts';
import type { Command, Flag } from './command.ts';
import { autoversionCommands } from './commands/autoversion.ts';
import { cacheCommand } from './commands/cache.ts';
import { completionCommand } from './commands/completion.ts';
import { diffCommand } from './commands/diff.ts';
import { inspectCommand } from './commands/inspect.ts';
import { deploymentsCommand, devicesCommand, releasesCommand } from './commands/listings.ts';
import { moduleCommand } from './commands/module.ts';
import { planCommand } from './commands/plan.ts';
import { fetchCommand, publishCommand, signCommand, verifyCommand } from './commands/provenance.ts';
import { abortCommand, deployCommand, statusCommand, uploadCommand } from './commands/server.ts';
import { shipCommand } from './commands/ship.ts';
import { tagCommand } from './commands/tag.ts';
import { trainCommands } from './commands/train.ts';
import { versionCommands } from './commands/version.ts';
import { writeModuleCommand, writeRootfsCommand } from './commands/write.ts';

/** The flags that every command takes. */
export const COMMON_FLAGS = {
  json: { long: 'json', kind: 'switch', description: 'Print one JSON document on standard output.' },
  logLevel: {
    long: 'log-level',
    short: 'l',
    kind: 'text',
    value: 'LEVEL',
    choices: LOG_LEVELS,
    description: 'Default: info.',
  },
  verbose: { long: 'verbose', short: 'v', kind: 'switch', description: 'Log one level more. May be repeated.' },
} satisfies Record<string, Flag>;

export const COMMANDS: Command[] = [
  shipCommand,
  planCommand,
  diffCommand,
  inspectCommand,
  verifyCommand,
  signCommand,
  writeModuleCommand,
  writeRootfsCommand,
  uploadCommand,
  deployCommand,
  statusCommand,
  abortCommand,
  devicesCommand,
  releasesCommand,
  deploymentsCommand,
  tagCommand,
  publishCommand,
  fetchCommand,
  ...trainCommands,
  ...versionCommands,
  ...autoversionCommands,
  moduleCommand,
  cacheCommand,
  completionCommand(() => COMMANDS, Object.values(COMMON_FLAGS)),
];

/** What the commands that share a first word are for. */
export const GROUPS: Record<string, string> = {
  write: 'Write an artifact of any kind.',
  version: 'Read, set and verify the versions that Compose files record.',
  train: 'Release several repositories together.',
};
