import type { ArtifactContents } from '../artifact/reader.ts';
import { readArtifact } from '../artifact/reader.ts';
import type { Codec } from '../delta/codec.ts';
import { readChunks } from '../io/content.ts';
import { hashChunks } from '../io/hash.ts';
import { readCodec } from './delta-kinds.ts';
import type { ReleaseRecord } from './record.ts';
import { readRecord } from './record.ts';

/** What `inspect --json` prints. */
export interface Inspection extends Omit<ArtifactContents, 'seal'> {
  bytes: number;
  sha256: string;
  /** What it installs, if deltaship built it. */
  record: ReleaseRecord | null;
  /** The codec of its patches, if it is a delta for the `deltaship` module and has any. */
  codec?: Codec;
}

/** Reads a whole artifact's file, checks it against its manifest, and describes it with its record. */
export async function inspectArtifact(path: string): Promise<Inspection> {
  const { seal: _, ...contents } = await readArtifact(readChunks(path), path);
  const { size, sha256 } = await hashChunks(readChunks(path));
  const record = readRecord(contents.metaData, path) ?? null;
  const codec = record && readCodec(contents.metaData);
  return { ...contents, bytes: size, sha256, record, ...(codec && { codec }) };
}
