import { DeltashipError } from '../../core/errors.ts';
import type { Flag } from '../command.ts';

const SECONDS: Record<string, number> = { '': 1, s: 1, m: 60, h: 3600, d: 86_400 };

/** Parses true, yes or 1, and false, no or 0. Gives nothing for any other text. */
export function parseBoolean(text: string): boolean | undefined {
  if (/^(true|yes|1)$/i.test(text)) return true;
  return /^(false|no|0)$/i.test(text) ? false : undefined;
}

/** Parses one value of a flag or an input into that of its option. `label` is how the user wrote the flag. */
export function parseFlagValue(flag: Flag, text: string, label: string): string | number | boolean {
  const refuse = (hint: string): DeltashipError =>
    new DeltashipError('USAGE', `${label} cannot be ${JSON.stringify(text)}.`, hint);
  switch (flag.kind) {
    case 'switch':
    case 'boolean': {
      const value = parseBoolean(text);
      if (value === undefined) throw refuse('Use true or false.');
      return flag.long.startsWith('no-') ? !value : value;
    }
    case 'count':
      if (!/^\d{1,9}$/.test(text)) throw refuse('Use a whole number.');
      return Number(text);
    case 'duration': {
      const [, amount, unit] = /^(\d+(?:\.\d+)?)([smhd]?)$/.exec(text) ?? [];
      if (amount === undefined) throw refuse('Use a number with s, m, h or d, such as 30m.');
      return Number(amount) * (SECONDS[unit as string] as number);
    }
    default: {
      const choice = flag.choices?.find((each) => each === text.toLowerCase());
      if (flag.choices && !choice) throw refuse(`Use one of: ${flag.choices.join(', ')}.`);
      return choice ?? text;
    }
  }
}

/** Collects the values of a `pairs` flag into an object, and fails if a key is given twice. */
export function collectPairs(pairs: [string, string][], label: string): Record<string, string> {
  const repeated = pairs.find(([key], index) => pairs.findIndex(([other]) => other === key) !== index);
  if (repeated) throw new DeltashipError('USAGE', `${label} names ${repeated[0]} twice.`, 'Give it once.');
  return Object.fromEntries(pairs);
}
