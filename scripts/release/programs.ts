import { execFileSync } from 'node:child_process';

/** Runs a program with some more variables, and gives its output. Its errors go to the log. */
export function run(program: string, args: string[], variables: Record<string, string> = {}): string {
  const env = { ...process.env, ...variables };
  return execFileSync(program, args, { env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }).trim();
}

/** Gives the value of a variable that the workflow sets, and fails if there is none. */
export function requireVariable(name: string): string {
  const value = process.env[name];
  if (value) return value;
  throw new Error(`${name} is not set. Start the Release workflow, which sets it.`);
}
