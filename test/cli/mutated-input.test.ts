import { expect, onTestFinished, test, vi } from 'vitest';
import { COMMANDS } from '../../src/cli/commands.ts';
import { parseCommandLine } from '../../src/cli/parse.ts';
import { mutatedText, rightOrRefused } from '../support/mutations.ts';

test('a mutated command line gives only options that its command has', () => {
  for (const stream of [process.stdout, process.stderr]) vi.spyOn(stream, 'write').mockReturnValue(true);
  onTestFinished(() => vi.restoreAllMocks());
  const examples = COMMANDS.map(({ example }) => example.replace(/^deltaship /, ''));
  const pieces = [' -- ', ' -f ', ' -i a ', ' --delta ', ' false ', ' --no-', ' -vv ', ' --json=', ' help ', ' -h '];
  return rightOrRefused(mutatedText(examples, pieces), 300, (line) => {
    const invocation = parseCommandLine(line.replaceAll('\0', '').split(' '), '1.0.0');
    if (!invocation) return expect(line).toMatch(/help|-\w*h|--version/);
    const { flags, operands } = invocation.command;
    const known = [...Object.keys(flags), ...operands.map(({ key }) => key)];
    expect(known).toEqual(expect.arrayContaining(Object.keys(invocation.options)));
  });
});
