import { type ArtifactContents, readArtifact } from '../artifact/reader.ts';
import { readChunks } from '../io/content.ts';
import { hashChunks } from '../io/hash.ts';
import { type ReleaseRecord, readRecord } from '../payload/record.ts';

/** What `inspect --json` prints. */
export interface Inspection extends Omit<ArtifactContents, 'seal'> {
  bytes: number;
  sha256: string;
  /** What it installs, if deltaship built it. */
  record: ReleaseRecord | null;
}

/** Reads any Mender artifact of format 3, and checks all of it against its manifest. */
export async function inspect(path: string): Promise<Inspection> {
  const { seal: _, ...contents } = await readArtifact(readChunks(path), path);
  const { size, sha256 } = await hashChunks(readChunks(path));
  return { ...contents, bytes: size, sha256, record: readRecord(contents.metaData, path) ?? null };
}
