import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createApplication, deltaship, programLayer } from '../support/application.ts';
import { imageOf } from '../support/images.ts';
import { run } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';

const kinds = ['app', 'docker-compose', 'deltaship'].flatMap((module) =>
  ['gzip', 'xz', 'none'].map((compression) => [module, compression]),
);

test.each(kinds)(
  'mender-artifact accepts full and delta %s artifacts with compression %s',
  async (module, compression) => {
    const app = createApplication('--module', module, '--compression', compression, '-t', 'second-type');
    const image = (revision) => ({ web: imageOf([programLayer('os', 0, 2_000_000), programLayer('web', revision)]) });
    await app.release('1.0.0', image(0));
    const { delta, full } = await app.release('1.1.0', image(1));
    for (const { path } of [delta, full])
      expect(await run('mender-artifact', ['validate', path])).toMatch(/validated successfully/);

    const shown = await run('mender-artifact', ['read', '--no-progress', delta.path]);
    expect(shown).toContain('Name: shop-1.1.0-from-1.0.0');
    expect(shown).toContain("Compatible devices: '[second-type test-device]'");
    expect(shown).toMatch(/Depends:[^]*rootfs-image\.shop\.version: 1\.0\.0/);
    expect(shown).toContain('Clears Provides: ["rootfs-image.shop.*"]');
  },
);

test.each(['gzip', 'lzma', 'none'])(
  "inspect reads mender-artifact's own output with compression %s",
  async (compression) => {
    const folder = scratchFolder({
      payload: 'hello',
      ArtifactInstall_Enter_00: '#!/bin/sh\n',
      'meta.json': '{"key":"value"}',
    });
    const flags =
      '-T single-file -n theirs -t one -t two -f payload -s ArtifactInstall_Enter_00 -m meta.json -d wanted:yes -o out.mender';
    await run('mender-artifact', ['--compression', compression, 'write', 'module-image', ...flags.split(' ')], {
      cwd: folder,
    });
    expect((await deltaship(['inspect', '--json', join(folder, 'out.mender')])).json).toMatchObject({
      name: 'theirs',
      type: 'single-file',
      deviceTypes: ['one', 'two'],
      depends: { wanted: 'yes' },
      metaData: { key: 'value' },
      scripts: ['ArtifactInstall_Enter_00'],
      files: [{ name: 'payload', size: 5 }],
      record: null,
    });
  },
);

// Debian 12's mender-artifact is older than zstd, so the data is unpacked with the zstd program and checked without it.
test('a zstd artifact is valid once its data is unpacked', async () => {
  const app = createApplication('--compression', 'zstd');
  const { full } = await app.release('1.0.0', { web: imageOf([programLayer('web')]) });
  const script = `tar -xf "$1" && zstd -q -d data/0000.tar.zst &&
    tar -cf plain.mender version manifest header.tar.gz data/0000.tar && mender-artifact validate plain.mender`;
  expect(await run('sh', ['-c', script, 'sh', full.path], { cwd: scratchFolder() })).toMatch(/validated successfully/);
});
