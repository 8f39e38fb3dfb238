import { join } from 'node:path';
import { rootCertificates } from 'node:tls';
import { expect, test } from 'vitest';
import { readCaCertificate } from '../../src/http/ca-certificate.ts';
import { scratchFolder } from '../support/scratch.ts';

const [first, second] = rootCertificates;
const BOTH = `${first}\n${second}\n`;

test.each([
  ['indented', BOTH.replace(/^/gm, '    ')],
  ['on one line', BOTH.replaceAll('\n', '\\n')],
  ['joined with no line break', first + second],
  ['joined with their byte-order marks', `\ufeff${first}\n\ufeff${second}\n`],
])('certificates that are %s read as clean ones', async (_, text) => {
  expect(await readCaCertificate(text)).toBe(BOTH);
  expect(await readCaCertificate(join(scratchFolder({ 'ca.pem': text }), 'ca.pem'))).toBe(BOTH);
});

test('a damaged certificate after a sound one is refused, as TLS would drop it in silence', async () => {
  await expect(readCaCertificate(`${first}\n${second.slice(0, 200)}`)).rejects.toThrow('certificate 2 cannot be read');
});
