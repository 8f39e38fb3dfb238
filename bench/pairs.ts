import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type Chunks, type Content, fileContent, memoryContent } from '../src/io/content.ts';
import { writeAtomically, writeChunks } from '../src/io/files.ts';
import { hashChunks } from '../src/io/hash.ts';
import { indexTar } from '../src/io/tar-index.ts';
import { createTar } from '../src/io/tar-writer.ts';
import { WORK } from './measure.ts';

export const PAIRS = [
  'app-edit',
  'dependency-bump',
  'security-patch',
  'runtime-bump',
  'layers-reshuffled',
  'python-patch',
  'go-binary',
  'compressed-assets',
  'model-file',
  'arm64-runtime',
  'java-service',
  'python-wheels',
  'rust-program',
  'armv7-runtime',
  'armhf-python',
];

const FOLDER = join(WORK, 'pairs');

/** Builds a pair of real images, once, and gives its folder. */
export function imagePair(name: string, env = process.env): string {
  if (!existsSync(join(FOLDER, name, 'new.tar'))) {
    execFileSync(resolve('bench/image-pairs'), [FOLDER, name], { env, stdio: ['ignore', 2, 2] });
  }
  return join(FOLDER, name);
}

/** Writes a pair whose layers `layersOf` gives, unless it is there. */
export async function generatedPair(name: string, layersOf: (side: 'old' | 'new') => Content[]): Promise<string> {
  for (const side of ['old', 'new'] as const) {
    const path = join(FOLDER, name, `${side}.tar`);
    if (existsSync(path)) continue;
    const layers = [];
    for (const content of layersOf(side)) layers.push({ content, hex: (await hashChunks(content.read())).sha256 });
    const rootfs = { type: 'layers', diff_ids: layers.map(({ hex }) => `sha256:${hex}`) };
    const manifest = [{ Config: 'config.json', Layers: layers.map(({ hex }) => `${hex}/layer.tar`) }];
    const archive = createTar([
      { name: 'manifest.json', content: memoryContent(JSON.stringify(manifest)) },
      { name: 'config.json', content: memoryContent(JSON.stringify({ architecture: 'amd64', os: 'linux', rootfs })) },
      ...layers.map(({ hex, content }) => ({ name: `${hex}/layer.tar`, content })),
    ]);
    await writeAtomically(path, (partial) => writeChunks(partial, archive.read()));
  }
  return join(FOLDER, name);
}

/** Each layer holds its files `times` over. Each copy has its byte values permuted, so that no copy helps with another. */
export function enlargedPair(name: string, times: number): Promise<string> {
  const pair = imagePair(name);
  return generatedPair(`${name}-x${times}`, (side) => {
    const unpacked = join(pair, side);
    mkdirSync(unpacked, { recursive: true });
    execFileSync('tar', ['-xf', join(pair, `${side}.tar`), '-C', unpacked]);
    const [{ Layers }] = JSON.parse(execFileSync('cat', [join(unpacked, 'manifest.json')]).toString());
    return (Layers as string[]).map((layer) => {
      const path = join(unpacked, layer);
      const files = indexTar(path).entries.filter(({ type }) => type === 'file');
      const copies = Array.from({ length: times }, (_, copy) =>
        files.map((file) => ({
          name: `${copy}/${file.name}`,
          content: permuted(fileContent(path, file.size, file.offset), 2 * copy + 1),
        })),
      );
      return createTar(copies.flat());
    });
  });
}

function permuted(content: Content, odd: number): Content {
  async function* read(): Chunks {
    for await (const chunk of content.read()) {
      for (let at = 0; at < chunk.length; at++) chunk[at] = (chunk[at] as number) * odd;
      yield chunk;
    }
  }
  return { size: content.size, read };
}

/** Adds up the layers of a pair's new image that follow those which it shares with the old one. */
export function measureChangedLayers(pair: string): number {
  const read = (side: string, name: string): Buffer =>
    execFileSync('tar', ['-xOf', join(pair, side), name], { maxBuffer: Number.POSITIVE_INFINITY });
  const describe = (side: string): { paths: string[]; diffIds: string[] } => {
    const [{ Config, Layers }] = JSON.parse(read(side, 'manifest.json').toString());
    return { paths: Layers, diffIds: JSON.parse(read(side, Config).toString()).rootfs.diff_ids };
  };
  const [old, next] = [describe('old.tar'), describe('new.tar')];
  const first = next.diffIds.findIndex((diffId, index) => diffId !== old.diffIds[index]);
  return next.paths.slice(first).reduce((bytes, path) => bytes + read('new.tar', path).length, 0);
}
