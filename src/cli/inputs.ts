import { resolve } from 'node:path';
import * as z from 'zod/mini';
import { loadConfig } from '../config/config.ts';
import { DeltashipError } from '../core/errors.ts';
import { parseJson } from '../core/validate.ts';
import type { Command, Flag } from './command.ts';
import { shipCommand } from './commands/ship.ts';
import { targetFlags } from './flags/server.ts';
import { pairsToObject, parseValue } from './flags/values.ts';

// Options given by name and as text: the action's inputs, and the defaults in deltaship.yaml.

type Options = Record<string, unknown>;
type InputText = string | string[];

/** Inputs that the lifecycle helper's workflow names otherwise than its flags. */
export const INPUT_ALIASES: Record<string, string[]> = {
  'service-file': ['service-files'],
  'service-image': ['service-images'],
};

/** A command's operands and flags, each as an input. */
export function inputsOf({ operands, flags }: Command): Record<string, Flag> {
  const asFlags = operands.map(({ key, name, input, description, optional, many }): [string, Flag] => [
    key,
    { long: input ?? key, kind: many ? 'list' : 'text', value: name, required: !optional, description },
  ]);
  return { ...Object.fromEntries(asFlags), ...flags };
}

export function namesOf({ long, kind }: Flag): string[] {
  return [...(kind === 'boolean' ? [`no-${long}`] : []), long, ...(INPUT_ALIASES[long] ?? [])];
}

/** An empty input is one not given. `describe` names an input in an error. */
export function parseInputs(
  flags: Record<string, Flag>,
  read: (name: string) => InputText | undefined,
  describe: (name: string) => string,
): Options {
  const options: Options = {};
  for (const [key, flag] of Object.entries(flags)) {
    const name = namesOf(flag).find((each) => read(each));
    if (name) options[key] = inputValue({ ...flag, long: name }, read(name) as InputText, describe(name));
  }
  return options;
}

function inputValue(flag: Flag, written: InputText, name: string): unknown {
  if (flag.kind !== 'list' && flag.kind !== 'pairs') return parseValue(flag, String(written), name);
  const refuse = (problem: string): Error =>
    new DeltashipError(
      'USAGE',
      `${name} cannot be read: ${problem}.`,
      `Give a JSON array of strings, or one ${flag.value} a line.`,
    );
  const split = (text: string): string[] =>
    text.startsWith('[') ? parseJson(text, z.array(z.string()), refuse) : text.split('\n');
  const items = (typeof written === 'string' ? split(written) : written).map((item) => item.trim()).filter(Boolean);
  if (flag.kind === 'list') return items.map((item) => parseValue(flag, item, name));
  const pairs = items.map((item): [string, string] => {
    const [, key, value] = /^(\S+)\s+(.+)$/s.exec(item) ?? [];
    if (!key || !value) throw refuse(`${JSON.stringify(item)} is not two values`);
    return [key, value];
  });
  return pairsToObject(pairs, name);
}

/** What deltaship.yaml says of the options that were not given. */
export async function configuredDefaults(command: Command, given: Options): Promise<Options> {
  const config = command.takesDefaults ? await loadConfig({ config: given.config as string | undefined }) : undefined;
  if (!config?.ship) return {};
  const { ship, path, folder } = config;
  const known = Object.values(inputsOf(shipCommand)).flatMap(namesOf);
  const unknown = Object.keys(ship).find((name) => !known.includes(name));
  if (unknown)
    throw new DeltashipError(
      'CONFIG_INVALID',
      `${path} cannot be used: "ship.${unknown}" is not known.`,
      'Use the long name of a flag of ship.',
    );

  // A target that is given replaces the configured one, and is not narrowed by it.
  const hasTarget = Object.keys(targetFlags).some((key) => key in given);
  const flags = Object.entries(inputsOf(command)).filter(([key]) => !(hasTarget && key in targetFlags));
  const options = parseInputs(
    Object.fromEntries(flags),
    (name) => ship[name],
    (name) => `In ${path}, ship.${name}`,
  );
  const located = (value: unknown): unknown => {
    if (typeof value === 'string') return resolve(folder, value);
    return Array.isArray(value)
      ? value.map(located)
      : Object.fromEntries(Object.entries(value as object).map(([key, each]) => [key, located(each)]));
  };
  for (const [key, { value = '' }] of flags) {
    if (key in options && key !== 'artifactFilename' && /(FILE|DIR|PATH)$/.test(value))
      options[key] = located(options[key]);
  }
  return options;
}

/** `describe` says how the user gives one that is missing. */
export function requireOptions(
  command: Command,
  options: Options,
  describe: (flag: Flag, key: string) => [string, string],
): void {
  const isMissing = ([key, { required }]: [string, Flag]): unknown =>
    required && [options[key] ?? []].flat().length === 0;
  const missing = Object.entries(inputsOf(command))
    .filter(isMissing)
    .map(([key, flag]) => describe(flag, key));
  const hint = missing[0]?.[1];
  if (!hint) return;
  const message = `${new Intl.ListFormat('en').format(missing.map(([name]) => name))} ${missing.length > 1 ? 'are' : 'is'} required.`;
  throw new DeltashipError(
    'USAGE',
    message,
    command.takesDefaults ? `${hint} Defaults can stand in deltaship.yaml.` : hint,
  );
}
