import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { createServer } from 'node:tls';
import { expect, onTestFinished, test } from 'vitest';
import { createFleet } from '../support/fleet.ts';
import { run } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';

test('a server with a private authority is refused until --ca-cert names it', async () => {
  const { server, cli } = await createFleet();
  const folder = scratchFolder();
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout key -out cert';
  await run('openssl', request.split(' '), { cwd: folder });
  const gateway = createServer(
    { key: readFileSync(join(folder, 'key')), cert: readFileSync(join(folder, 'cert')) },
    (socket) => {
      socket
        .on('error', () => {})
        .pipe(connect(new URL(server.url).port, '127.0.0.1').on('error', () => {}))
        .pipe(socket);
    },
  );
  await once(gateway.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void gateway.close());

  const host = ['--mender-host', `127.0.0.1:${gateway.address().port}`];
  expect(await cli('releases', ...host)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/self.signed certificate.*--ca-cert/),
  });
  expect(await cli('releases', ...host, '--ca-cert', join(folder, 'cert'))).toMatchObject({ status: 0 });
  expect(await cli('releases', ...host, '--ca-cert', join(folder, 'key'))).toMatchObject({ status: 2 });
});
