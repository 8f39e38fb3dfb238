import { expect, test } from 'vitest';
import { completeLogger, createLineLogger } from '../../src/core/line-logger.ts';

test('a log line holds no secret and no command', () => {
  const lines = [];
  const log = createLineLogger('info', { write: (_level, line) => lines.push(line) });
  log.secret('hunter2');
  log.debug('hidden');
  log.info(' ::error::hunter2\n::stop-commands::x ##[group]\x1b[2J');
  expect(lines).toEqual([' : :error::*** ::stop-commands::x ## [group] [2J']);
});

test('a logger such as the console gets plain lines, with no secret', () => {
  const lines = [];
  const note =
    (level) =>
    (...args) =>
      lines.push([level, ...args]);
  const log = completeLogger({ debug: note('debug'), info: note('info'), warn: note('warn'), error: note('error') });
  log.secret('hunter22');
  log.info('The token is\nhunter22.');
  log.warn('Look here.', { file: 'compose.yaml', line: 3 });
  log.progress('Uploading', 10).update(5);
  expect(lines).toEqual([
    ['info', 'The token is ***.'],
    ['warn', 'compose.yaml:3: Look here.'],
  ]);
});
