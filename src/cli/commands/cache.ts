import { parseChoice } from '../../core/validate.ts';
import { formatBytes } from '../../core/wording.ts';
import type { CacheOptions, CacheReport } from '../../index.ts';
import type { Command, OptionFlags } from '../command.ts';
import { shipFlags } from '../flags/ship.ts';
import { formatTable } from '../format/table.ts';

const flags: OptionFlags<CacheOptions, 'prune'> = {
  cacheDir: shipFlags.cacheDir,
  maxSize: {
    long: 'max-size',
    kind: 'text',
    value: 'SIZE',
    description: 'The limit, such as 2GB or 0. Default: DELTASHIP_CACHE_LIMIT, or else 10GB.',
  },
};

/** The command that shows or prunes the cache. */
export const cacheCommand: Command<CacheOptions & { action?: string }, CacheReport> = {
  name: 'cache',
  summary: 'Show the cache, or remove its least recently used layers.',
  example: 'deltaship cache prune --max-size 2GB',
  operands: [{ key: 'action', name: 'ACTION', description: 'show, which is the default, or prune.', optional: true }],
  flags,
  async run({ action = 'show', ...options }, context) {
    const prune = parseChoice(action, ['show', 'prune'], 'ACTION') === 'prune';
    return (await import('../../index.ts')).cache({ ...options, prune }, context);
  },
  format: ({ folder, layers, bytes, limitBytes, records, freedBytes }) =>
    formatTable([
      ['Folder', folder],
      ['Layers', `${layers}, in ${formatBytes(bytes)} of ${formatBytes(limitBytes)}`],
      ['Records', String(records)],
      ...(freedBytes > 0 ? [['Freed', formatBytes(freedBytes)]] : []),
    ]),
};
