import { countEqualBytes, type FileRange, type ReadAt, withJoinedFiles } from '../joined-files.ts';
import { findLastAtOrBefore } from '../matcher/binary-search.ts';
import { readElf } from './elf.ts';
import type { ExpandedPair } from './expanded-pair.ts';
import type { Executable, Program } from './format.ts';
import { type Runs, STORED } from './runs.ts';

const NO_EXECUTABLE: Executable = { length: 0, low: 0, high: 0, codeStart: 0, codeEnd: 0, segments: [] };

/** Finds the target's changed executables. The earlier build of each is the file that most of it is aligned with. */
export function findPrograms(pair: ExpandedPair, runs: Runs): Program[] {
  const sourceOffsets = pair.sourceFiles.map(({ offset }) => offset);
  function describe(file: FileRange, readTarget: ReadAt, readSource: ReadAt): Program | undefined {
    const elf = readElf(readTarget, file.offset, file.size);
    if (!elf) return undefined;
    const aligned = new Map<number, number>();
    for (const { from, length } of runs.within(file.offset, file.offset + file.size)) {
      const index = from < STORED ? findLastAtOrBefore(sourceOffsets, from + length / 2) : -1;
      aligned.set(index, (aligned.get(index) ?? 0) + length);
    }
    aligned.delete(-1);
    const old = pair.sourceFiles[[...aligned].sort((a, b) => b[1] - a[1])[0]?.[0] ?? -1];
    if (
      old?.size === file.size &&
      countEqualBytes(readTarget, file.offset, readSource, old.offset, old.size) === old.size
    )
      return undefined;
    const oldElf = old && readElf(readSource, old.offset, old.size);
    const place = { start: file.offset, length: file.size, skipped: 0, machine: elf.machine, new: elf };
    return oldElf ? { ...place, oldFrom: old.offset, old: oldElf } : { ...place, oldFrom: 0, old: NO_EXECUTABLE };
  }

  const programs: Program[] = [];
  withJoinedFiles([pair.target], (readTarget) =>
    withJoinedFiles(pair.sources, (readSource) => {
      for (const file of pair.targetFiles) {
        const last = programs.at(-1);
        if (last && file.offset < last.start + last.length) continue;
        const program = describe(file, readTarget, readSource);
        if (program) programs.push(program);
      }
    }),
  );
  return programs;
}
