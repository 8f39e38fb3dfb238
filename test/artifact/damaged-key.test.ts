import { createPrivateKey } from 'node:crypto';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readSigningKey } from '../../src/artifact/signature.ts';
import { testContext } from '../support/context.ts';
import { createKeys } from '../support/keys.ts';
import { scratchFolder } from '../support/scratch.ts';

test('a key whose private and public halves differ is refused', async () => {
  const [own, other] = [createKeys(), createKeys()].map(({ pem }) =>
    createPrivateKey(pem).export({ type: 'sec1', format: 'der' }),
  );
  const der = Buffer.concat([own.subarray(0, -64), other.subarray(-64)]);
  const pem = `-----BEGIN EC PRIVATE KEY-----\n${der.toString('base64')}\n-----END EC PRIVATE KEY-----\n`;
  const key = join(scratchFolder({ 'key.pem': pem }), 'key.pem');
  await expect(readSigningKey({ key }, testContext())).rejects.toMatchObject({
    code: 'KEY_INVALID',
  });
});
