import type { Flag } from '../command.ts';

export function usageOf({ long, short, kind, value }: Flag): string {
  const operand = kind === 'boolean' ? ' [true|false]' : value ? ` <${value.replace(' ', '> <')}>` : '';
  return `${short ? `-${short}, ` : ''}--${long}${operand}`;
}

export function describeFlag({ description, choices, kind, required }: Flag): string {
  const repeats = (kind === 'list' || kind === 'pairs') && 'May be repeated.';
  return [description, choices && `One of: ${choices.join(', ')}.`, repeats, required && 'Required.']
    .filter(Boolean)
    .join(' ');
}
