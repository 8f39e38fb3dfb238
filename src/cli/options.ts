import type { Context } from '../core/context.ts';
import type { Command } from './command.ts';
import { readConfiguredDefaults } from './configured-defaults.ts';
import type { Options } from './inputs.ts';
import { mergeSettings, requireOptions } from './settings.ts';

/** Adds the defaults of deltaship.yaml to the options of a command line, and fails if a required one is still missing. */
export async function completeOptions(command: Command, given: Options, { log, env }: Context): Promise<Options> {
  const configured = await readConfiguredDefaults(command, given, env);
  const options = mergeSettings(command, { given, configured }, log);
  requireOptions(command, options, (flag, key) => [
    key in command.flags ? `--${flag.long}` : `${flag.value}`,
    `See "deltaship ${command.name} --help".`,
  ]);
  return options;
}
