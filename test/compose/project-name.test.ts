import { expect, test } from 'vitest';
import { toProjectName } from '../../src/compose/project-name.ts';

test('normalises project names', () => {
  expect(['My.App', '_a b', 'Café_2', 'shop'].map(toProjectName)).toEqual(['my-app', 'a-b', 'cafe_2', 'shop']);
  expect(() => toProjectName('...')).toThrow(expect.objectContaining({ code: 'USAGE' }));
});
