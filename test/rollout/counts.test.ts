import { expect, test } from 'vitest';
import { connectToFleet, failureOf, running, sizes } from './fixtures.ts';

const readTable = (stdout) => {
  const [head, ...rows] = stdout
    .split('\n\n')[0]
    .trim()
    .split('\n')
    .map((line) => line.split(/ {2,}/));
  return rows.map((row) => Object.fromEntries(head.map((title, index) => [title, row[index]])));
};

test('two that failed and two that were aborted are so in the JSON, the message and the table', async () => {
  const { server, devices, live, deploy, cli } = await connectToFleet(10);
  devices[3].offline = devices[4].offline = true;
  live({ install: (device) => device === devices[0] });
  const { message, result } = await failureOf(deploy({ waves: '5', maxFailures: '1' }));
  expect(result.outcome).toMatchObject({
    deployments: [{ counts: { success: 1, failure: 2, aborted: 2, unfinished: 0 } }],
    notSent: 5,
  });
  expect(message).toMatch(/^2 devices failed.* 1 succeeded, 2 failed, 2 aborted; 5 devices in later waves got nothing/);
  expect(readTable((await cli('status', server.deployments[0].id)).stdout)).toMatchObject([
    { DEVICES: '5', SUCCEEDED: '1', FAILED: '2', ABORTED: '2', OFFLINE: '0' },
  ]);
});

test('the table has a row for each artifact, and counts a refused delta apart from failures', async () => {
  const { add, devices, live, cli } = await connectToFleet(3);
  devices[0].provides['rootfs-image.shop.images'] = 'other';
  add();
  live();
  const { status, stdout } = await cli('deploy', 'shop-1.1.0', '-g', 'prod', '--wait-for-deploy');
  expect([status, ...readTable(stdout)]).toMatchObject([
    0,
    { ARTIFACT: 'shop-1.1.0-from-1.0.0', DEVICES: '3', SUCCEEDED: '2', FAILED: '0', 'REFUSED DELTA': '1' },
    { ARTIFACT: 'shop-1.1.0', DEVICES: '2', SUCCEEDED: '2', FAILED: '0' },
  ]);
});

test("a delta's name is refused for devices that it does not fit, with the release that was meant", async () => {
  const { server, add, deploy } = await connectToFleet(1);
  const releaseName = 'shop-1.1.0-from-1.0.0';
  expect((await deploy({ releaseName, dryRun: true })).steps).toEqual([{ artifact: releaseName, devices: 1 }]);
  add({ provides: running('0.9.0') });
  expect(await failureOf(deploy({ releaseName }))).toMatchObject({
    message: expect.stringContaining('only the delta from 1.0.0'),
    hint: expect.stringContaining('Deploy shop-1.1.0,'),
  });
  expect(sizes(server)).toEqual([]);
});
