import type { Flag } from '../command.ts';

/** The flag that names deltaship.yaml. */
export const configFlag: Flag = {
  long: 'config',
  kind: 'text',
  value: 'FILE',
  description: 'Default: the nearest deltaship.yaml, from the current folder up to the root of its repository.',
};
