import { statSync } from 'node:fs';
import { type Content, fileContent, memoryContent } from '../src/io/content.ts';
import { writeChunks } from '../src/io/files.ts';
import { hashChunks } from '../src/io/hash.ts';
import { createTar } from '../src/io/tar-writer.ts';

/**
 * Stands in for `docker build` and `docker save`: this machine's Node in one layer and the application in another.
 * It has the size and the content of a real image, but no operating system, so it is for measuring and not for running.
 */
export async function writeDemoImage(path: string, server: Buffer, version: string): Promise<void> {
  const node = fileContent(process.execPath, statSync(process.execPath).size);
  const layers: Content[] = [
    createTar([
      { name: 'etc/build-id', content: memoryContent(version) },
      { name: 'usr/local/bin/node', content: node, mode: 0o755 },
    ]),
    createTar([{ name: 'app/server.mjs', content: memoryContent(server) }]),
  ];
  const sums = await Promise.all(layers.map((layer) => hashChunks(layer.read())));
  const rootfs = { type: 'layers', diff_ids: sums.map(({ sha256 }) => `sha256:${sha256}`) };
  const config = { architecture: 'arm64', os: 'linux', config: { Cmd: ['node', '/app/server.mjs'] }, rootfs };
  const files = layers.map((content, index) => ({ name: `${index}/layer.tar`, content }));
  const manifest = [{ Config: 'config.json', Layers: files.map(({ name }) => name) }];
  const archive = createTar([
    { name: 'manifest.json', content: memoryContent(JSON.stringify(manifest)) },
    { name: 'config.json', content: memoryContent(JSON.stringify(config)) },
    ...files,
  ]);
  await writeChunks(path, archive.read());
}
