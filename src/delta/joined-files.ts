import { closeSync, openSync, readSync } from 'node:fs';
import { DeltashipError } from '../core/errors.ts';

/** A file on disk whose size is known. */
export interface SizedFile {
  path: string;
  size: number;
}

/** A function that fills `into` with the bytes from `offset` on. */
export type ReadAt = (offset: number, into: Uint8Array) => void;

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
