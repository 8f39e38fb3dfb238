import { createZlibDeflater, gzip } from '../../io/compress.ts';
import type { Compression } from '../../io/decompress.ts';
import { decompress } from '../../io/decompress.ts';
import type { HashedContent } from '../../io/scratch.ts';
import type { StreamedEntry } from '../../io/tar-reader.ts';
import { readTar } from '../../io/tar-reader.ts';
import { createTar, type TarEntry } from '../../io/tar-writer.ts';
import type { LayerSink, PayloadRequest, PayloadTools, StreamedPayloadFile } from '../update-module.ts';

// How Mender's own modules, `app` and `docker-compose`, want their files packed.

/** Below this, the padding of a plain data archive is a large part of the artifact. */
const SMALL_PAYLOAD = 1 << 20;

/** Puts tar entries into a folder. */
export function inFolder(folder: string, entries: TarEntry[]): TarEntry[] {
  return [{ name: folder, folder: true }, ...entries.map((entry) => ({ ...entry, name: `${folder}/${entry.name}` }))];
}

/** Takes tar entries out of the folder that `inFolder` put them in. */
export function outOfFolder(folder: string, entries: TarEntry[]): TarEntry[] {
  return entries
    .filter(({ name }) => name.startsWith(`${folder}/`))
    .map((entry) => ({ ...entry, name: entry.name.slice(folder.length + 1) }));
}

/**
 * Packs entries as a `.tar.gz`, which the modules unpack with `tar -z`. With any compression but gzip, the file is gzip
 * in form only, and the artifact's data archive does the work.
 */
export function gzippedTar(entries: TarEntry[], request: PayloadRequest, tools: PayloadTools): Promise<HashedContent> {
  const tar = createTar(entries);
  return tools.scratch.spool(
    request.compression === 'gzip' ? tools.compress(tar) : gzip(tar.read(), createZlibDeflater(0)),
  );
}

/** Chooses the compression of the artifact's data archive. Large files that are gzip already gain nothing from more. */
export function dataCompression(files: { content: HashedContent }[], compression: Compression): Compression {
  const isLarge = files.some(({ content }) => content.size > SMALL_PAYLOAD);
  return compression === 'gzip' && isLarge ? 'none' : compression;
}

/** Streams the entries of every image archive in a stock module's `images.tar.gz`. Any other file has none. */
export async function* readImageEntries(
  { name, chunks }: StreamedPayloadFile,
  sink: LayerSink,
): AsyncIterable<StreamedEntry> {
  if (name !== 'images.tar.gz') return;
  for await (const archive of readTar(decompress(chunks, `${name} of ${sink.label}`), sink.refuse)) {
    if (/\.(img|tar)$/.test(archive.name)) yield* readTar(archive.chunks, sink.refuse);
  }
}
