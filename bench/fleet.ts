import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { inspect, type ShipResult } from '../src/index.ts';
import { memoryContent } from '../src/io/content.ts';
import { createTar } from '../src/io/tar-writer.ts';
import { WORK } from './measure.ts';
import { generatedPair } from './pairs.ts';
import { CLI } from './shipper.ts';
import { count, noise, ratio, type Suite, seconds } from './suites.ts';

// The double is test code, and has no types.
interface Double {
  url: string;
  token: string;
  addDevice(device: object): void;
  keepDevicesPolling(options: { intervalMs: number }): void;
  requests: unknown[];
  stop(): Promise<void>;
}

/** Times a whole job for devices of which two in three run the previous release, and the rest none. */
async function rollOutTo(
  devices: number,
  flags: string[],
): Promise<{ seconds: number; deployments: number; requests: number }> {
  const layer = (version: string): ReturnType<typeof createTar> =>
    createTar([
      { name: 'program', content: memoryContent(noise(1, 100_000)) },
      { name: 'version', content: memoryContent(version) },
    ]);
  const pair = await generatedPair('tiny', (side) => [layer(side)]);
  const server: Double = await (await import(resolve('test/support/mender/server.ts'))).startMenderServer();
  const folder = mkdtempSync(join(WORK, 'bench-'));
  async function release(version: string, image: string, ...flags: string[]): Promise<ShipResult> {
    writeFileSync(join(folder, 'VERSION'), version);
    const args =
      `--json -r -m shop -t pi -p linux/amd64 --cache-dir cache-${version} --mender-host ${server.url}`.split(' ');
    const env = { ...process.env, MENDER_PAT: server.token, GIT_CEILING_DIRECTORIES: WORK, DELTASHIP_POLL_MS: '200' };
    const command = [CLI, ...args, '-f', 'web', join(pair, image), ...flags, 'compose.yaml'];
    return JSON.parse((await promisify(execFile)(process.execPath, command, { cwd: folder, env })).stdout);
  }
  try {
    await promisify(execFile)('git', ['init'], { cwd: folder });
    writeFileSync(join(folder, 'compose.yaml'), 'services:\n  web:\n    image: shop/web\n');
    const { provides } = await inspect((await release('1.0.0', 'old.tar')).artifacts[0]?.path as string);
    for (let index = 0; index < devices; index++)
      server.addDevice({ group: 'fleet', deviceType: 'pi', provides: index % 3 ? provides : {} });
    if (flags.length > 0) server.keepDevicesPolling({ intervalMs: 1000 });
    server.requests.length = 0;
    const started = performance.now();
    const { deployments } = await release('1.1.0', 'new.tar', '-g', 'fleet', ...flags);
    const covered = deployments.reduce((sum, deployment) => sum + deployment.devices, 0);
    if (covered !== devices) throw new Error(`The deployments cover ${covered} of ${devices} devices.`);
    return {
      seconds: (performance.now() - started) / 1000,
      deployments: deployments.length,
      requests: server.requests.length,
    };
  } finally {
    await server.stop();
    rmSync(folder, { recursive: true });
  }
}

export const fleet: Suite = async function* () {
  yield ['Job', 'Devices', 'Time', 'Ratio', 'Deployments', 'Requests'];
  for (const [job, flags] of Object.entries({ 'Send to all': [], 'Three waves': ['--waves', '1%,10%,100%'] })) {
    let first: number | undefined;
    for (const devices of [10_000, 100_000]) {
      const result = await rollOutTo(devices, flags);
      first ??= result.seconds;
      yield [
        job,
        count(devices),
        seconds(result),
        ratio(result.seconds, first),
        String(result.deployments),
        count(result.requests),
      ];
    }
  }
};
