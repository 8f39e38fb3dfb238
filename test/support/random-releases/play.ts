// Plays a drawn pair of releases on a device, and holds the module to docs/modules.md.
import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { omit, takeSnapshot, WIPE } from '../device-snapshot.ts';
import { PROJECT } from '../own-module.ts';
import { parseSeeds } from '../random.ts';
import { APP, buildShop, oneShot, shopDevice } from '../shop.ts';
import { describeRelease, describeService, drawPair, listActive } from './draw.ts';

const SEEDS_PER_DEVICE = 10;
const INSTALL = ['ArtifactInstall', 'ArtifactCommit', 'Cleanup'];

/** The services that the second release changes itself, and those that it must touch for another's sake too. */
function listTouched({ first, second, local }) {
  const under = ({ files }, path) =>
    Object.entries(files)
      .filter(([name]) => `${name}/`.startsWith(`${path}/`))
      .sort();
  const changed = listActive(second).filter(
    (name) =>
      !listActive(first).includes(name) ||
      !isDeepStrictEqual(describeService(first, name), describeService(second, name)) ||
      second.services[name].mounts.some((path) => !isDeepStrictEqual(under(first, path), under(second, path))) ||
      // Once its container is pruned, nothing shows that a service was stopped on purpose.
      (local.isPruned && local.stopped.includes(name)),
  );
  const touched = new Set(changed);
  for (const name of listActive(second)) {
    const { networks, host } = second.services[name];
    if (networks.some((each) => first.subnets[each] !== second.subnets[each]) || touched.has(host)) touched.add(name);
  }
  return { changed, untouched: listActive(second).filter((name) => !touched.has(name)) };
}

async function runSteps(device, release, steps, status = 0) {
  const run = await device.unpack(await buildShop(...release));
  const result = await run(...steps);
  expect(result.status, result.stdout).toBe(status);
  return run;
}

async function failUpdate(device, { second, failure }) {
  const servers = listActive(second).filter((name) => !second.services[name].profile);
  const bad = {
    'one-shot fails': oneShot('exit 1', { depends_on: servers }),
    'cannot start': { command: ['/absent'] },
  }[failure];
  const steps = ['ArtifactInstall', ...(failure.endsWith('commit') ? ['ArtifactCommit'] : [])];
  const run = await runSteps(device, describeRelease(second, bad && { bad }), steps, bad ? 1 : 0);
  const { status, stdout } = await run('ArtifactRollback', 'ArtifactFailure', 'Cleanup');
  expect(status, stdout).toBe(0);
}

async function playPair(device, pair) {
  const { first, second, local } = pair;
  await runSteps(device, describeRelease(first), INSTALL);
  await device.sh(
    `for place in /var/lib/docker/volumes/*/_data; do [ ! -d "$place" ] || echo precious >"$place/token"; done
    cd ${PROJECT}; for path; do [ ! -d "$(dirname "$path")" ] || echo "written $path" >"$path"; done`,
    ...local.written,
  );
  for (const name of local.stopped) await device.docker('stop', name);
  if (local.isPruned) await device.sh('docker system prune -af');
  const listWritten = () => device.sh(`cd ${APP}; grep -rh '^written ' project displaced 2>/dev/null | sort`);
  const [before, written] = [await takeSnapshot(device), await listWritten()];
  const { changed, untouched } = listTouched(pair);
  // With no container left, the project counts as taken down, and all of it starts.
  const isDown = Object.keys(before.services).length === 0;
  const expectUntouched = ({ runs }) => {
    for (const name of isDown ? [] : untouched) expect(runs[name], `${name} is untouched`).toBe(before.runs[name]);
  };

  await failUpdate(device, pair);
  const restored = await takeSnapshot(device);
  // An image that was pruned, and that the failed release loaded again, is the current release's too.
  const unequal = ['runs', ...(local.isPruned ? ['images'] : [])];
  expect(omit(restored, unequal), 'after the failed update').toEqual(omit(before, unequal));
  expectUntouched(restored);

  await runSteps(device, describeRelease(second), INSTALL);
  const updated = await takeSnapshot(device);
  expectUntouched(updated);
  expect(await listWritten(), 'what was written to files').toBe(written);
  expect(updated.volumes, 'what was written to volumes').toMatchObject(before.volumes);
  for (const [name, volume] of Object.entries(updated.anonymous))
    if (volume && before.anonymous[name])
      expect(volume, `the anonymous volume of ${name}`).toBe(before.anonymous[name]);

  await device.sh(WIPE);
  await runSteps(device, describeRelease(second), INSTALL);
  const fresh = await takeSnapshot(device);
  for (const name of isDown ? [] : listActive(second).filter((each) => !changed.includes(each))) {
    if (!before.services[name]) delete fresh.services[name];
    else if (local.stopped.includes(name)) fresh.services[name].isRunning = false;
  }
  expect(updated.services, 'services, against a fresh install').toEqual(fresh.services);
  expect(updated.images).toBe(fresh.images);
  // A network or a volume that only a pruned one-shot used is not made again.
  const used = Object.values(updated.services).flatMap(({ networks, mounts }) => [
    ...networks,
    ...mounts.map((mount) => mount.split(':')[0]),
  ]);
  const unused = Object.keys({ ...fresh.networks, ...fresh.volumes }).filter((name) => !used.includes(name));
  expect(omit(updated.networks, unused), 'networks, against a fresh install').toEqual(omit(fresh.networks, unused));
  expect(Object.keys(updated.volumes)).toEqual(expect.arrayContaining(Object.keys(omit(fresh.volumes, unused))));
  // What was written stays where it is, with the folders above it, unless the release has something new for that path.
  const isStanding = (path) =>
    !(path in second.files) ? !(path in first.files) : first.files[path] === second.files[path];
  const standing = local.written
    .filter(isStanding)
    .flatMap((path) => [path, ...[path.split('/')[0]].filter((top) => !fresh.files[top])]);
  expect(omit(updated.files, standing), 'files, against a fresh install').toEqual(omit(fresh.files, standing));
  await device.sh(WIPE);
}

/** Declares the tests of `seeds`, which are numbers and ranges such as `17,100-200`. */
export function testRandomReleases(options, seeds) {
  const all = parseSeeds(seeds);
  const batches = Array.from({ length: Math.ceil(all.length / SEEDS_PER_DEVICE) }, (_, index) => [
    all.slice(index * SEEDS_PER_DEVICE, (index + 1) * SEEDS_PER_DEVICE),
  ]);
  test.each(batches)(
    `with ${JSON.stringify(options)}, no update leaves a device worse off: seeds %j`,
    async (batch) => {
      const device = await shopDevice(options);
      await device.sh('echo SETTLE_SECONDS=0 >/etc/mender/deltaship.conf');
      for (const seed of batch) {
        const pair = drawPair(seed);
        await playPair(device, pair).catch((error) => {
          error.message = `DEVICE_SEEDS=${seed}: ${error.message}\n${JSON.stringify(pair)}`;
          throw error;
        });
      }
    },
  );
}
