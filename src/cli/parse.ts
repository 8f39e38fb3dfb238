import { existsSync } from 'node:fs';
import { CommanderError, Option, Command as Parser } from 'commander';
import { findConfig } from '../config/find-config.ts';
import { DeltashipError } from '../core/errors.ts';
import { LOG_LEVELS, type LogLevel } from '../core/logger.ts';
import type { Command, Flag } from './command.ts';
import { COMMAND_GROUPS, COMMANDS, COMMANDS_BY_TASK } from './commands.ts';
import { COMMON_FLAGS } from './flags/common.ts';
import { groupFlags } from './flags/groups.ts';
import { collectPairs, parseBoolean, parseFlagValue } from './flags/values.ts';
import { describeFlag, formatFlagUsage } from './format/flag.ts';

/** A parsed command line: the command, its own options, and what the common flags ask for. */
export interface Invocation {
  command: Command;
  options: Record<string, unknown>;
  json: boolean;
  logLevel: LogLevel;
  /** The flags that take one value and were given several, of which the last counts. */
  repeatedFlags: string[];
}

/** Joins the two values of a flag into one argument. No real argument can hold this character. */
const PAIR_SEPARATOR = '\0';

const FIRST_STEPS = `
New here? Run "deltaship init" beside your Compose file. After that, "deltaship" alone
runs "ship", and "deltaship COMMAND --help" shows a command's flags.`;

/** Parses the arguments. Gives nothing if they ask for the help or the version, which it prints. */
export function parseCommandLine(argv: string[], version: string): Invocation | undefined {
  let invocation: Invocation | undefined;
  const program = new Parser('deltaship')
    .description('Ships Docker Compose applications to Mender devices as small, proven deltas.')
    .addHelpText('after', FIRST_STEPS)
    .version(version, '--version')
    .exitOverride()
    .configureHelp({ subcommandTerm: (each) => each.name(), minWidthToWrap: 30 })
    .configureOutput({ outputError: () => {} });
  for (const [task, commands] of Object.entries(COMMANDS_BY_TASK)) {
    program.commandsGroup(`${task}:`);
    for (const command of commands) {
      declareCommand(program, command, (parsed) => {
        invocation = parsed;
      });
    }
  }
  program.helpCommand('help [COMMAND]', 'Show the flags of a command.');
  const words = moveCommandFirst(argv);
  const command = COMMANDS.find(({ name }) => name === words[0] || name === `${words[0]} ${words[1]}`);
  try {
    program.parse(command ? joinValues(words, command) : words, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return undefined;
    const problem = error.code === 'commander.help' ? 'a command is needed' : error.message;
    const message = problem
      .replace(/^error: /, '')
      .replace(/^./, (first) => first.toUpperCase())
      .replace('\n', '. ');
    throw new DeltashipError(
      'USAGE',
      /[.)]$/.test(message) ? message : `${message}.`,
      `See "deltaship ${command ? `${command.name} ` : ''}--help".`,
    );
  }
  return invocation;
}

/** Puts the command first, as commander needs: the common flags may come before it, and `ship` may be left out. */
function moveCommandFirst(argv: string[]): string[] {
  let start = 0;
  while (/^(--json|--verbose|-v+|-l|--log-level(=.*)?)$/.test(argv[start] ?? ''))
    start += /^(-l|--log-level)$/.test(argv[start] ?? '') ? 2 : 1;
  const first = argv[start];
  if (first === undefined) return findConfig('.') ? ['ship', ...argv] : [];
  if (['-h', '--help', '--version'].includes(first)) return argv.slice(start);
  // A plain word that is no file is taken for a command, so that a mistyped one gets a suggestion.
  const isCommand =
    COMMANDS.some(({ name }) => name.split(' ')[0] === first) || (/^[a-z]+$/.test(first) && !existsSync(first));
  if (!isCommand) return ['ship', ...argv];
  const end = start + (Object.hasOwn(COMMAND_GROUPS, first) ? 2 : 1);
  return [...argv.slice(start, end), ...argv.slice(0, start), ...argv.slice(end)];
}

