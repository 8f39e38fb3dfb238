import { type SizedFile, totalSize, withJoinedFiles } from '../joined-files.ts';
import { encoder } from './codec-module.ts';
import { type Executable, MAX_PROGRAMS, MAX_SEGMENTS, MAX_STREAMS, type PartLayout } from './format.ts';

/** A part to encode. It starts at `start` of the expanded target. */
export interface PartRequest {
  layout: PartLayout;
  target: SizedFile;
  start: number;
  sources: SizedFile[];
  stored: SizedFile;
}

/** Runs the models over a part, and gives its coded bytes. */
export function encodePart({ layout, target, start, sources, stored }: PartRequest): Uint8Array {
  const pieces: Buffer[] = [];
  withJoinedFiles([target], (readTarget) =>
    withJoinedFiles(sources, (source) =>
      withJoinedFiles([stored], (patch) =>
        encoder.use(
          {
            source,
            patch,
            target: (offset, into) => readTarget(start + offset, into),
            write: (bytes) => pieces.push(Buffer.from(bytes)),
          },
          (module) => {
            writeLayout(new Uint32Array(module.bytes.buffer, module.layout()), layout);
            module.encodePart(totalSize(sources), stored.size);
          },
        ),
      ),
    ),
  );
  return Buffer.concat(pieces);
}

/** Fills the `Layout` of device/decoder/native/layout.h, field by field. */
function writeLayout(words: Uint32Array, layout: PartLayout): void {
  const { length, sourceStreams, targetStreams, programs, stretches } = layout;
  const wide = (value: number): number[] => [value % 2 ** 32, Math.floor(value / 2 ** 32)];
  const executable = (file: Executable): number[] => [
    ...[file.length, file.low, file.high, file.codeStart, file.codeEnd, file.segments.length],
    ...Array.from({ length: MAX_SEGMENTS }, (_, index) => file.segments[index]).flatMap((segment) => [
      segment?.offset ?? 0,
      segment?.address ?? 0,
    ]),
  ];
  let at = 0;
  function fill(room: number, fields: number[]): void {
    words.set(fields, at);
    at += room;
  }
  fill(6, [length, sourceStreams.length, targetStreams.length, programs.length, stretches.length / 3]);
  fill(
    4 * MAX_STREAMS,
    sourceStreams.flatMap(({ offset, firstChunk, method }) => [...wide(offset), firstChunk, method]),
  );
  fill(
    3 * MAX_STREAMS,
    targetStreams.flatMap(({ start, plain, recipe }) => [start, plain, recipe]),
  );
  fill(
    (6 + 2 * (6 + 2 * MAX_SEGMENTS)) * MAX_PROGRAMS,
    programs.flatMap((each) => [
      ...[...wide(each.oldFrom), each.start, each.length, each.skipped, each.machine],
      ...[...executable(each.old), ...executable(each.new)],
    ]),
  );
  for (let index = 0; index < stretches.length; index += 3)
    fill(4, [stretches[index] as number, stretches[index + 1] as number, ...wide(stretches[index + 2] as number)]);
}
