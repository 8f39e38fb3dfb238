// The ways in which a device gets at the layers of its base, and what each costs it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isRefusedDelta } from '../../src/rollout/device-log.ts';
import { programLayer } from '../support/application.ts';
import { layerOf } from '../support/images.ts';
import {
  countSaves,
  editArtifact,
  measureWrites,
  withDamagedPatch,
  withFreeSpace,
  wrapProgram,
} from '../support/layer-ways.ts';
import { run } from '../support/programs.ts';
import { seededBytes } from '../support/random.ts';
import { scratchFolder } from '../support/scratch.ts';
import { buildShop, MODULE, shopDevice } from '../support/shop.ts';

const MB = 1e6;
const LARGE = layerOf({ large: Buffer.alloc(50 * MB, seededBytes('large', 4000)), dropped: 'x' });
const HIDE_ENGINE = `exec unshare --mount sh -c 'mount -t tmpfs none /var/lib/docker && exec /opt/deltaship "$@"' sh "$@"`;

/** A layer with names that the engine's list of parts must escape or encode, and entries that have no content. */
async function oddLayer(revision) {
  const names = ['plain', 'a "quoted" <name> & \\ \t\u2028', 'é😀', `${'long/'.repeat(40)}name`, 'raw'];
  const files = Object.fromEntries(names.map((name) => [`tree/${name}`, seededBytes(name, 20_000)]));
  const folder = scratchFolder({ ...files, 'tree/.wh.dropped': '', 'tree/empty': '' });
  const script = `cd tree; mv raw "$(printf 'raw\\377')"; ln plain hard; ln -s plain soft; echo ${revision} >revision
    tar -cf ../layer.tar --sort=name --mtime=@0 --owner=0 --group=0 .`;
  await run('sh', ['-ec', script], { cwd: folder });
  return readFileSync(join(folder, 'layer.tar'));
}

/** Gives a function that builds each next release as a delta from the one before. The first is a full artifact. */
function releases(layersOf) {
  const bases = [];
  return async (options) => {
    const delta = bases.length > 0 && { delta: true, full: false, bases: [...bases], codec: 'vcdiff' };
    const artifact = await buildShop({ web: { layers: await layersOf(bases.length) } }, { ...delta, ...options });
    bases.push(artifact.path);
    return artifact;
  };
}

async function expectRefusal(device, artifact, message) {
  const runs = await device.runs();
  const output = await device.expectStatus(1, artifact);
  expect(output).toMatch(message);
  expect(isRefusedDelta(output, 'deltaship'), output).toBe(true);
  expect(await device.runs()).toEqual(runs);
}

const readCodecs = (device) => device.sh(`${MODULE} inventory | sed -n s/.*codecs=//p`);

test.each([
  ['classic', 'trixie'],
  ['containerd', 'trixie'],
  ['classic', 'bookworm'],
])('a delta is rebuilt in place, with little disk and no xdelta3 (%s, %s)', async (store, suite) => {
  const device = await shopDevice({ store, suite, hasOwnDisk: true });
  await device.sh('rm /usr/bin/xdelta3');
  const saves = await countSaves(device);
  // The last layer never changes, but must be loaded again.
  const next = releases(async (revision) => [LARGE, await oddLayer(revision), programLayer('same')]);
  await device.expectStatus(0, await next());
  for (const [index, codec] of ['vcdiff', 'native'].entries()) {
    const delta = await next({ codec });
    expect(delta.bytes).toBeLessThan(30_000);
    await withFreeSpace(device, 40 * MB, async () => {
      const written = await measureWrites(device, () => device.expectStatus(0, delta));
      expect(written).toBeGreaterThan(300_000);
      expect(written).toBeLessThan(20 * MB);
    });
    expect(await device.inService('web', 'cat', '/revision')).toBe(String(index + 1));
  }
  expect(await saves()).toBe(0);
});

