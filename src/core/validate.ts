import type { z } from 'zod/mini';
import { DeltashipError, errorMessage } from './errors.ts';

/** A function that builds the error for unexpected data, from a phrase that says what is wrong with it. */
export type ErrorFactory = (problem: string) => Error;

/** Checks a value against a schema and gives it, typed. The first problem is thrown through `refuse`. */
export function validate<T>(value: unknown, schema: z.ZodMiniType<T>, refuse: ErrorFactory): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const place = issue?.path.length ? `"${issue.path.join('.')}"` : 'the value';
  if (issue?.code === 'unrecognized_keys') throw refuse(`"${[...issue.path, issue.keys[0]].join('.')}" is not known`);
  throw refuse(issue?.code === 'invalid_type' ? `${place} must be of type ${issue.expected}` : `${place} is not valid`);
}

/** Parses JSON and checks it against a schema. The first problem is thrown through `refuse`. */
export function parseJson<T>(text: string | Uint8Array, schema: z.ZodMiniType<T>, refuse: ErrorFactory): T {
  let value: unknown;
  try {
    value = JSON.parse(typeof text === 'string' ? text : new TextDecoder().decode(text));
  } catch (error) {
    // The parser's own message quotes the input, which may be a secret.
    const position = /position \d+/.exec(errorMessage(error));
    throw refuse(`it is not JSON${position ? ` at ${position[0]}` : ''}`);
  }
  return validate(value, schema, refuse);
}

/** Checks that a flag or option has one of a fixed set of values, and gives it. `label` names the flag in errors. */
export function parseChoice<T extends string>(value: string, choices: readonly T[], label: string): T {
  const choice = choices.find((each) => each === value);
  if (choice) return choice;
  throw new DeltashipError(
    'USAGE',
    `${label} cannot be ${JSON.stringify(value)}.`,
    `Use one of: ${choices.join(', ')}.`,
  );
}
