import { parseChoice } from '../../core/validate.ts';
import type { Command, Flag } from '../command.ts';
import { COMPLETION_SCRIPTS, listCompletions, SHELLS } from '../completion.ts';

interface CompletionOptions {
  shell: string;
  words?: boolean;
  typed?: string[];
}

/**
 * Creates the command that completes words in a shell. It is one of the commands that it completes, so it takes a
 * function that lists them.
 */
export function createCompletionCommand(
  list: () => Command[],
  common: Flag[],
): Command<CompletionOptions, { text: string }> {
  return {
    name: 'completion',
    summary: 'Print the script that completes commands and flags in a shell.',
    example: 'deltaship completion bash > deltaship.bash',
    operands: [
      { key: 'shell', name: 'SHELL', description: 'bash, zsh or fish. Load the script from its start-up file.' },
      { key: 'typed', name: 'WORD', description: 'Only for the script.', optional: true, many: true },
    ],
    flags: { words: { long: 'words', kind: 'switch', description: 'Complete the last WORD. The script calls this.' } },
    async run({ shell, words, typed = [] }) {
      if (words)
        return {
          text: listCompletions(typed, list(), common)
            .map((word) => `${word}\n`)
            .join(''),
        };
      return { text: COMPLETION_SCRIPTS[parseChoice(shell, SHELLS, 'SHELL')] };
    },
    format: ({ text }) => text,
  };
}
