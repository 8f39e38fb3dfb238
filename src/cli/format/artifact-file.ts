import { formatBytes } from '../../core/wording.ts';
import type { ArtifactFile } from '../../index.ts';

/** Formats the line that says where an artifact was written. */
export function formatArtifactFile({ name, path, bytes }: ArtifactFile): string[] {
  return [`Wrote ${name} to ${path} (${formatBytes(bytes)}).`];
}
