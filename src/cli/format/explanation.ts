import { formatBytes } from '../../core/wording.ts';
import type { Explanation } from '../../index.ts';
import { formatTables } from './table.ts';

const SHIPS_AS = { kept: 'on the device', whole: 'whole', patch: 'patch' };
const INSTRUCTION_WIDTH = 60;

/** Gives the tables of an explanation, each with its heading row, for a terminal or a job summary. */
export function tabulateExplanation({
  bytes,
  fullBytes,
  pullBytes,
  layers,
  files,
  project,
}: Explanation): string[][][] {
  const short = (digest: string): string => digest.slice(7, 19);
  const versus = (name: string, size: number): string[] => [name, formatBytes(size), `${(size / bytes).toFixed(1)}x`];
  const instruction = (text: string): string =>
    text.length > INSTRUCTION_WIDTH ? `${text.slice(0, INSTRUCTION_WIDTH - 3)}...` : text;
  const hasInstructions = layers.some((layer) => layer.instruction);
  return [
    [
      ['Update as', 'Size', 'Ratio'],
      versus('delta', bytes),
      versus('layer pull', pullBytes),
      ...(fullBytes === null ? [] : [versus('full artifact', fullBytes)]),
    ],
    [
      ['Layer', 'Size', 'Ships as', 'Cost', ...(hasInstructions ? ['Made by'] : [])],
      ...layers.map((layer) => [
        short(layer.diffId),
        formatBytes(layer.size),
        SHIPS_AS[layer.how],
        formatBytes(layer.bytes),
        ...(hasInstructions ? [instruction(layer.instruction ?? '')] : []),
      ]),
    ],
    [['Cost', 'Layer', 'File'], ...files.map((file) => [formatBytes(file.bytes), short(file.layer), file.path])],
    [
      ['Cost', 'Ships as', 'File of the project'],
      ...(project?.files ?? []).map((file) => [formatBytes(file.bytes), file.how, file.path]),
    ],
  ].filter((rows) => rows.length > 1);
}

/** Formats where a delta's bytes go, as tables and then hints. */
export function formatExplanation(explanation: Explanation): string[] {
  return [
    ...formatTables(...tabulateExplanation(explanation)),
    ...explanation.hints.flatMap((hint) => ['', `Hint: ${hint}`]),
  ];
}
