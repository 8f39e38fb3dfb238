import { expect, test } from 'vitest';
import { read, ship, web } from './projects.ts';

test('a NUL in a path is refused', async () => {
  await expect(ship({ 'c.yml': web('env_file: "a\\0"') })).rejects.toMatchObject({ code: 'COMPOSE_INVALID' });
  await expect(read({ 'c.yml': 'include: ["a\\0"]' })).rejects.toMatchObject({ code: 'COMPOSE_INVALID' });
});
