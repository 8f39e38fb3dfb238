import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { DeltashipError } from '../core/errors.ts';

/**
 * Lists the artifact files that some paths name. A folder stands for the artifacts in it, which serves where no shell
 * expands a pattern.
 */
export async function listArtifactFiles(paths: string[]): Promise<string[]> {
  const files: string[] = [];
  for (const path of paths) {
    const names = (await stat(path)).isDirectory() ? await readdir(path) : undefined;
    files.push(
      ...(names
        ?.filter((name) => name.endsWith('.mender'))
        .sort()
        .map((name) => join(path, name)) ?? [path]),
    );
  }
  if (files.length > 0) return files;
  throw new DeltashipError(
    'FILE_NOT_FOUND',
    `There is no artifact in ${paths.join(', ') || 'the list'}.`,
    'Give files that end in .mender.',
  );
}
