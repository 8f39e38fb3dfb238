import type { Command } from './command.ts';
import { abortCommand } from './commands/abort.ts';
import { autoversionCommand } from './commands/autoversion.ts';
import { cacheCommand } from './commands/cache.ts';
import { createCompletionCommand } from './commands/completion.ts';
import { deployCommand } from './commands/deploy.ts';
import { deploymentsCommand } from './commands/deployments.ts';
import { devicesCommand } from './commands/devices.ts';
import { diffCommand } from './commands/diff.ts';
import { fetchCommand } from './commands/fetch.ts';
import { inspectCommand } from './commands/inspect.ts';
import { moduleCommand } from './commands/module.ts';
import { planCommand } from './commands/plan.ts';
import { publishCommand } from './commands/publish.ts';
import { releasesCommand } from './commands/releases.ts';
import { rollbackCommand } from './commands/rollback.ts';
import { shipCommand } from './commands/ship.ts';
import { signCommand } from './commands/sign.ts';
import { statusCommand } from './commands/status.ts';
import { tagCommand } from './commands/tag.ts';
import { trainCommands } from './commands/train.ts';
import { uploadCommand } from './commands/upload.ts';
import { verifyCommand } from './commands/verify.ts';
import { versionCommands } from './commands/version.ts';
import { writeCommands } from './commands/write.ts';
import { COMMON_FLAGS } from './flags/common.ts';
import { addConfigFlag } from './flags/config.ts';

/** Every command, in the order of the help and the manual. */
export const COMMANDS: Command[] = [
  shipCommand,
  planCommand,
  diffCommand,
  inspectCommand,
  verifyCommand,
  signCommand,
  ...writeCommands,
  uploadCommand,
  deployCommand,
  rollbackCommand,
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
  autoversionCommand,
  moduleCommand,
  cacheCommand,
  createCompletionCommand(() => COMMANDS, Object.values(COMMON_FLAGS)),
].map(addConfigFlag);

/** The summary of each group of commands that share a first word. */
export const COMMAND_GROUPS: Record<string, string> = {
  write: 'Write an artifact of any kind.',
  version: 'Read, set and verify the versions that Compose files record.',
  train: 'Release several repositories together.',
};
