import { join } from 'node:path';
import * as z from 'zod/mini';
import { isArtifactOrSidecar } from '../artifact/sidecars.ts';
import { listFilesCommittedSince, listTrackedFiles, listUncommittedFiles } from '../git/checkout.ts';
import type { Repository } from '../git/repository.ts';
import type { Image } from '../image/image.ts';
import type { BuildSources } from './sources.ts';

const createdSchema = z.object({ created: z.string() });
/** A reproducible build gives its image a fixed date, such as 1970 or 1980, which says nothing of its age. */
const EARLIEST_REAL_TIME = Date.UTC(2013, 0);

/** Finds the source that changed last, if any has changed since the image was built. */
export async function findNewerSource(
  image: Image,
  sources: BuildSources,
  repository: Repository | undefined,
): Promise<string | undefined> {
  const created = Date.parse(
    createdSchema.safeParse(JSON.parse(new TextDecoder().decode(image.config))).data?.created ?? '',
  );
  if (!(created > EARLIEST_REAL_TIME)) return undefined;
  const newer = [...(await sources.listTimes())].filter(([path, time]) => time > created && !isArtifactOrSidecar(path));
  const untouched = repository && newer.length > 0 ? await listUnchangedSince(repository, created) : new Set();
  return newer.sort(([, a], [, b]) => b - a).find(([path]) => !untouched.has(path))?.[0];
}

/** A clone gives every file the present time, so git has to say which are as they were. */
async function listUnchangedSince(repository: Repository, time: number): Promise<Set<string>> {
  const [tracked, committed, uncommitted] = await Promise.all([
    listTrackedFiles(repository),
    listFilesCommittedSince(repository, time),
    listUncommittedFiles(repository),
  ]);
  const changed = new Set([...committed, ...uncommitted]);
  return new Set(tracked.filter((path) => !changed.has(path)).map((path) => join(repository.root, path)));
}
