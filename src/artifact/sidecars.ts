import { rm } from 'node:fs/promises';

/** Names the sidecars of an artifact: the checksum file, Sigstore bundle and provenance that may lie beside it. */
export function sidecarPaths(path: string): { checksum: string; bundle: string; provenance: string } {
  return { checksum: `${path}.sha256`, bundle: `${path}.bundle`, provenance: `${path}.intoto.jsonl` };
}

/** Says whether a path is named as the sidecar of an artifact. */
function isSidecar(path: string): boolean {
  return Object.values(sidecarPaths('.mender')).some((ending) => path.endsWith(ending));
}

/** Says whether a path is named as one of the files that a job writes. */
export function isArtifactOrSidecar(path: string): boolean {
  return /\.mender(\.[0-9a-f]+\.partial)?$/i.test(path) || isSidecar(path);
}

/** Formats the content of a checksum file, as `sha256sum` writes it. */
export function formatChecksumLine(name: string, sha256: string): string {
  return `${sha256}  ${name}\n`;
}

/** Removes an artifact's sidecars. Call it when the artifact is replaced, as they describe the old file. */
export async function removeSidecars(path: string): Promise<void> {
  for (const sidecar of Object.values(sidecarPaths(path))) await rm(sidecar, { force: true });
}
