import { posix } from 'node:path';
import { Memo } from '../core/memo.ts';
import { collect, fileContent } from '../io/content.ts';
import { type IndexedEntry, indexTar } from '../io/tar-index.ts';
import type { Layer } from './image.ts';

/** A regular file of an image. */
export interface ImageFile {
  /** Where it is, after every link has been followed. */
  path: string;
  /** Its first bytes. */
  head: Buffer;
}

interface IndexedLayerTar {
  tarPath: string;
  entries: Map<string, IndexedEntry>;
}

const HEAD_BYTES = 256;
const MAX_LINKS = 40;

/**
 * The files that a container of an image would see. No layer is fetched: a look-up ends at the first layer from the top
 * that the store lacks, as that may hide anything below it.
 */
export class LayeredFiles {
  readonly #layers: readonly Layer[];
  readonly #indexes = new Memo<IndexedLayerTar | undefined>();

  constructor(layers: readonly Layer[]) {
    this.#layers = layers.toReversed();
  }

  /** Finds the regular file at an absolute path, through any links. */
  async find(path: string): Promise<ImageFile | undefined> {
    const rest = path.split('/');
    let folder = '/';
    for (let links = 0; rest.length > 0 && links <= MAX_LINKS; ) {
      const current = posix.join(folder, rest.shift() as string);
      const found = await this.#findEntry(current);
      if (found?.entry.type === 'symlink') {
        links++;
        if (found.entry.linkTarget.startsWith('/')) folder = '/';
        rest.unshift(...found.entry.linkTarget.split('/'));
      } else if (rest.length > 0) {
        folder = current;
      } else if (found) {
        return readFile(current, found.entry, found.index);
      }
    }
    return undefined;
  }

  async #findEntry(path: string): Promise<{ entry: IndexedEntry; index: IndexedLayerTar } | undefined> {
    if (path === '/') return undefined;
    for (const layer of this.#layers) {
      const index = await this.#indexes.get(layer.diffId, () => indexLayer(layer));
      if (!index) return undefined;
      const entry = index.entries.get(path);
      if (entry) return { entry, index };
      if (hidesLowerFile(index, path)) return undefined;
    }
    return undefined;
  }
}

async function indexLayer(layer: Layer): Promise<IndexedLayerTar | undefined> {
  const blob = await layer.findStored?.();
  if (!blob) return undefined;
  const { entries, complete } = indexTar(blob.path);
  if (!complete && blob.size > 0) return undefined;
  return { tarPath: blob.path, entries: new Map(entries.map((entry) => [posix.join('/', entry.name), entry])) };
}

/** Says whether a layer has a whiteout for a path or a folder above it, or makes such a folder opaque. */
function hidesLowerFile({ entries }: IndexedLayerTar, path: string): boolean {
  for (let current = path; current !== '/'; current = posix.dirname(current)) {
    const markers = [`.wh.${posix.basename(current)}`, '.wh..wh..opq'];
    if (markers.some((name) => entries.has(posix.join(current, '..', name)))) return true;
  }
  return false;
}

async function readFile(path: string, entry: IndexedEntry, index: IndexedLayerTar): Promise<ImageFile | undefined> {
  const file = entry.type === 'hardlink' ? index.entries.get(posix.join('/', entry.linkTarget)) : entry;
  if (file?.type !== 'file') return undefined;
  const content = fileContent(index.tarPath, Math.min(file.size, HEAD_BYTES), file.offset);
  return { path, head: await collect(content.read(), HEAD_BYTES, path) };
}
