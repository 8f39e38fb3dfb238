import zlib from 'node:zlib';
import { afterAll, beforeAll, expect } from 'vitest';
import { DeltashipError } from '../../src/core/errors.ts';
import { readTar } from '../../src/io/tar-reader.ts';
import { bytesOf, chunksOf } from '../support/samples.ts';

/** The entries of a tar with a file, a folder, a link and a long name. */
export const TAR_FILES = { a: 'one', b: { folder: true }, c: { linkTarget: 'a' }, ['n'.repeat(120)]: 'two' };

/** The options that make zstd write a checksum. */
export const ZSTD_CHECKSUM = { params: { [zlib.constants.ZSTD_c_checksumFlag]: 1 } };

const refuse = (problem) => new DeltashipError('ARTIFACT_INVALID', problem, '');

/** Reads a whole tar, and expects each entry to have the size that it declares. */
export async function readEveryEntry(tar) {
  for await (const { size, chunks } of readTar(chunksOf(tar), refuse)) {
    expect(await bytesOf(chunks)).toHaveLength(size);
  }
}

/** Streams bytes in chunks of one size. */
export async function* inPieces(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** Compresses each part as a frame of its own, followed by a skippable frame. */
export function zstdFrames(parts) {
  const skippable = Buffer.from('502a4d18020000000102', 'hex');
  return Buffer.concat(parts.flatMap((part) => [zlib.zstdCompressSync(part, ZSTD_CHECKSUM), skippable]));
}

/** Runs the tests of a `describe` block `with` or `without` Node's zstd decoder, which Node 20 lacks. */
export function useZstdDecoder(mode) {
  const native = Object.getOwnPropertyDescriptor(zlib, 'createZstdDecompress');
  beforeAll(() => void (mode === 'without' && delete zlib.createZstdDecompress));
  afterAll(() => void Object.defineProperty(zlib, 'createZstdDecompress', native));
}
