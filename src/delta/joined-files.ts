import { closeSync, openSync, readSync, writeFileSync } from 'node:fs';
import { DeltashipError } from '../core/errors.ts';

/** A file on disk whose size is known. */
export interface SizedFile {
  path: string;
  size: number;
}

/** Where the data of a file lies within a larger one, such as a layer. */
export interface FileRange {
  offset: number;
  size: number;
}

/** A function that fills `into` with the bytes from `offset` on. */
export type ReadAt = (offset: number, into: Uint8Array) => void;

/** Keeps only the path and size, as whatever else the object holds would be copied to a thread with it. */
export function toSizedFile({ path, size }: SizedFile): SizedFile {
  return { path, size };
}

/** Adds up the sizes of files. */
export function totalSize(files: readonly { size: number }[]): number {
  return files.reduce((sum, file) => sum + file.size, 0);
}

/** Lets `work` read some files as one, laid end to end. */
export function withJoinedFiles<T>(files: readonly SizedFile[], work: (read: ReadAt) => T): T {
  const descriptors = new Map<string, number>();
  function read(offset: number, into: Uint8Array): void {
    let done = 0;
    let start = 0;
    for (const { path, size } of files) {
      while (done < into.length && offset + done < start + size) {
        const descriptor = descriptors.get(path) ?? openSync(path, 'r');
        descriptors.set(path, descriptor);
        const position = offset + done - start;
        const count = readSync(descriptor, into, done, Math.min(into.length - done, size - position), position);
        if (count === 0)
          throw new DeltashipError('FILE_SYSTEM', `${path} shrank while it was read.`, 'Run the job again.');
        done += count;
      }
      start += size;
    }
  }
  try {
    return work(read);
  } finally {
    for (const descriptor of descriptors.values()) closeSync(descriptor);
  }
}

/** Counts how many bytes two ranges have in common from their start, up to `limit`. */
export function countEqualBytes(read: ReadAt, offset: number, readOther: ReadAt, other: number, limit: number): number {
  for (let done = 0, step = 512; done < limit; done += step, step = Math.min(4 * step, 1 << 20)) {
    const length = Math.min(step, limit - done);
    const [ours, theirs] = [Buffer.allocUnsafe(length), Buffer.allocUnsafe(length)];
    read(offset + done, ours);
    readOther(other + done, theirs);
    if (!ours.equals(theirs)) return done + ours.findIndex((byte, at) => byte !== theirs[at]);
  }
  return limit;
}

/** Appends a range to an open file. */
export function copyRange(read: ReadAt, offset: number, length: number, descriptor: number): void {
  const buffer = Buffer.allocUnsafe(Math.min(length, 1 << 20));
  for (let done = 0; done < length; done += buffer.length) {
    const piece = buffer.subarray(0, length - done);
    read(offset + done, piece);
    writeFileSync(descriptor, piece);
  }
}

/** Lets `work` write a new file. */
export function withNewFile<T>(path: string, work: (descriptor: number) => T): T {
  const descriptor = openSync(path, 'w');
  try {
    return work(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
