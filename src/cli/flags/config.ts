import type { Command, Flag } from '../command.ts';

/** The flag that names deltaship.yaml. */
export const configFlag: Flag = {
  long: 'config',
  kind: 'text',
  value: 'FILE',
  description: 'Default: the nearest deltaship.yaml, from the current folder up to the root of its repository.',
};

/** The flags whose defaults in deltaship.yaml hold for every command that has them. */
const SHARED_SETTINGS = ['mender-host', 'ca-cert', 'same-name', 'manifest-name', 'module', 'tag-prefix', 'cache-dir'];

/** Says whether a command takes the default of a flag from deltaship.yaml. */
export function isConfigurable({ takesDefaults }: Command, { long }: Flag): boolean {
  return takesDefaults ?? SHARED_SETTINGS.includes(long);
}

/** Gives `--config` to a command that takes any default from deltaship.yaml. */
export function addConfigFlag(command: Command): Command {
  const readsConfig = Object.values(command.flags).some((flag) => isConfigurable(command, flag));
  return readsConfig ? { ...command, flags: { ...command.flags, config: configFlag } } : command;
}
