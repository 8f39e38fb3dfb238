import { test } from 'vitest';
import { followManual } from '../support/walkthrough.ts';

test('installed from a git URL, the first pages of the manual lead a device through releases, a rollback and edits', () =>
  followManual('a git URL'));
