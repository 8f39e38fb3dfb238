import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { writeChunks } from '../../src/io/files.ts';
import { createTar } from '../../src/io/tar-writer.ts';
import { bootDevice } from '../support/device.ts';
import { run } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';
import { PROJECTS, ship } from './projects.ts';

const device = await bootDevice();
afterAll(() => device.remove());

async function unpack(archive, folder) {
  await device.put(archive, '/tmp/files.tar');
  await device.sh('rm -rf "$1"; mkdir "$1"; tar -xf /tmp/files.tar -C "$1"', folder);
}

/** Gives Compose's own reading, with each path of a file in the project replaced by a digest of what is there. */
async function readConfig(command) {
  const json = await device.sh('"$@" config --format json', ...command);
  const digests = new Map();
  for (const [path] of json.matchAll(/(?<=")\/(original|shipped)[^"]*/g)) {
    digests.set(path, await device.sh('find "$1" -type f -exec cat {} + | sort | sha256sum', path));
  }
  return JSON.parse(json, (key, value) => (key.startsWith('x-') ? undefined : (digests.get(value) ?? value)));
}

test.each(Object.entries(PROJECTS))('Compose agrees on %s', async (_, options) => {
  const root = scratchFolder(options.source);
  const { project, tags, entries } = await ship(root, { files: Object.keys(options.source).slice(0, 1), ...options });
  const archive = join(scratchFolder(), 'files.tar');
  await run('tar', ['-cf', archive, '-C', root, '.']);
  await unpack(archive, '/original');
  await writeChunks(archive, createTar(entries).read());
  await unpack(archive, '/shipped');

  const compose = ['docker', 'compose', '--project-name', 'shop'];
  const original = [
    ...['env', ...Object.entries(options.env ?? {}).map((pair) => pair.join('=')), ...compose],
    ...project.files.flatMap((file) => ['--file', `/original/${file}`]),
    ...(options.profiles ?? []).flatMap((profile) => ['--profile', profile]),
  ];
  const images = await device.sh('"$@" config --images', ...original);
  expect(images.split('\n').sort()).toEqual(project.services.map(({ image }) => image).sort());

  const expected = await readConfig(original);
  for (const [name, service] of Object.entries(expected.services)) {
    service.image = tags.get(name);
    service.pull_policy &&= 'never';
    delete service.build;
  }
  // As the app module runs it, and as the docker-compose module does.
  expect(await readConfig([...compose, '--project-directory', '/shipped'])).toEqual(expected);
  expect(await readConfig(['env', '--chdir=/shipped', ...compose])).toEqual(expected);
});
