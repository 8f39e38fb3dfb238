import { rm, stat, writeFile } from 'node:fs/promises';
import { join, posix } from 'node:path';
import type { Context } from '../../core/context.ts';
import { DeltashipError } from '../../core/errors.ts';
import { type Chunks, type Content, collect, fileContent, limitSize, peek, readChunks } from '../../io/content.ts';
import { decompress, detectCompression } from '../../io/decompress.ts';
import { unlessMissing } from '../../io/files.ts';
import { indexTar } from '../../io/tar-index.ts';
import { MAX_TAR_ENTRIES } from '../../io/tar-reader.ts';
import { TAR_BLOCK } from '../../io/tar-writer.ts';
import type { BlobStore } from '../blob-store.ts';
import { checkLimit, readUnpackedLimit } from '../limits.ts';

/**
 * A function that finds a file of an archive or a folder by its name there. A name is only ever looked up, never
 * written to.
 */
export type ArchiveFiles = (name: string) => Promise<Content | undefined>;

const MAX_LINKS = 16;
const MAGIC_LENGTH = 6;

/** Opens archives for reading in any order. One that is not a plain tar on disk is first copied to one. */
export class ArchiveOpener {
  readonly #store: BlobStore;
  readonly #context: Context;
  readonly #copies: string[] = [];

  constructor(store: BlobStore, context: Context) {
    this.#store = store;
    this.#context = context;
  }

  /** Opens an archive, compressed or not, or a folder. */
  async openPath(path: string): Promise<ArchiveFiles> {
    const entry = await unlessMissing(stat(path));
    if (!entry) throw new DeltashipError('FILE_NOT_FOUND', `The image file ${path} does not exist.`, 'Check the path.');
    if (entry.isDirectory()) return openFolder(path);
    if (entry.isFile()) {
      const head = await collect(fileContent(path, Math.min(entry.size, MAGIC_LENGTH)).read(), MAGIC_LENGTH, path);
      if (head[0] === 0xff && head[1] === 0xfe) {
        const message = `${path} is not an image archive but UTF-16 text, as \`>\` writes in Windows PowerShell.`;
        throw new DeltashipError('IMAGE_INVALID', message, 'Save it again with `docker save -o FILE`.');
      }
      if (detectCompression(head) === 'none') return openTar(path, path);
    }
    return this.openStream(() => readChunks(path), path);
  }

  /** Opens a streamed archive, by decompressing it into a temporary file. `label` names it in errors. */
  async openStream(read: () => Chunks, label: string): Promise<ArchiveFiles> {
    const limit = readUnpackedLimit(this.#context);
    const copy = await this.#store.scratchPath();
    this.#copies.push(copy);
    await writeFile(copy, limitSize(requireTar(decompress(read(), label), label), limit, label), {
      signal: this.#context.signal,
    });
    return openTar(copy, label);
  }

  /** Removes the temporary copies of archives. */
  async close(): Promise<void> {
    await Promise.all(this.#copies.splice(0).map((copy) => rm(copy, { force: true })));
  }
}

/** Builds the error for a file that is no image archive. */
export function notAnArchiveError(label: string, problem: string): DeltashipError {
  const hint = 'Make it with `docker save`, `docker buildx build --output type=oci` or `skopeo copy`.';
  return new DeltashipError('IMAGE_INVALID', `${label} is not an image archive: ${problem}.`, hint);
}

/** Passes a tar stream on. It refuses anything else at the first block, rather than after it has been copied whole. */
async function* requireTar(chunks: Chunks, label: string): Chunks {
  const { head, all } = await peek(chunks, TAR_BLOCK);
  for await (const chunk of all) {
    if (head.toString('latin1', 257, 262) !== 'ustar') throw notAnArchiveError(label, 'it is not a tar file');
    yield chunk;
  }
}

function openFolder(folder: string): ArchiveFiles {
  return async (name) => {
    if (name.includes('\0') || name.split(/[/\\]/).includes('..')) return undefined;
    const path = join(folder, name);
    const entry = await unlessMissing(stat(path));
    return entry?.isFile() ? fileContent(path, entry.size) : undefined;
  };
}

function openTar(path: string, label: string): ArchiveFiles {
  const { entries, complete } = indexTar(path, MAX_TAR_ENTRIES);
  checkLimit(entries.length, MAX_TAR_ENTRIES, 'entries', label);
  if (!complete) throw notAnArchiveError(label, 'it is not a tar file, or it is cut short');
  const byName = new Map(entries.map((entry) => [normalizeName(entry.name), entry]));
  return async (name) => {
    let entry = byName.get(normalizeName(name));
    // Before Docker 25, a layer that repeats is a link to its first copy.
    for (let links = 0; links < MAX_LINKS && (entry?.type === 'symlink' || entry?.type === 'hardlink'); links++) {
      const isRelative = entry.type === 'symlink' && !entry.linkTarget.startsWith('/');
      entry = byName.get(
        normalizeName(isRelative ? `${posix.dirname(entry.name)}/${entry.linkTarget}` : entry.linkTarget),
      );
    }
    return entry?.type === 'file' ? fileContent(path, entry.size, entry.offset) : undefined;
  };
}

function normalizeName(name: string): string {
  return posix.normalize(`/${name}`);
}
