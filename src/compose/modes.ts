import type { Logger } from '../core/logger.ts';
import type { TarEntry } from '../io/tar-writer.ts';
import type { Project } from './project.ts';
import { resolveTreePath } from './tree-paths.ts';

const READ_BY_GROUP_OR_OTHERS = 0o044;
const MAX_NAMED = 5;

/**
 * Gives each private file and folder its mode at the source. One is private if fewer can read it than the Compose file,
 * whose mode shows only the checkout's umask. So the umask never changes what ships.
 */
export async function keepPrivateModes(
  { tree, files }: Project,
  entries: TarEntry[],
  origins: Map<string, string>,
  log: Logger,
): Promise<TarEntry[]> {
  const readMode = async (path: string): Promise<number | undefined> => (await resolveTreePath(tree, path)).entry?.mode;
  const usualReaders = ((await readMode(files[0] as string)) ?? 0) & READ_BY_GROUP_OR_OTHERS;
  const privateNames: string[] = [];
  const kept: TarEntry[] = [];
  for (const entry of entries) {
    const origin = origins.get(entry.name);
    const mode = origin === undefined || 'linkTarget' in entry ? undefined : await readMode(origin);
    const isPrivate = mode !== undefined && (mode & usualReaders) !== usualReaders;
    if (isPrivate) privateNames.push(entry.name);
    kept.push(isPrivate ? { ...entry, mode: mode & 0o755 } : entry);
  }
  if (privateNames.length > 0) {
    const more = privateNames.length > MAX_NAMED ? ` and ${privateNames.length - MAX_NAMED} more` : '';
    log.info(
      `These stay private on the device, where a service must run as root to read them: ${privateNames.slice(0, MAX_NAMED).join(', ')}${more}.`,
    );
  }
  return kept;
}
