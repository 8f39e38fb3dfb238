import type { Command } from './command.ts';
import { readConfiguredDefaults, requireOptions } from './inputs.ts';

/** Adds the defaults of deltaship.yaml to the options of a command line, and fails if a required one is still missing. */
export async function completeOptions(
  command: Command,
  given: Record<string, unknown>,
): Promise<Record<string, unknown>> {
  const options = { ...(await readConfiguredDefaults(command, given)), ...given };
  requireOptions(command, options, (flag, key) => [
    key in command.flags ? `--${flag.long}` : `${flag.value}`,
    `See "deltaship ${command.name} --help".`,
  ]);
  return options;
}
