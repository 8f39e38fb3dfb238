import type { Stats } from 'node:fs';
import { copyFile, link, mkdir, rm, stat, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { type Chunks, limitSize, readChunks } from '../io/content.ts';
import { createPartialPath, unlessMissing, writeAtomically, writeChunks } from '../io/files.ts';
import { type Checksum, hashChunks } from '../io/hash.ts';
import { checkDigest, isDigest } from './digest.ts';
import { type Digest, digestToHex, hexToDigest, type StoredBlob } from './image.ts';
import { readUnpackedLimit } from './limits.ts';

type FileHasher = (path: string) => Promise<Checksum>;

interface StoreOptions {
  /** Lets the caller move the hashing of entries to other threads. */
  hashFile?: FileHasher;
  /** Another store's folder, whose entries this one may link to or copy, but never changes. */
  readOnlyFolder?: string;
}

/**
 * A folder of files that are named by the hex of their digest. An entry appears by a rename, whole and checked, so jobs
 * can share the folder with no lock. Its modification time is its last use.
 */
export class BlobStore {
  readonly #folder: string;
  readonly #context: Context;
  readonly #hashFile: FileHasher;
  readonly #readOnlyFolder: string | undefined;
  /** The size of each entry that this instance has hashed. */
  readonly #checked = new Map<Digest, number>();
  readonly #finding = new Map<Digest, Promise<StoredBlob | undefined>>();
  readonly #obtaining = new Map<Digest, Promise<StoredBlob>>();

  constructor(folder: string, context: Context, options: StoreOptions = {}) {
    this.#hashFile = options.hashFile ?? ((path) => hashChunks(readChunks(path)));
    this.#readOnlyFolder = options.readOnlyFolder;
    this.#folder = folder;
    this.#context = context;
  }

  /**
   * Finds the blob with a digest. It hashes an entry the first time that it is asked for, and removes it if it is
   * damaged.
   */
  find(digest: Digest): Promise<StoredBlob | undefined> {
    return this.#finding.get(digest) ?? track(this.#finding, digest, this.#inspect(digest));
  }

  /**
   * Stores a blob. It always reads `chunks` to their end and checks them, even if the store has the digest. `label`
   * names them in errors.
   */
  async put(digest: Digest, chunks: Chunks, label: string): Promise<StoredBlob> {
    const path = this.#entryPath(digest);
    const bounded = limitSize(chunks, readUnpackedLimit(this.#context), label);
    const size = await writeAtomically(path, async (partial) => {
      const written = await writeChunks(partial, bounded, this.#context.signal);
      checkDigest(hexToDigest(written.sha256), digest, label);
      return written.size;
    });
    this.#checked.set(digest, size);
    return { digest, path, size };
  }

  /**
   * Finds a blob, or else stores it. It calls `fetch` only if the store lacks the digest and no other call is about to
   * bring it.
   */
  obtain(digest: Digest, fetch: () => Chunks, label: string): Promise<StoredBlob> {
    const running = this.#obtaining.get(digest);
    // Another caller's source may fail where this one's works.
    if (running) return running.catch(() => this.obtain(digest, fetch, label));
    const work = this.find(digest).then((found) => found ?? this.put(digest, fetch(), label));
    return track(this.#obtaining, digest, work);
  }

  /** Makes up a name for a temporary file on the store's disk, which the caller removes. It ends in `.partial`. */
  async scratchPath(): Promise<string> {
    await mkdir(this.#folder, { recursive: true });
    return createPartialPath(join(this.#folder, 'archive'));
  }

  async #inspect(digest: Digest): Promise<StoredBlob | undefined> {
    const path = this.#entryPath(digest);
    const entry = (await unlessMissing(stat(path))) ?? (await this.#borrow(digest));
    if (!entry) return undefined;
    if (this.#checked.get(digest) !== entry.size) {
      this.#context.signal?.throwIfAborted();
      const actual = entry.isFile() ? await unlessMissing(this.#hashFile(path)) : undefined;
      if (actual?.sha256 !== digestToHex(digest)) {
        // Another job may have replaced or pruned the entry meanwhile.
        if ((await unlessMissing(stat(path)))?.ino !== entry.ino) return this.#inspect(digest);
        this.#context.log.warn(`The cached copy of ${digest} is damaged, and was removed.`);
        await rm(path, { force: true, recursive: true });
        return undefined;
      }
      this.#checked.set(digest, actual.size);
    }
    // Only pruning reads the time, so an entry that belongs to another user is still good to use.
    if (!this.#readOnlyFolder) await utimes(path, new Date(), new Date()).catch(() => {});
    return { digest, path, size: this.#checked.get(digest) ?? entry.size };
  }

  async #borrow(digest: Digest): Promise<Stats | undefined> {
    const original = this.#readOnlyFolder && join(this.#readOnlyFolder, digestToHex(digest));
    if (!original || !(await unlessMissing(stat(original)))) return undefined;
    await mkdir(this.#folder, { recursive: true });
    await link(original, this.#entryPath(digest)).catch(() => copyFile(original, this.#entryPath(digest)));
    return stat(this.#entryPath(digest));
  }

  #entryPath(digest: Digest): string {
    if (isDigest(digest)) return join(this.#folder, digestToHex(digest));
    const message = `${JSON.stringify(digest)} is not a SHA-256 digest.`;
    throw new DeltashipError('IMAGE_INVALID', message, 'Build the image again.');
  }
}

/** Keeps `work` in `running` until it ends. */
function track<T>(running: Map<Digest, Promise<T>>, digest: Digest, work: Promise<T>): Promise<T> {
  const tracked = work.finally(() => running.delete(digest));
  running.set(digest, tracked);
  return tracked;
}