/** Adds a command to the parser. `accept` is called if the command line names that command. */
function declareCommand(program: Parser, command: Command, accept: (invocation: Invocation) => void): Parser {
  const [first = '', second] = command.name.split(' ');
  const group = (): Parser =>
    program.commands.find((each) => each.name() === first) ??
    program.command(first).description(COMMAND_GROUPS[first] ?? '');
  const parser = (second ? group().command(second) : program.command(first)).description(command.summary);
  parser.summary(command.summary.replace(/(?<=\.) .*/, ''));
  parser.addHelpText('after', `\nExample:\n  ${command.example}`);
  for (const { name, description, optional, many } of command.operands) {
    const word = many ? `${name}...` : name;
    // What is required is checked later, once the configured defaults are known.
    parser.argument(optional || command.takesDefaults ? `[${word}]` : `<${word}>`, description);
  }
  const given = new Map<string, string[]>();
  const groups = groupFlags({ ...command.flags, ...COMMON_FLAGS });
  const flags = groups.flatMap((each) => each.flags);
  for (const [key, flag] of flags) {
    parser.optionsGroup(`${groups.find((each) => each.flags.some(([other]) => other === key))?.title}:`);
    const note = (text: string): void => void given.set(key, [...(given.get(key) ?? []), text]);
    const option = new Option(formatFlagUsage(flag), describeFlag(flag));
    parser.addOption(option).on(`option:${option.name()}`, (text?: string | null) => note(text ?? 'true'));
    const opposite = flag.kind === 'boolean' ? `no-${flag.long}` : flag.opposite;
    if (opposite)
      parser.option(`--${opposite}`, `Turn --${flag.long} off.`).on(`option:${opposite}`, () => note('false'));
  }
  parser.helpOption('-h, --help', 'Show this help.');
  return parser.action(() => {
    const values = flags.flatMap(([key, flag]) =>
      given.has(key) ? [[key, parseOptionValue(flag, given.get(key) ?? [])]] : [],
    );
    const { json = false, logLevel = 'info', verbose: _, ...options } = Object.fromEntries(values);
    for (const [index, { key }] of command.operands.entries()) {
      if (parser.processedArgs[index] !== undefined) options[key] = parser.processedArgs[index];
    }
    const level = Math.max(LOG_LEVELS.indexOf(logLevel) - (given.get('verbose')?.length ?? 0), 0);
    const repeatedFlags = flags.flatMap(([key, { kind, long }]) =>
      kind === 'text' && new Set(given.get(key)).size > 1 ? `--${long}` : [],
    );
    accept({ command, options, json, logLevel: LOG_LEVELS[level] as LogLevel, repeatedFlags });
  });
}

function parseOptionValue(flag: Flag, texts: string[]): unknown {
  const label = `--${flag.long}`;
  if (flag.kind === 'list') return texts.map((text) => parseFlagValue(flag, text, label));
  if (flag.kind !== 'pairs') return parseFlagValue(flag, texts.at(-1) as string, label);
  const pairs = texts.map((text) => text.split(PAIR_SEPARATOR));
  if (pairs.every((pair): pair is [string, string] => pair.length === 2 && pair.every(Boolean)))
    return collectPairs(pairs, label);
  throw new DeltashipError('USAGE', `${label} takes two values.`, `Write it as ${label} ${flag.value}.`);
}

/** Rewrites the flags that commander cannot express: those with two values, and those that `true` or `false` may follow. */
function joinValues(words: string[], command: Command): string[] {
  const flags: Flag[] = [...Object.values(command.flags), ...Object.values(COMMON_FLAGS)];
  const joined: string[] = [];
  const rest = [...words];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === '--') return [...joined, word, ...rest];
    const flag = flags.find(({ long, short }) => word === `--${long}` || (short && word === `-${short}`));
    if (flag?.kind === 'boolean') {
      joined.push(`--${flag.long}=${parseBoolean(rest[0] ?? '') === undefined ? 'true' : rest.shift()}`);
    } else if (flag?.kind === 'pairs') {
      const values = rest.splice(0, rest[0]?.includes('=') ? 1 : 2).filter((value) => !/^--?[a-z]/.test(value));
      joined.push(`--${flag.long}=${values.join(PAIR_SEPARATOR)}`);
    } else {
      joined.push(word, ...(flag?.value ? rest.splice(0, 1) : []));
    }
  }
  return joined;
}
