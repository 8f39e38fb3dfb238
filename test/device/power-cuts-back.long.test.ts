import { testPowerCuts } from '../support/power-cuts.ts';

testPowerCuts([
  ['rollback', 'update'],
  ['rollback after a commit', 'update'],
  ['install', 'removal'],
]);
