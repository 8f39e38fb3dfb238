import { expect, test } from 'vitest';
import { readFleet } from '../../src/rollout/fleet.ts';
import { sortFleet } from '../../src/rollout/sort.ts';
import { connectToShop, running, SOFTWARE } from './fixtures.ts';

const wanted = {
  version: '2',
  images: 'images-2',
  deviceTypes: ['pi'],
  module: 'app',
  isNewer: (version) => Number(version) > 2,
};

test('each accepted device of the group lands in one place', async () => {
  const { client, add } = await connectToShop();
  add({ id: 'current', provides: running('2'), attributes: { update_modules: 'app' } });
  add({ id: 'newer', provides: running('3'), attributes: { update_modules: ['docker', 'app'] } });
  for (const id of ['old-a', 'old-b', 'old-c', 'old-d']) add({ id, provides: running('1') });
  add({ id: 'rebuilt', provides: running('2', 'other') });
  add({ id: 'tool', provides: { [`${SOFTWARE}.version`]: '2' } });
  add({ id: 'broken', provides: { ...running('2'), artifact_name: 'shop-2_INCONSISTENT' } });
  add({ id: 'silent', attributes: { device_type: undefined, artifact_name: undefined } });
  add({ id: 'twice', attributes: running(['1', '2']) });
  add({ id: 'nuc', deviceType: 'nuc', provides: running('2') });
  add({ id: 'plain', attributes: { update_modules: ['directory'] } });
  add({ id: 'stripped', attributes: { update_modules: '' } });
  add({ id: 'elsewhere', group: 'test' });
  add({ id: 'rejected', status: 'rejected' });
  expect(sortFleet(await readFleet(client, { group: 'prod' }, SOFTWARE), wanted)).toEqual({
    upToDate: ['current'],
    newer: ['newer'],
    leftOut: [
      { id: 'nuc', reason: 'is of type nuc' },
      { id: 'plain', reason: 'lacks the app update module' },
      { id: 'stripped', reason: 'lacks the app update module' },
    ],
    behind: [
      { version: '1', images: 'images-1', devices: ['old-a', 'old-b', 'old-c', 'old-d'] },
      { devices: ['broken', 'silent', 'twice'] },
      { version: '2', images: 'other', devices: ['rebuilt'] },
      { version: '2', devices: ['tool'] },
    ],
  });
});

test.each(['prod', 'unknown'])('the group %s, with no accepted device, is an error', async (group) => {
  const { client, add } = await connectToShop();
  add({ status: 'pending' });
  await expect(readFleet(client, { group }, SOFTWARE)).rejects.toMatchObject({
    code: 'TARGET_EMPTY',
    message: expect.stringContaining(group),
  });
});
