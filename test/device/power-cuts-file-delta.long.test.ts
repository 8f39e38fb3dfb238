import { testPowerCuts } from '../support/power-cuts.ts';

testPowerCuts([
  ['install', 'file delta'],
  ['rollback', 'file delta'],
  ['clean-up', 'file delta'],
]);
