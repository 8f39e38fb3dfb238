import { formatBytes } from '../../core/wording.ts';
import { measureCompressedSize } from '../../io/compress.ts';
import { createTar, type TarEntry } from '../../io/tar-writer.ts';
import { isFile } from '../../payload/project-files.ts';
import type { BuiltPayload, CarriedFile } from '../../payload/update-module.ts';
import type { ProjectFileCost } from './explanation.ts';

const LISTED_FILES = 10;
/** Files that ship whole are worth a hint when they cost this share of the update, and this many bytes. */
const MIN_SHARE = 0.25;
const MIN_BYTES = 16_384;

/** Measures with gzip what a payload carries of the project's files: all together, and the largest one by one. */
export async function measureProjectFiles(
  { carriedFiles }: BuiltPayload,
  files: TarEntry[],
): Promise<{ bytes: number; largest: ProjectFileCost[] }> {
  const carried = carriedFiles ?? files.filter(isFile).map((file): CarriedFile => ({ ...file, how: 'whole' }));
  const largest: ProjectFileCost[] = [];
  for (const { name, how, content } of carried
    .toSorted((a, b) => b.content.size - a.content.size)
    .slice(0, LISTED_FILES))
    largest.push({ path: name, how, bytes: await measureCompressedSize(content, 'gzip') });
  const bytes = carried.length === 0 ? 0 : await measureCompressedSize(createTar(carried), 'gzip');
  return { bytes, largest: largest.sort((a, b) => b.bytes - a.bytes) };
}

/** Gives the hint for a delta that spends much on the project's files because it is no file delta. */
export function findProjectHint({ carriedFiles }: BuiltPayload, projectBytes: number, updateBytes: number): string[] {
  if (carriedFiles || projectBytes < Math.max(MIN_BYTES, MIN_SHARE * updateBytes)) return [];
  return [
    `${formatBytes(projectBytes)} is for the project's files, which all ship whole. With version 2 of the deltaship module, only their changes do: see --file-delta.`,
  ];
}
