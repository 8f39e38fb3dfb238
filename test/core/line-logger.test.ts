import { expect, test } from 'vitest';
import { createLineLogger } from '../../src/core/line-logger.ts';

test('a log line holds no secret and no command', () => {
  const lines = [];
  const log = createLineLogger('info', { write: (_level, line) => lines.push(line) });
  log.secret('hunter2');
  log.debug('hidden');
  log.info(' ::error::hunter2\n::stop-commands::x ##[group]\x1b[2J');
  expect(lines).toEqual([' : :error::*** ::stop-commands::x ## [group] [2J']);
});
