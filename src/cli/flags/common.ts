import { LOG_LEVELS } from '../../core/logger.ts';
import type { Flag } from '../command.ts';

/** The flags that every command takes. */
export const COMMON_FLAGS = {
  json: { long: 'json', kind: 'switch', description: 'Print one JSON document on standard output.' },
  logLevel: {
    long: 'log-level',
    short: 'l',
    kind: 'text',
    value: 'LEVEL',
    choices: LOG_LEVELS,
    description: 'Default: info.',
  },
  verbose: { long: 'verbose', short: 'v', kind: 'switch', description: 'Log one level more. May be repeated.' },
} satisfies Record<string, Flag>;
