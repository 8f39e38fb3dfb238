import { mkdir, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { removeSidecars } from '../artifact/sidecars.ts';
import type { Context } from '../core/context.ts';
import { formatBytes } from '../core/wording.ts';
import { createPartialPath, writeChunks } from '../io/files.ts';
import type { AssignedArtifact } from './build-artifacts.ts';
import type { OutputSettings } from './names.ts';
import { artifactPath, toArtifactVersions } from './names.ts';
import type { ArtifactResult } from './result.ts';

/** An artifact that is now a file. */
export interface WrittenArtifact extends AssignedArtifact {
  path: string;
  sha256: string;
}

/**
 * Writes artifacts to their files. No file appears until all are whole. `firstPosition` is the number of artifacts that
 * the job has written before.
 */
export async function writeArtifacts(
  built: AssignedArtifact[],
  output: OutputSettings,
  { log, signal }: Context,
  firstPosition = 0,
): Promise<WrittenArtifact[]> {
  const files = built.map((artifact, position) => {
    const { name, platform, version } = artifact.record;
    const versions = toArtifactVersions(version, artifact.base);
    const path = artifactPath(output, { name, platformName: platform }, versions, firstPosition + position);
    return { artifact, path, partial: createPartialPath(path) };
  });
  const written: WrittenArtifact[] = [];
  try {
    for (const { artifact, path, partial } of files) {
      await mkdir(dirname(path), { recursive: true });
      written.push({ ...artifact, path, sha256: (await writeChunks(partial, artifact.content.read(), signal)).sha256 });
    }
    for (const { path, partial } of files) {
      await removeSidecars(path);
      await rename(partial, path);
    }
  } finally {
    await Promise.allSettled(files.map(({ partial }) => rm(partial, { force: true })));
  }
  for (const { path, content } of written) log.info(`Wrote ${path} (${formatBytes(content.size)}).`);
  return written;
}

/** Describes an artifact for the job's result. */
export function describeArtifact({ header, base, codec, path, content, sha256 }: WrittenArtifact): ArtifactResult {
  return {
    kind: base ? 'delta' : 'full',
    name: header.name,
    base: base?.version ?? null,
    ...(codec && { codec }),
    path,
    bytes: content.size,
    sha256,
  };
}
