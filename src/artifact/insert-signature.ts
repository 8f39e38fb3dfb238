import type { Context } from '../core/context.ts';
import { fileContent, memoryContent } from '../io/content.ts';
import { writeAtomically, writeChunks } from '../io/files.ts';
import { indexTar } from '../io/tar-index.ts';
import { createTar } from '../io/tar-writer.ts';
import { removeSidecars } from './sidecars.ts';

/** Rewrites an artifact's file with `signature` as its `manifest.sig`, in place of any that it had. */
export async function insertSignature(path: string, signature: string, { signal }: Context): Promise<void> {
  const kept = indexTar(path).entries.filter(({ name }) => name !== 'manifest.sig');
  const entries = kept.map(({ name, size, offset }) => ({ name, content: fileContent(path, size, offset) }));
  entries.splice(2, 0, { name: 'manifest.sig', content: memoryContent(signature) });
  await writeAtomically(path, (partial) => writeChunks(partial, createTar(entries).read(), signal));
  await removeSidecars(path);
}
