import type { Context } from '../core/context.ts';

/**
 * The way that a flag is written and parsed.
 *
 * - `switch`: on when given. One named `no-x` turns the option `x` off.
 * - `boolean`: as a switch, but `true` or `false` may follow.
 * - `text`: takes one value. `count` is the same for a whole number.
 * - `list`: may be repeated.
 * - `pairs`: takes two values, may be repeated, and gives an object.
 * - `duration`: such as `90s`, `30m` or `2h`, and gives seconds.
 */
export type FlagKind = 'switch' | 'boolean' | 'text' | 'list' | 'pairs' | 'count' | 'duration';

/** A flag of the command line, which is also an input of the action. */
export interface Flag {
  /** The name without its dashes. */
  long: string;
  short?: string;
  kind: FlagKind;
  /** What the help calls the flag's value, such as `FILE`. */
  value?: string;
  choices?: readonly string[];
  required?: boolean;
  /** The environment variables that set the same, and so come before deltaship.yaml. */
  variables?: readonly string[];
  /** For a switch: the name of another, only on the command line, that turns it off. */
  opposite?: string;
  /** It is neither an input of the action nor a setting of deltaship.yaml. */
  isForTerminal?: boolean;
  description: string;
}

/** A positional argument of a command. */
export interface Operand {
  /** The option that it sets. */
  key: string;
  /** What the help calls it, such as `ARTIFACT`. */
  name: string;
  /** The name of the action's input for it. Default: `key`. */
  input?: string;
  description: string;
  optional?: boolean;
  /** Whether it takes all the remaining arguments. */
  many?: boolean;
}

/** A command as data, from which the parser, the help, the action's inputs and the manual are all made. */
export interface Command<Options = never, Result = unknown> {
  /** The command's word, after its group's if it has one, such as `train start`. */
  name: string;
  /** Its first sentence is short, as the list of commands shows only that. */
  summary: string;
  example: string;
  operands: Operand[];
  /** The flags, by the option that each sets. */
  flags: Record<string, Flag>;
  /** Whether all its options have defaults under `ship:` in deltaship.yaml. If absent, it takes only the shared ones. */
  takesDefaults?: boolean;
  /** The option with which it takes all the defaults, where it otherwise would not. */
  takesDefaultsWith?: string;
  /** Whether it takes the target in deltaship.yaml with no `--release`, as it looks ahead to one. */
  isAboutRelease?: boolean;
  /** Runs the job. It imports the library only now, which keeps the help quick. */
  run(options: Options, context: Context): Promise<Result>;
  /** Gives the lines that a person sees on standard output, or a file's text, which is printed as it is. */
  format(result: Result, options: Options): string[] | string;
}

/** A flag for each key of `Options` but those in `Without`, so that none is forgotten or misspelt. */
export type OptionFlags<Options, Without extends keyof Options = never> = Record<Exclude<keyof Options, Without>, Flag>;
