import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readSigningKey } from '../../src/artifact/signature.ts';
import { loadConfig } from '../../src/config/config.ts';
import { findVersionFile } from '../../src/version/version-file.ts';
import { read, readServiceImages } from '../compose/projects.ts';
import { testContext } from '../support/context.ts';
import { createKeys } from '../support/keys.ts';
import { scratchFolder } from '../support/scratch.ts';

// Every reader of a file that a person saves must go through src/io/text.ts.

const { pem } = createKeys();

test.each([
  ['a byte-order mark and CRLF', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['big-endian UTF-16 with no mark', (text) => Buffer.from(text, 'utf16le').swap16()],
  ['trailing blanks and no last line break', (text) => text.replaceAll('\n', ' \t\n').slice(0, -1)],
])('files saved with %s read as clean ones', async (_, save) => {
  const folder = scratchFolder({
    'compose.yaml': save('services:\n  web:\n    image: web:${TAG}\n'),
    '.env': save('TAG=1.2\n'),
    VERSION: save('v1.2.3\n'),
    'deltaship.yaml': save('lts:\n  - 3.10\n'),
    'key.pem': save(pem),
  });
  expect(await readServiceImages(folder, { files: ['compose.yaml'] })).toEqual({ web: 'web:1.2' });
  expect((await findVersionFile(folder, folder)).version.text).toBe('1.2.3');
  expect((await loadConfig({ folder })).lts).toEqual(['3.10']);
  const key = await readSigningKey({ key: join(folder, 'key.pem') }, testContext());
  expect(key.export({ type: 'pkcs8', format: 'pem' })).toBe(pem);
});

test('a refusal names the line of a no-break space, or of a byte from a code page', async () => {
  const hint = expect.stringContaining('Line 3 has a no-break space');
  await expect(read({ 'c.yml': 'services:\n  web:\n    image:\u00a0web\n' })).rejects.toMatchObject({ hint });
  const folder = scratchFolder({ 'deltaship.yaml': 'format: 1\nship:\n  platform:\u00a0arm64\n' });
  await expect(loadConfig({ folder })).rejects.toMatchObject({ hint });
  await expect(read({ 'c.yml': Buffer.from('services:\n# café\n', 'latin1') })).rejects.toThrow('at line 2');
});
