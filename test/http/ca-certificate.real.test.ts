import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createFleet } from '../support/fleet.ts';
import { startTlsGateway } from '../support/tls-gateway.ts';

test('a server with a private authority is refused until --ca-cert names it', async () => {
  const { server, cli } = await createFleet();
  const gateway = await startTlsGateway(server.url);
  const host = ['--mender-host', gateway.host];
  expect(await cli('releases', ...host)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/self.signed certificate.*--ca-cert/),
  });
  expect(await cli('releases', ...host, '--ca-cert', gateway.certificate)).toMatchObject({ status: 0 });
  expect(await cli('releases', ...host, '--ca-cert', gateway.key)).toMatchObject({ status: 2 });

  const key = readFileSync(gateway.key, 'utf8');
  const { status, stderr } = await cli('releases', ...host, `--ca-cert=${key}`);
  expect([status, stderr.includes(key.split('\n')[1])]).toEqual([2, false]);
});
