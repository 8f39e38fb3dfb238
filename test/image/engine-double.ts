import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { json, writeTar } from '../support/images.ts';
import { scratchFolder } from '../support/scratch.ts';

/**
 * An engine with faults that a real one has only by chance. It tells `info`, knows `image` by `id` under any name, and
 * saves it as the archive of `files`, or fails to. Gives its address.
 */
export async function startEngine({ info = {}, image, id = image?.configDigest, files } = {}) {
  const folder = scratchFolder();
  const archive = files && readFileSync(await writeTar(join(folder, 'saved.tar'), files));
  const server = createServer(({ url }, response) => {
    if (url === '/_ping') return response.end('OK');
    if (url === '/info') return response.end(json(info));
    if (!image) return response.writeHead(404).end();
    if (url.endsWith('/get')) return archive ? response.end(archive) : response.writeHead(500).end('content not found');
    const { os: Os, architecture: Architecture } = JSON.parse(image.config);
    response.end(json({ Id: id, Os, Architecture, RootFS: { Layers: image.diffIds } }));
  });
  await once(server.listen(join(folder, 'sock')), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `unix://${join(folder, 'sock')}`;
}
