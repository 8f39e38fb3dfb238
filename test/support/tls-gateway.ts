import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { createServer } from 'node:tls';
import { onTestFinished } from 'vitest';
import { run } from './programs.ts';
import { scratchFolder } from './scratch.ts';

/** Puts TLS with a private authority before a server on loopback. Gives its `host`, and the files of its key pair. */
export async function startTlsGateway(url, subject = 'IP:127.0.0.1') {
  const folder = scratchFolder();
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -addext subjectAltName=${subject} -keyout key -out cert`;
  await run('openssl', request.split(' '), { cwd: folder });
  const [key, certificate] = [join(folder, 'key'), join(folder, 'cert')];
  const gateway = createServer({ key: readFileSync(key), cert: readFileSync(certificate) }, (socket) => {
    socket
      .on('error', () => {})
      .pipe(connect(new URL(url).port, '127.0.0.1').on('error', () => {}))
      .pipe(socket);
  });
  await once(gateway.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void gateway.close());
  return { host: `127.0.0.1:${gateway.address().port}`, key, certificate };
}
