import type { Flag } from '../command.ts';

/** Formats a flag as the help and the manual show it, such as `-p, --platform <PLATFORM>`. */
export function formatFlagUsage({ long, short, kind, value }: Flag): string {
  const operand = kind === 'boolean' ? ' [true|false]' : value ? ` <${value.replace(' ', '> <')}>` : '';
  return `${short ? `-${short}, ` : ''}--${long}${operand}`;
}

/** Gives a flag's description, with its choices and whether it may be repeated or is required. */
export function describeFlag({ description, choices, kind, required }: Flag): string {
  const repeats = (kind === 'list' || kind === 'pairs') && 'May be repeated.';
  return [description, choices && `One of: ${choices.join(', ')}.`, repeats, required && 'Required.']
    .filter(Boolean)
    .join(' ');
}
