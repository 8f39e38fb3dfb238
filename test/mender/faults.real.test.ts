import { expect, test } from 'vitest';
import { ship, upload } from '../../dist/index.js';
import { createFleet } from '../support/fleet.ts';
import { startMenderServer } from '../support/mender/server.ts';
import { scratchFolder } from '../support/scratch.ts';

test('a fault at any one call still gives one artifact and one deployment for each step', async () => {
  const { release, optionsFor, providesOf } = await createFleet();
  const files = (await release(0)).artifacts.map(({ path }) => path);
  const options = await optionsFor(1, { deviceGroup: 'fleet', releaseNotes: 'Notes' });

  /** Gives the number of calls that the job made. */
  async function run(fault) {
    const server = await startMenderServer();
    const env = { ...process.env, MENDER_HOST: server.url, MENDER_PAT: server.token, DELTASHIP_THREADS: '1' };
    await upload({ files }, { env });
    const devices = [providesOf(0), {}].map((provides) =>
      server.addDevice({ group: 'fleet', deviceType: 'pi', provides }),
    );
    server.requests.length = 0;
    const staged = fault && server.fail(() => true, fault);
    await ship({ ...options, cacheDir: scratchFolder() }, { env });
    await server.runDevices();
    await server.stop();
    const counts = [server.artifacts.length, server.deployments.length, staged?.hits ?? 1];
    expect(counts, JSON.stringify(fault)).toEqual([3, 2, 1]);
    expect(devices.map(({ installed }) => installed)).toEqual([['shop-1.1.0-from-1.0.0'], ['shop-1.1.0']]);
    return server.requests.length;
  }

  const calls = await run();
  for (let skip = 0; skip < calls; skip++) {
    for (const fault of [{ status: 429, retryAfter: 0 }, { status: 502 }, { kind: 'reset' }, { kind: 'lost-reply' }])
      await run({ ...fault, skip });
  }
});
