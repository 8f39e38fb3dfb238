import { copyRange, type SizedFile, withJoinedFiles, withNewFile } from '../joined-files.ts';

/** Writes ranges of some joined files, each an offset and a length, end to end into a new file. */
export function joinRanges({
  files,
  ranges,
  output,
}: {
  files: SizedFile[];
  ranges: number[];
  output: string;
}): SizedFile {
  let size = 0;
  withJoinedFiles(files, (read) =>
    withNewFile(output, (descriptor) => {
      for (let index = 0; index < ranges.length; index += 2) {
        copyRange(read, ranges[index] as number, ranges[index + 1] as number, descriptor);
        size += ranges[index + 1] as number;
      }
    }),
  );
  return { path: output, size };
}
