import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import type { Command } from './command.ts';
import { readConfiguredDefaults } from './configured-defaults.ts';
import type { Options } from './inputs.ts';
import { mergeSettings, requireOptions } from './settings.ts';

/** Adds the defaults of deltaship.yaml to the options of a command line, and fails if a required one is still missing. */
export async function completeOptions(named: Command, given: Options, { log, env }: Context): Promise<Options> {
  const command = given[named.takesDefaultsWith ?? ''] ? { ...named, takesDefaults: true } : named;
  const configured = await readConfiguredDefaults(command, given, env);
  const options = mergeSettings(command, { given, configured }, log);
  if (given.waitForDeploy === false && (options.waves || options.maxFailures) && !options.oneWave) {
    const message = '--no-wait cannot go with waves or a limit on failures, as the job must wait to keep to those.';
    throw new DeltashipError('USAGE', message, 'To open the next wave and exit, use --one-wave.');
  }
  requireOptions(command, options, (flag, key) => [
    key in command.flags ? `--${flag.long}` : `${flag.value}`,
    `See "deltaship ${command.name} --help".`,
  ]);
  return options;
}
