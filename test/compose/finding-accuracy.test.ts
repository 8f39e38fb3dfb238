import { expect, test } from 'vitest';
import { ship, web } from './projects.ts';

test('a service that reads COMPOSE_PROFILES is named only if a device gives it another value', async () => {
  const source = {
    'c.yml': web('profiles: [a, b]', 'environment: [COMPOSE_PROFILES]'),
    '.env': 'COMPOSE_PROFILES=a\n',
  };
  expect((await ship(source, { profiles: ['b'] })).findings).toMatchObject([
    { code: 'VARIABLE_LOCAL', place: { line: 6 }, message: expect.stringContaining('names the chosen profiles') },
  ]);
  expect((await ship(source, { env: { COMPOSE_PROFILES: 'b' } })).findings).toEqual([]);
});
