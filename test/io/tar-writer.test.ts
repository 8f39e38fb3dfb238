import { join } from 'node:path';
import { expect, test } from 'vitest';
import { memoryContent } from '../../src/io/content.ts';
import { indexTar } from '../../src/io/tar-index.ts';
import { readTar } from '../../src/io/tar-reader.ts';
import { createTar } from '../../src/io/tar-writer.ts';
import { bytesOf } from '../support/samples.ts';
import { scratchFolder } from '../support/scratch.ts';

test('long names and links survive both tar readers', async () => {
  const [name, linkTarget] = [`${'папка/'.repeat(30)}file`, 'x'.repeat(150)];
  const archive = createTar([
    { name, content: memoryContent('data') },
    { name: 'link', linkTarget },
  ]);
  const bytes = await bytesOf(archive.read());
  expect(bytes.length).toBe(archive.size);
  const expected = [
    { name, size: 4 },
    { name: 'link', linkTarget },
  ];
  expect(await Array.fromAsync(readTar(archive.read(), Error))).toMatchObject(expected);
  expect(indexTar(join(scratchFolder({ tar: bytes }), 'tar'))).toMatchObject({ complete: true, entries: expected });
});
