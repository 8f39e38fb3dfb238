import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { onTestFinished } from 'vitest';
import { memoryContent } from '../../src/io/content.ts';
import { sha256 } from '../../src/io/hash.ts';
import { createTar } from '../../src/io/tar-writer.ts';
import { MenderClient } from '../../src/mender/client.ts';
import { testContext } from '../support/context.ts';
import { startMenderServer } from '../support/mender/server.ts';
import { scratchFolder } from '../support/scratch.ts';

/** A server for one test, and a client of it. */
export async function connect(options) {
  const server = await startMenderServer(options);
  onTestFinished(() => server.stop());
  const context = testContext({ DELTASHIP_POLL_MS: '2' });
  const calls = (method, ending) =>
    server.requests.filter((each) => each.method === method && each.path.endsWith(ending));
  return { server, context, calls, client: new MenderClient({ host: server.url, token: server.token }, context) };
}

const tar = (files) =>
  buffer(createTar(Object.entries(files).map(([name, data]) => ({ name, content: memoryContent(data) }))).read());

export async function makeArtifact(options = {}) {
  const { name = 'shop-1', deviceTypes = ['pi'], provides = {}, depends = {}, payload = 'data' } = options;
  const { metaData, signed = false, description } = options;
  const version = '{"format":"mender","version":3}';
  const header = gzipSync(
    await tar({
      'header-info': JSON.stringify({
        payloads: [{ type: 'app' }],
        artifact_provides: { artifact_name: name },
        artifact_depends: { device_type: deviceTypes },
      }),
      'headers/0000/type-info': JSON.stringify({
        type: 'app',
        artifact_provides: provides,
        artifact_depends: depends,
        clears_artifact_provides: ['rootfs-image.shop.*'],
      }),
      ...(metaData && { 'headers/0000/meta-data': JSON.stringify(metaData) }),
    }),
  );
  const bytes = await tar({
    version,
    manifest: `${sha256(payload)}  data/0000/payload\n${sha256(header)}  header.tar.gz\n${sha256(version)}  version\n`,
    ...(signed && { 'manifest.sig': 'c2lnbmF0dXJl' }),
    'header.tar.gz': header,
    'data/0000.tar': await tar({ payload }),
  });
  const path = join(scratchFolder(), 'artifact.mender');
  writeFileSync(path, bytes);
  const files = [{ name: 'payload', sha256: sha256(payload) }];
  return { path, bytes: bytes.length, name, deviceTypes, provides, depends, files, metaData, signed, description };
}

/** Each way that one call can go wrong and be worth another try. */
export const PASSING_FAULTS = [
  { status: 429, retryAfter: 0 },
  { status: 429 },
  { status: 502 },
  { kind: 'reset' },
  { kind: 'lost-reply' },
  { kind: 'lost-reply', status: 504 },
  { kind: 'cut-reply' },
];
