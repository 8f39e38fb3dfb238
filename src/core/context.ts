import type { Logger } from './logger.ts';

/** A set of environment variables, in the form of `process.env`. */
export type Environment = Readonly<Record<string, string | undefined>>;

/** What a job takes from the program around it. Library code reads no `process.env` and prints nothing itself. */
export interface Context {
  log: Logger;
  env: Environment;
  /** Stops the job; temporary files are removed on the way out. */
  signal?: AbortSignal;
  /** Asks the user a question, where there is one to ask. */
  confirm?(question: string): Promise<boolean>;
  /** Asks the user for a line of text, where there is one to ask. It gives nothing if they cancel. */
  ask?(question: string): Promise<string | undefined>;
}
