import type { ErrorFactory } from '../core/validate.ts';
import { type Digest, hexToDigest } from '../image/image.ts';
import type { Chunks, Content } from '../io/content.ts';
import { hashChunks } from '../io/hash.ts';
import type { HashedContent, Scratch } from '../io/scratch.ts';
import { readTar } from '../io/tar-reader.ts';
import { createTar, type TarEntry } from '../io/tar-writer.ts';

/** A regular file among a project's entries. */
export type ProjectFile = Extract<TarEntry, { content: Content }>;

const hashes = new WeakMap<Content, string>();

/** Says whether an entry is a regular file. */
export function isFile(entry: TarEntry): entry is ProjectFile {
  return 'content' in entry;
}

/** Gives the SHA-256 of a file's content, which is read only once. */
export async function hashFile({ content }: ProjectFile): Promise<string> {
  const known = hashes.get(content) ?? (content as Partial<HashedContent>).sha256;
  const hash = known ?? (await hashChunks(content.read())).sha256;
  hashes.set(content, hash);
  return hash;
}

/** Computes the digest of a project's files, which a record holds as `files`. */
export async function computeFilesDigest(files: TarEntry[]): Promise<Digest> {
  return hexToDigest((await hashChunks(createTar(files).read())).sha256);
}

/** Reads a tar of a project's files back into the entries that it was made of. Their content goes into `scratch`. */
export async function readProjectFiles(tar: Chunks, refuse: ErrorFactory, scratch: Scratch): Promise<TarEntry[]> {
  const files: TarEntry[] = [];
  for await (const { name, type, linkTarget, mode, chunks } of readTar(tar, refuse)) {
    if (type === 'directory') files.push({ name: name.replace(/\/$/, ''), folder: true, mode });
    else if (type === 'symlink') files.push({ name, linkTarget });
    else if (type === 'file') files.push({ name, mode, content: await scratch.spool(chunks) });
    else throw refuse(`${name} is not a file, a folder or a symlink`);
  }
  return files;
}
