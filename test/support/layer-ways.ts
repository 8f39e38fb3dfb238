// What the tests need to see, and to choose, the way in which a device gets its layers.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readArtifact } from '../../src/artifact/reader.ts';
import { writeArtifactFile } from '../../src/artifact/writer.ts';
import { collect, memoryContent } from '../../src/io/content.ts';
import { hashContent } from '../../src/io/scratch.ts';
import { testContext } from './context.ts';
import { scratchFolder } from './scratch.ts';

/** The artifact with `edit` applied to each file and to the header, and checksums that agree with that. */
export async function editArtifact({ path }, { editFile = () => {}, editHeader = () => {} }) {
  const files = [];
  const header = await readArtifact(memoryContent(readFileSync(path)).read(), path, async (name, chunks) => {
    const bytes = await collect(chunks, Infinity, name);
    editFile(name, bytes);
    files.push({ name, content: await hashContent(memoryContent(bytes)) });
  });
  editHeader(header);
  const edited = join(scratchFolder(), 'edited.mender');
  await writeArtifactFile(edited, header, { files, compression: 'gzip' }, testContext());
  return { path: edited };
}

/** The artifact with a bit changed in the middle of each patch. */
export function withDamagedPatch(artifact) {
  const editFile = (name, bytes) => {
    if (name.startsWith('layer-')) bytes[bytes.length >> 1] ^= 1;
  };
  return editArtifact(artifact, { editFile });
}

/** Puts a shell script in front of one of the device's programs, which then runs unless the script exits. */
export function wrapProgram(device, name, script) {
  const text = `#!/bin/sh\n${script}\nexec /usr/bin/${name} "$@"`;
  return device.sh('printf "%s\\n" "$2" >"/usr/sbin/$1"; chmod +x "/usr/sbin/$1"', name, text);
}

/** Gives a function that says how often `docker save` has run since it was last asked. */
export async function countSaves(device) {
  await wrapProgram(device, 'docker', '[ "$1" != save ] || echo >>/run/saves');
  return async () => Number(await device.sh('touch /run/saves; wc -l </run/saves; rm /run/saves'));
}

/** Runs `work` while `df` says that each disk has `bytes` free. */
export async function withFreeSpace(device, bytes, work) {
  await wrapProgram(device, 'df', `echo; echo disk 1 1 ${Math.floor(bytes / 1024)}; exit`);
  await work();
  await device.sh('rm /usr/sbin/df');
}

/** Gives the bytes that reach the disk during `work`. The device must have a disk of its own. */
export async function measureWrites(device, work) {
  const read = async () =>
    512 * Number(await device.sh(`sync -f /data; awk '{ print $7 }' "/sys/dev/block/$(mountpoint -d /data)/stat"`));
  const before = await read();
  await work();
  return (await read()) - before;
}
