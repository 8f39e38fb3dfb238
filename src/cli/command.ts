import type { Context } from '../core/context.ts';

/**
 * - `switch`: on when given. One named `no-x` turns the option `x` off.
 * - `boolean`: as a switch, but `true` or `false` may follow.
 * - `list`: may be repeated.
 * - `pairs`: takes two values, may be repeated, and gives an object.
 * - `duration`: such as `90s`, `30m` or `2h`, and gives seconds.
 */
export type FlagKind = 'switch' | 'boolean' | 'text' | 'list' | 'pairs' | 'count' | 'duration';

/** One flag of the command line, which is also one input of the action. */
export interface Flag {
  long: string;
  short?: string;
  kind: FlagKind;
  /** What the help calls its value. */
  value?: string;
  choices?: readonly string[];
  required?: boolean;
  description: string;
}

export interface Operand {
  key: string;
  name: string;
  /** What the action calls it. */
  input?: string;
  description: string;
  optional?: boolean;
  many?: boolean;
}

/** A command as data, from which the parser, the help, the action's inputs and the manual are all made. */
export interface Command<Options = never, Result = unknown> {
  /** One word, or a group's and its own, such as `train start`. */
  name: string;
  summary: string;
  example: string;
  operands: Operand[];
  /** By the option that each sets. */
  flags: Record<string, Flag>;
  /** What is not given may stand under `ship:` in deltaship.yaml. */
  takesDefaults?: boolean;
  /** Loads the library only now, which keeps the help quick. */
  run(options: Options, context: Context): Promise<Result>;
  /** The lines that a person sees on standard output; or a file's text, which is printed as it is. */
  present(result: Result): string[] | string;
}

/** Flags for exactly these options, so that none is forgotten or misspelt. */
export type FlagsFor<Options, Without extends keyof Options = never> = Record<Exclude<keyof Options, Without>, Flag>;
