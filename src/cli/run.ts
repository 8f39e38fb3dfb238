import { IncompleteJobError } from '../core/errors.ts';
import { sanitizeLine } from '../core/line-logger.ts';
import { parseCommandLine } from './parse.ts';
import { createInterruptSignal, reportFailure, useAllCores } from './process.ts';
import { askOnTerminal, confirmOnTerminal } from './prompt.ts';
import { createTerminalLogger } from './terminal.ts';

/**
 * Runs the command that the arguments name, and prints its result. Gives the exit status: 0 done, 1 failed, 2 wrong
 * usage.
 */
export async function runCommandLine(argv: string[], version: string): Promise<number> {
  const { env, stdout, stderr } = process;
  let log = createTerminalLogger('error', stderr, env);
  let json = argv.includes('--json');
  // In a string, \u005b is still "[" to a JSON reader, but no longer part of a command to a CI runner.
  const printJson = (value: unknown): boolean =>
    stdout.write(`${log.redact(JSON.stringify(value, null, 2)).replaceAll('##[', '##\\u005b')}\n`);
  const print = (output: string[] | string): boolean =>
    stdout.write(
      typeof output === 'string' ? output : output.map((line) => `${sanitizeLine(log.redact(line))}\n`).join(''),
    );
  // A reader such as `head` may leave early.
  stdout.on('error', () => {});
  useAllCores();
  let format = (_result: unknown): string[] | string => [];
  try {
    const invocation = parseCommandLine(argv, version);
    if (!invocation) return 0;
    const { command, logLevel } = invocation;
    json = invocation.json;
    // The error that ends a job is shown at every level.
    log = createTerminalLogger(logLevel === 'critical' ? 'error' : logLevel, stderr, env);
    for (const flag of invocation.repeatedFlags) log.warn(`${flag} takes one value, so only the last one counts.`);
    // Loaded only now, as it brings in the library, which the help does not need.
    const options = await (await import('./options.ts')).completeOptions(command, invocation.options, { log, env });
    format = (result) => command.format(result, options as never);
    const result = await command.run(options as never, {
      log,
      env,
      signal: createInterruptSignal(),
      ...(process.stdin.isTTY && { confirm: confirmOnTerminal, ask: askOnTerminal }),
    });
    log.status?.('');
    if (Array.isArray(result) && result.length === 0) log.info('There is nothing to list.');
    if (json) printJson(result);
    else print(format(result));
    return 0;
  } catch (thrown) {
    log.status?.('');
    if (!json && thrown instanceof IncompleteJobError) print(format(thrown.result));
    const { code, message, hint } = reportFailure(thrown, log);
    if (json) printJson({ ...(thrown instanceof IncompleteJobError && thrown.result), error: { code, message, hint } });
    return code === 'USAGE' ? 2 : 1;
  }
}
