import { type FileRange, type SizedFile, withJoinedFiles } from '../joined-files.ts';
import type { Kernel } from '../kernel.ts';
import { findLastAtOrBefore } from '../matcher/binary-search.ts';
import { readElf } from './elf.ts';
import { MACHINES } from './format.ts';

/** A range of an executable whose addresses the aligner is not to see: code of a machine, or a table of entries. */
export interface Disguise {
  start: number;
  end: number;
  machine?: number;
  entryBytes?: number;
}

/** Lists the disguises of all executables among some files, in order. Files that are equal then stay so. */
export function listDisguises(layers: SizedFile[], files: FileRange[]): Disguise[] {
  return withJoinedFiles(layers, (read) =>
    files.flatMap(({ offset, size }) => {
      const elf = readElf(read, offset, size);
      if (!elf) return [];
      const code = { start: elf.codeStart, end: elf.codeEnd, machine: elf.machine };
      return [code, ...elf.tables].map((range) => ({ ...range, start: offset + range.start, end: offset + range.end }));
    }),
  ).sort((a, b) => a.start - b.start);
}

/** Gives the disguises, of a list that is in order, that reach into some ranges. */
export function selectDisguises(all: Disguise[], ranges: { offset: number; length: number }[]): Disguise[] {
  const offsets = ranges.map(({ offset }) => offset);
  return all.filter(({ start, end }) => {
    const range = ranges[findLastAtOrBefore(offsets, end - 1)];
    return range !== undefined && start < range.offset + range.length;
  });
}

/** Disguises the bytes from an offset of their file, which lie in the kernel's memory. */
export function applyDisguises(kernel: Kernel, disguises: Disguise[], offset: number, bytes: Uint8Array): void {
  for (const { start, end, machine, entryBytes } of disguises) {
    // Words keep their places, though the range may begin within the file.
    const first = start + 4 * Math.ceil(Math.max(offset - start, 0) / 4);
    const [at, length] = [bytes.byteOffset + first - offset, Math.min(end, offset + bytes.length) - first];
    if (length <= 0) continue;
    if (entryBytes) kernel.subtractEntries(at, length, entryBytes);
    else if (machine === MACHINES.x86) kernel.clearX86Distances(at, length);
    else if (machine === MACHINES.arm64) kernel.clearArm64Distances(at, length);
    else if (machine === MACHINES.arm) kernel.clearArmDistances(at, length);
    else if (machine === MACHINES.thumb) kernel.clearThumbDistances(at, length);
  }
}
