import { isDeepStrictEqual } from 'node:util';
import * as z from 'zod/mini';
import { DeltashipError } from '../core/errors.ts';
import { parseJson } from '../core/validate.ts';
import { emptyValueError } from '../rollout/target.ts';
import type { Command, Flag } from './command.ts';
import { targetFlags } from './flags/server.ts';
import { collectPairs, parseFlagValue } from './flags/values.ts';

// Options given by name and as text: the action's inputs, and the defaults in deltaship.yaml.

/** A command's options, by their keys. */
export type Options = Record<string, unknown>;

type InputText = string | string[];

/** The other names of inputs, by flag. The lifecycle helper's workflow uses these in place of its flags' names. */
export const INPUT_ALIASES: Record<string, string[]> = {
  'service-file': ['service-files'],
  'service-image': ['service-images'],
};

/** Says whether an input chooses devices. A blank one is then an error, as to ignore it would reach more of them. */
export function isTargetInput(name: string): boolean {
  return Object.values<Flag>(targetFlags).some(({ long, kind }) => long === name && kind !== 'switch');
}

/** Lists a command's operands and flags as inputs, by the option that each sets. */
export function listInputs({ operands, flags }: Command): Record<string, Flag> {
  const asFlags = operands.map(({ key, name, input, description, optional, many }): [string, Flag] => [
    key,
    { long: input ?? key, kind: many ? 'list' : 'text', value: name, required: !optional, description },
  ]);
  return Object.fromEntries([...asFlags, ...Object.entries(flags).filter(([, flag]) => !flag.isForTerminal)]);
}

/** Lists the names that an input may be given under. */
export function listInputNames({ long, kind }: Flag): string[] {
  return [...(kind === 'boolean' ? [`no-${long}`] : []), long, ...(INPUT_ALIASES[long] ?? [])];
}

/**
 * Parses the inputs that `read` gives into options. An empty input counts as not given. `formatLabel` names an input in
 * an error.
 */
export function parseInputs(
  flags: Record<string, Flag>,
  read: (name: string) => InputText | undefined,
  formatLabel: (name: string) => string,
): Options {
  const options: Options = {};
  for (const [key, flag] of Object.entries(flags)) {
    const names = listInputNames(flag).filter((name) => read(name));
    const [value, ...others] = names.map((name) =>
      parseInputValue({ ...flag, long: name }, read(name) as InputText, formatLabel(name)),
    );
    if (others.some((other) => !isDeepStrictEqual(other, value))) {
      const message = `${formatLabel(names[0] as string)} contradicts ${names[1]}.`;
      throw new DeltashipError('USAGE', message, 'Give one or the other.');
    }
    if (names.length > 0) options[key] = value;
  }
  return options;
}

function parseInputValue(flag: Flag, written: InputText, label: string): unknown {
  const isTarget = isTargetInput(flag.long);
  if (isTarget && String(written).trim() === '') throw emptyValueError(label, written);
  if (flag.kind !== 'list' && flag.kind !== 'pairs') return parseFlagValue(flag, String(written), label);
  const refuse = (problem: string): Error =>
    new DeltashipError(
      'USAGE',
      `${label} cannot be read: ${problem}.`,
      `Give a JSON array of strings, or one ${flag.value} a line.`,
    );
  const split = (text: string): string[] =>
    text.startsWith('[')
      ? parseJson(text, z.array(z.string()), refuse)
      : text.split('\n').filter((line) => line.trim());
  const listed = (typeof written === 'string' ? split(written) : written).map((item) => item.trim());
  if (isTarget && (listed.length === 0 || listed.includes(''))) throw emptyValueError(label, listed);
  const items = listed.filter(Boolean);
  if (flag.kind === 'list') return items.map((item) => parseFlagValue(flag, item, label));
  const pairs = items.map((item): [string, string] => {
    const [, key, value] = /^(\S+)\s+(.+)$/s.exec(item) ?? [];
    if (!key || !value) throw refuse(`${JSON.stringify(item)} is not two values`);
    return [key, value];
  });
  return collectPairs(pairs, label);
}
