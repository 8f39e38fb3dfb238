import { expect, test } from 'vitest';
import { connectToFleet, isLook, running } from './fixtures.ts';

const POLLS = 20;

/** Counts the requests of each poll of one wave, while a fortieth of the fleet finishes between polls, and a few fail. */
async function countRequests(count, meanwhile = () => {}) {
  const shop = await connectToFleet(count, { offline: true });
  const { server, devices, always, deploy } = shop;
  const stopper = new AbortController();
  const starts = [];
  const share = count / 40;
  always(async (request) => {
    if (!isLook(request) || server.deployments.length === 0) return;
    if (starts.push(server.requests.length) > POLLS) return stopper.abort();
    const woken = devices.slice((starts.length - 1) * share, starts.length * share);
    for (const device of woken) device.offline = false;
    await server.runDevices({ install: (device) => starts.length % 4 > 0 || device !== woken[0] });
    meanwhile(shop);
  });
  await expect(deploy({ maxFailures: '10' }, stopper.signal)).rejects.toMatchObject({ code: 'INTERRUPTED' });
  // The first poll after a deployment is made lists its devices, once.
  return starts.slice(2).map((start, index) => start - starts[index + 1]);
}

test('a poll costs as many requests with 20,000 devices as with 1,000', async () => {
  const few = await countRequests(1000);
  expect(await countRequests(20_000)).toEqual(few);
  expect(Math.max(...few)).toBeLessThanOrEqual(4);
});

test('that holds while devices outside the target are being accepted', async () => {
  const accept = ({ add }) => add({ group: 'factory', provides: running('1.0.0') });
  expect(await countRequests(4000, accept)).toEqual(await countRequests(1000, accept));
});
