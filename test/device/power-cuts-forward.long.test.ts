import { testPowerCuts } from '../support/power-cuts.ts';

testPowerCuts([
  ['install', 'update'],
  ['commit', 'update'],
  ['clean-up', 'update'],
  ['clean-up', 'removal'],
]);
