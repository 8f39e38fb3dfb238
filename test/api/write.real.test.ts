import { join } from 'node:path';
import { expect, test } from 'vitest';
import { deltaship } from '../support/application.ts';
import { createFleet } from '../support/fleet.ts';
import { deviceWithModules } from '../support/installer.ts';
import { createKeys } from '../support/keys.ts';
import { run } from '../support/programs.ts';
import { seededBytes } from '../support/random.ts';
import { scratchFolder } from '../support/scratch.ts';

const keys = createKeys('rsa', 'pkcs1');
const cwd = scratchFolder({
  'one.bin': seededBytes('one', 70_000),
  empty: '',
  'meta.json': '{"text": "é", "list": ["a"], "number": 2}',
  'scripts/ArtifactInstall_Enter_00': '#!/bin/sh\ntouch /data/script-ran\n',
  dest_dir: '/data/placed',
  filename: 'one.bin',
});

async function write(line) {
  const { status, stderr } = await deltaship(['write', ...line.split(' ')], { cwd });
  expect(status, stderr).toBe(0);
}

// Of the lines that are left out, `modified` is a file's time.
const shown = async (file) =>
  (await run('mender-artifact', ['read', '--no-progress', '-k', keys.publicKey, file], { cwd }))
    .split('\n')
    .filter((line) => !line.includes('modified:'))
    .sort();

test.each([
  'module-image -T files -f one.bin -f empty',
  'module-image -T settings -m meta.json --compression none',
  'module-image -T files -f one.bin -t second -p a:b:c -d x:y --clears-provides old.* -g group -G before -N earlier -N other -s scripts',
  'module-image -T files -f one.bin --software-filesystem data --software-name app --software-version 2 --compression lzma',
  'module-image -T files --no-default-software-version',
  `module-image -T files -f one.bin --no-default-clears-provides -k ${keys.key}`,
  'rootfs-image -f one.bin',
  `rootfs-image -f one.bin -g group -p a:b -d x:y -s scripts/ArtifactInstall_Enter_00 --compression lzma -k ${keys.key}`,
  'rootfs-image -f one.bin --software-version 2 --software-name os',
  'rootfs-image -f one.bin --software-filesystem other',
  'rootfs-image -f one.bin --no-checksum-provide',
])('mender-artifact sees no difference from its own: %s', async (flags) => {
  await write(`${flags} -n name -t pi -o ours.mender`);
  await run('mender-artifact', ['write', ...`${flags} -n name -t pi -o theirs.mender`.split(' ')], { cwd });
  expect(await shown('ours.mender')).toEqual(await shown('theirs.mender'));

  const inspected = async (file) => {
    const { bytes: _bytes, sha256: _sha256, ...rest } = (await deltaship(['inspect', '--json', file], { cwd })).json;
    return rest;
  };
  expect(await inspected('theirs.mender')).toEqual(await inspected('ours.mender'));
  const key = flags.includes('-k') ? ['--public-key', keys.publicKey] : [];
  expect((await deltaship(['verify', ...key, 'theirs.mender'], { cwd })).status).toBe(0);
});

test('the real client installs a single file, and an artifact with only meta-data', async () => {
  const device = await deviceWithModules();
  await device.sh(`printf '#!/bin/sh\\n[ $1 != ArtifactInstall ] || jq -r .text $2/header/meta-data >/data/text\\n' >/usr/share/mender/modules/v3/settings
    chmod +x /usr/share/mender/modules/v3/settings`);
  await write(
    'module-image -T single-file -n file-1 -t test-device -f one.bin -f dest_dir -f filename -s scripts -o file.mender',
  );
  await write('module-image -T settings -n settings-1 -t test-device -m meta.json -o settings.mender');
  for (const name of ['file', 'settings'])
    expect(await device.install(join(cwd, `${name}.mender`))).toMatchObject({ status: 0 });
  expect(await device.sh('wc -c </data/placed/one.bin; cat /data/text /data/script-ran')).toBe('70000\né');
});

test('what write makes can be signed, uploaded and deployed', async () => {
  const { server, addDevices, cli, installs } = await createFleet();
  addDevices(2, undefined, { attributes: { update_modules: ['deb'] } });
  server.keepDevicesPolling();
  await write('rootfs-image -n os-2 -t pi -f one.bin -g group -N factory -o os.mender');
  const file = join(cwd, 'os.mender');
  for (const args of [
    ['sign', '--key', keys.key, file],
    ['upload', file],
    ['upload', file],
    ['deploy', 'os-2', '-g', 'fleet', '--wait-for-deploy'],
  ]) {
    expect(await cli(...args)).toMatchObject({ status: 0 });
  }
  expect([server.artifacts[0].signed, installs()]).toEqual([true, { 'os-2': 2 }]);
});
