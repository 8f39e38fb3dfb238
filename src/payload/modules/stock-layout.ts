import { gzip, zlibDeflater } from '../../io/compress.ts';
import type { Compression } from '../../io/decompress.ts';
import type { HashedContent } from '../../io/scratch.ts';
import { createTar, type TarEntry } from '../../io/tar-writer.ts';
import type { PayloadRequest, PayloadTools } from '../update-module.ts';

// How both stock modules want their files packed.

/** Below this, the padding of a plain data archive is a large part of the artifact. */
const SMALL_PAYLOAD = 1 << 20;

export function inFolder(folder: string, entries: TarEntry[]): TarEntry[] {
  return [{ name: folder, folder: true }, ...entries.map((entry) => ({ ...entry, name: `${folder}/${entry.name}` }))];
}

/**
 * The modules unpack with `tar -z`. For any other compression the file is gzip in form only, and the artifact's data
 * archive does the work.
 */
export function gzippedTar(entries: TarEntry[], request: PayloadRequest, tools: PayloadTools): Promise<HashedContent> {
  const tar = createTar(entries);
  return tools.scratch.spool(request.compression === 'gzip' ? tools.compress(tar) : gzip(tar.read(), zlibDeflater(0)));
}

export function dataCompression(files: { content: HashedContent }[], compression: Compression): Compression {
  const isLarge = files.some(({ content }) => content.size > SMALL_PAYLOAD);
  return compression === 'gzip' && isLarge ? 'none' : compression;
}
