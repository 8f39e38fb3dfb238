import type { Command } from './command.ts';
import { abortCommand } from './commands/abort.ts';
import { autoversionCommand } from './commands/autoversion.ts';
import { cacheCommand } from './commands/cache.ts';
import { createCompletionCommand } from './commands/completion.ts';
import { deployCommand } from './commands/deploy.ts';
import { deploymentsCommand } from './commands/deployments.ts';
import { devicesCommand } from './commands/devices.ts';
import { diffCommand } from './commands/diff.ts';
import { doctorCommand } from './commands/doctor.ts';
import { fetchCommand } from './commands/fetch.ts';
import { initCommand } from './commands/init.ts';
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

const TASKS: Record<string, Command[]> = {
  'Set up': [initCommand, doctorCommand, moduleCommand],
  'Ship and release': [shipCommand, tagCommand, planCommand, diffCommand],
  'Follow and steer a rollout': [
    statusCommand,
    devicesCommand,
    abortCommand,
    rollbackCommand,
    deployCommand,
    deploymentsCommand,
    releasesCommand,
  ],
  'Work with artifacts': [
    inspectCommand,
    verifyCommand,
    signCommand,
    uploadCommand,
    publishCommand,
    fetchCommand,
    ...writeCommands,
  ],
  'Release several repositories': [...trainCommands, ...versionCommands, autoversionCommand],
  'On this machine': [cacheCommand, createCompletionCommand(() => COMMANDS, Object.values(COMMON_FLAGS))],
};

/** Every command under the task that it serves, the common ones first. The help and the manual follow this order. */
export const COMMANDS_BY_TASK: Record<string, Command[]> = Object.fromEntries(
  Object.entries(TASKS).map(([task, commands]) => [task, commands.map(addConfigFlag)]),
);

/** Every command. `ship` is first, as it is the one that may be left out. */
export const COMMANDS: Command[] = Object.values(COMMANDS_BY_TASK)
  .flat()
  .sort((a, b) => Number(b.name === 'ship') - Number(a.name === 'ship'));

/** The summary of each group of commands that share a first word. */
export const COMMAND_GROUPS: Record<string, string> = {
  write: 'Write an artifact of any kind.',
  version: 'Read, set and verify the versions that Compose files record.',
  train: 'Release several repositories together.',
};