test.each(['classic', 'containerd'])('a layer that comes out wrong leaves nothing behind (%s)', async (store) => {
  const device = await shopDevice({ store });
  const saves = await countSaves(device);
  const program = Buffer.concat([Buffer.from('as shipped'), seededBytes('program', 3 * MB)]);
  const next = releases((revision) => [layerOf({ program, last: String(revision) })]);
  await device.expectStatus(0, await next());
  const delta = await next({ codec: 'native' });
  await expectRefusal(device, await withDamagedPatch(delta), /could not be rebuilt/);
  expect(await saves()).toBe(0);

  // The changed bytes reach the engine long before the digest shows them to be wrong.
  const swap = (
    from,
    to,
  ) => `for file in $(find /var/lib/docker -xdev -type f -size +2900k -exec grep -l '${from}' {} +); do
    printf '${to}' | dd of="$file" bs=1 seek="$(grep -abo '${from}' "$file" | cut -d: -f1)" conv=notrunc; done`;
  await device.sh(swap('as shipped', 'was edited'));
  await expectRefusal(device, delta, /not as expected in the engine's folders/);
  expect(await device.sh('docker images -q | wc -l')).toBe('1');

  // The bytes are right again just as the first load has failed, so the second must not go on from what that left.
  await wrapProgram(device, 'docker', '[ "$1" != save ] || sh /run/mend 2>/dev/null');
  await device.sh('printf %s "$1" >/run/mend', swap('was edited', 'as shipped'));
  expect(await device.expectStatus(0, delta)).toContain('not as expected');
});

test('a store that is not as expected is read with docker save, if there is room for that', async () => {
  const device = await shopDevice();
  const saves = await countSaves(device);
  const next = releases((revision) => [LARGE, programLayer('web', revision)]);
  await device.expectStatus(0, await next());

  // Docker reads a gzip file that has a name in its header, and the decoder does not.
  await device.sh(`for folder in /var/lib/docker/image/overlay2/layerdb/sha256/*; do
    cd "$folder"; gzip -d tar-split.json.gz; gzip tar-split.json; done`);
  const first = await next();
  await withFreeSpace(device, 40 * MB, () => expectRefusal(device, first, /not as expected[^]*the update needs/));
  expect(await saves()).toBe(0);
  await device.expectStatus(0, first);
  expect(await saves()).toBe(1);

  // A client in a container sees none of the engine's folders, and knows that before the download.
  await device.sh(`mv ${MODULE} /opt/; printf '%s\\n' '#!/bin/sh' "$1" >${MODULE}; chmod +x ${MODULE}`, HIDE_ENGINE);
  const second = await next({ codec: 'native' });
  const step = await device.unpack(second);
  await withFreeSpace(device, 40 * MB, async () => expect((await step('Download')).stdout).toMatch(/the update needs/));
  await device.expectStatus(0, second);
  expect(await saves()).toBe(1);
});

test.each([
  ['classic', 1],
  ['containerd', 0],
])('a device of another kind uses xdelta3, and refuses a native patch (%s)', async (store, expectedSaves) => {
  const device = await shopDevice({ store });
  await wrapProgram(device, 'uname', 'echo riscv64; exit');
  expect(await readCodecs(device)).toBe('none\nvcdiff\ncopy\nkept');
  const saves = await countSaves(device);
  const next = releases((revision) => [programLayer('web', revision), programLayer('same')]);
  await device.expectStatus(0, await next());
  const delta = await next();
  await device.sh('mv /usr/bin/xdelta3 /opt/');
  await expectRefusal(device, delta, /the program xdelta3 is missing/);
  await device.sh('mv /opt/xdelta3 /usr/bin/');
  // The artifacts of earlier releases lack this figure.
  const editHeader = ({ metaData }) => {
    metaData.update = metaData.update.replace(/"image":\d+,/, '');
  };
  await device.expectStatus(0, await editArtifact(delta, { editHeader }));
  expect(await saves()).toBe(expectedSaves);

  const { status, stdout } = await (await device.unpack(await next({ codec: 'native' })))('Download');
  expect([status, isRefusedDelta(stdout, 'deltaship')], stdout).toEqual([1, true]);
  expect(stdout).toContain('"native" cannot run');
});

test('the decoder is unpacked once, to a place where it can run', async () => {
  const device = await shopDevice();
  const describe = (folder) => device.sh(`stat -c '%i %y' ${folder}/decoder`);
  expect(await readCodecs(device)).toContain('native');
  expect(await device.sh('ls /data')).not.toContain('deltaship');

  await device.sh('mount -t tmpfs -o noexec none /run/deltaship');
  expect(await readCodecs(device)).toContain('native');
  const written = await describe('/data/deltaship');
  expect(await readCodecs(device)).toContain('native');
  expect(await describe('/data/deltaship')).toBe(written);
  await device.sh('truncate -s 5000 /data/deltaship/decoder');
  expect(await readCodecs(device)).toContain('native');

  await device.sh('mount -t tmpfs -o noexec none /data/deltaship');
  expect(await readCodecs(device)).not.toContain('native');
  const useless = await describe('/data/deltaship');
  await readCodecs(device);
  expect(await describe('/data/deltaship')).toBe(useless);

  const kinds = { x86_64: 'amd64', aarch64: 'arm64', armv8l: 'armv7', armv6l: 'armv6', armv7l: 'armv7' };
  for (const [machine, architecture] of Object.entries(kinds)) {
    await wrapProgram(device, 'uname', `echo ${machine}; exit`);
    await readCodecs(device);
    const built = readFileSync(join(import.meta.dirname, `../../device/built/decoder-${architecture}`));
    expect(readFileSync(device.hostPath('/run/deltaship/decoder')).equals(built), machine).toBe(true);
  }
});
