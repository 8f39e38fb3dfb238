import { randomBytes } from 'node:crypto';
import { mkdirSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { attempt, run } from './programs.ts';

export const DEVICE_TOOL = join(import.meta.dirname, 'test-device');
const HOME = process.env.TEST_DEVICE_HOME ?? join(tmpdir(), 'test-device');

/**
 * Boots a throwaway device with a real Docker engine and Mender client. Call `remove` when done. With
 * `hasOwnDisk`, it writes to a loop device, whose counters show how much.
 */
export async function bootDevice({ store = 'classic', suite = 'trixie', hasOwnDisk = false } = {}) {
  const name = `t${randomBytes(5).toString('hex')}`;
  const disk = hasOwnDisk ? join(HOME, 'devices', name, 'disk.img') : '';
  if (disk) {
    mkdirSync(dirname(disk), { recursive: true });
    await run('mkfs.ext4', ['-qF', '-E', 'lazy_itable_init=0,lazy_journal_init=0', disk, '8G']);
  }
  const env = { ...process.env, TEST_DEVICE_HOME: HOME, TEST_DEVICE_SUITE: suite, TEST_DEVICE_DISK: disk };
  const tool = (command, ...args) => run(DEVICE_TOOL, [command, name, ...args], { env });
  await tool('up', store);
  const hostPath = (path) => `/proc/${readFileSync(join(HOME, 'devices', name, 'pid'), 'utf8').trim()}/root${path}`;
  return {
    name,
    /** A path of the device, as this machine reaches it. */
    hostPath,
    /** Runs a shell script on the device, and fails if it does. */
    sh: (script, ...args) => tool('run', 'sh', '-ec', script, 'sh', ...args),
    attempt: (script, ...args) => attempt(DEVICE_TOOL, ['run', name, 'sh', '-ec', script, 'sh', ...args], { env }),
    put: (file, path) => tool('put', file, path),
    dockerSocket: () => hostPath('/run/docker.sock'),
    cutPower: () => tool('cut'),
    boot: () => tool('up', store),
    remove: () => tool('rm'),
  };
}
