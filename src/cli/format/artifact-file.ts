import { formatBytes } from '../../core/wording.ts';
import type { ArtifactFile } from '../../index.ts';

export function formatArtifactFile({ name, path, bytes }: ArtifactFile): string[] {
  return [`Wrote ${name} to ${path} (${formatBytes(bytes)}).`];
}
