import type { Logger } from '../core/logger.ts';
import {
  findLastReleaseTag,
  locatePreviousVersion,
  type PreviousVersion,
  type VersionSources,
} from './previous-version.ts';
import { readVersionBeforeChange } from './version-file.ts';

/**
 * Finds the last version that was released before a development build: the nearest release tag, or with none, what
 * VERSION says. A version that this very commit sets has not been released yet.
 */
export async function findLastReleased(sources: VersionSources, log: Logger): Promise<PreviousVersion | undefined> {
  const { repository, file, tags } = sources;
  const tag = repository && (await findLastReleaseTag(repository, tags, log));
  if (tag) return { version: tag.version.text, rule: 'tag', ref: tag.name };
  if (!file) return undefined;
  const before = repository && (await readVersionBeforeChange(repository, file));
  return locatePreviousVersion((before ?? file.version).text, 'version-file', sources);
}
