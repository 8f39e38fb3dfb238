import type { DoctorOptions, DoctorResult } from '../../index.ts';
import type { Command, Flag } from '../command.ts';
import { composeFileOperands } from '../flags/operands.ts';
import { shipFlags } from '../flags/ship.ts';
import { formatTable } from '../format/table.ts';

const { watch: _watch, dryRun: _dryRun, ...taken } = shipFlags;

/** The command that checks whether a release would work. */
export const doctorCommand: Command<DoctorOptions, DoctorResult> = {
  name: 'doctor',
  summary:
    'Check that a release would work. It changes nothing, gives the remedy for each finding, and exits with 1 if a release would fail.',
  example: 'deltaship doctor -m shop -t raspberrypi4 -p linux/arm64 -g production app/compose.yaml',
  // What is missing is a finding like any other.
  operands: composeFileOperands.map((operand) => ({ ...operand, optional: true })),
  flags: Object.fromEntries(Object.entries<Flag>(taken).map(([key, flag]) => [key, { ...flag, required: false }])),
  takesDefaults: true,
  isAboutRelease: true,
  run: async (options, context) => (await import('../../index.ts')).doctor(options, context),
  format: ({ findings, isReady }) => [
    ...formatTable(
      findings.flatMap(({ check, status, message, hint, code }) => [
        [status, check, code ? `${message} [${code}]` : message],
        ...(hint ? [['', '', hint]] : []),
      ]),
    ),
    ...(isReady ? ['', 'Nothing was found that would make a release fail.'] : []),
  ],
};
