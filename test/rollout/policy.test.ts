import { expect, test } from 'vitest';
import { parseRolloutPolicy } from '../../src/rollout/policy.ts';
import { connectToFleet, failureOf, writes } from './fixtures.ts';

test.each([
  [{ waves: '' }, '--waves'],
  [{ waves: '10%,' }, '--waves'],
  [{ waves: '10%', maxFailures: '' }, '--max-failures'],
  [{ maxFailures: '' }, '--max-failures'],
  [{ waves: '10%', wavePause: Number.NaN }, '--wave-pause'],
  [{ waves: '10%', wavePause: -1 }, '--wave-pause'],
  [{ waves: '10%', deployTimeout: Number.NaN }, '--deploy-timeout'],
])('a safeguard that an unset variable has emptied is refused, not dropped: %o', async (options, flag) => {
  const { server, deploy } = await connectToFleet(10);
  server.requests.length = 0;
  const error = await failureOf(deploy({ deployTimeout: 0, ...options }, AbortSignal.timeout(5000)));
  expect([error.code, writes(server)]).toEqual(['USAGE', []]);
  expect(error.message).toContain(flag);
});

test('a share of the fleet is exact where binary fractions are not', () => {
  const { waves, maxFailures } = parseRolloutPolicy({ waves: '1.1%', maxFailures: '0.57%' }, {});
  expect([waves[0](3000), maxFailures(10_000)]).toEqual([33, 57]);
});
