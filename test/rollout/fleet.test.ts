import { expect, test } from 'vitest';
import { connectToShop, running, SOFTWARE } from './fixtures.ts';

test('each accepted device of the group lands in one place', async () => {
  const { server, add, publish, deploy } = await connectToShop();
  await publish('1.2.0', '1.1.0');
  add({ id: 'current', provides: running('1.2.0'), attributes: { update_modules: 'app' } });
  add({ id: 'newer', provides: running('1.3.0'), attributes: { update_modules: ['docker', 'app'] } });
  for (const id of ['old-a', 'old-b', 'old-c', 'old-d']) add({ id, provides: running('1.1.0') });
  add({ id: 'rebuilt', provides: running('1.2.0', 'other') });
  add({ id: 'tool', provides: { [`${SOFTWARE}.version`]: '1.2.0' } });
  add({ id: 'broken', provides: { ...running('1.2.0'), artifact_name: 'shop-1.2.0_INCONSISTENT' } });
  add({ id: 'silent', attributes: { device_type: undefined, artifact_name: undefined } });
  add({ id: 'twice', attributes: running(['1.1.0', '1.2.0']) });
  add({ id: 'nuc', deviceType: 'nuc', provides: running('1.2.0') });
  add({ id: 'plain', attributes: { update_modules: ['directory'] } });
  add({ id: 'stripped', attributes: { update_modules: '' } });
  add({ id: 'elsewhere', group: 'test' });
  add({ id: 'rejected', status: 'rejected' });
  const { fleet } = await deploy({ releaseName: 'shop-1.2.0', downgrade: false });
  expect(fleet).toEqual({
    upToDate: 1,
    newer: 1,
    leftOut: [
      { reason: 'is of type nuc', devices: 1 },
      { reason: 'lacks the app update module', devices: 2 },
    ],
    behind: [
      { version: '1.1.0', devices: 4 },
      { version: null, devices: 3 },
      { version: '1.2.0', devices: 1 },
      { version: '1.2.0', devices: 1 },
    ],
  });
  expect(server.deployments.map(({ artifact, devices }) => [artifact, devices.toSorted()])).toEqual([
    ['shop-1.2.0-from-1.1.0', ['old-a', 'old-b', 'old-c', 'old-d']],
    ['shop-1.2.0', ['broken', 'rebuilt', 'silent', 'tool', 'twice']],
  ]);
});

test.each(['prod', 'unknown'])('the group %s, with no accepted device, is an error', async (group) => {
  const { add, deploy } = await connectToShop();
  add({ status: 'pending' });
  await expect(deploy({ deviceGroup: group })).rejects.toMatchObject({
    code: 'TARGET_EMPTY',
    message: expect.stringContaining(group),
  });
});
