import { join } from 'node:path';
import { expect, test } from 'vitest';
import { deploy, upload, writeRemoval } from '../../src/index.ts';
import { testContext } from '../support/context.ts';
import { createFleet } from '../support/fleet.ts';
import { scratchFolder } from '../support/scratch.ts';

test('a removal is deployed like any artifact, once each time that the application is there', async () => {
  const { server, env, addDevices, rollOut } = await createFleet();
  const [device] = addDevices(1);
  server.keepDevicesPolling();
  const outputPath = join(scratchFolder(), 'removal.mender');
  const { name } = await writeRemoval({ manifestName: 'shop', deviceTypes: ['pi'], outputPath });
  await upload({ files: [outputPath] }, testContext(env));
  const remove = () => deploy({ releaseName: name, deviceGroup: 'fleet', waitForDeploy: true }, testContext(env));

  for (const _round of ['first', 'second']) {
    await rollOut(0, { module: 'deltaship' });
    await remove();
    await remove();
  }
  expect(device.installed).toEqual(['shop-1.0.0', name, 'shop-1.0.0', name]);
});
