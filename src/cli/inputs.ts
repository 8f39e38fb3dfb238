import { resolve } from 'node:path';
import * as z from 'zod/mini';
import { loadConfig } from '../config/config.ts';
import { DeltashipError } from '../core/errors.ts';
import { parseJson } from '../core/validate.ts';
import { emptyValueError } from '../rollout/target.ts';
import type { Command, Flag } from './command.ts';
import { shipCommand } from './commands/ship.ts';
import { targetFlags } from './flags/server.ts';
import { collectPairs, parseFlagValue } from './flags/values.ts';

// Options given by name and as text: the action's inputs, and the defaults in deltaship.yaml.

type Options = Record<string, unknown>;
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
  return { ...Object.fromEntries(asFlags), ...flags };
}

/** Lists the names that an input may be given under. The first that has a value wins. */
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
    const name = listInputNames(flag).find((each) => read(each));
    if (name) options[key] = parseInputValue({ ...flag, long: name }, read(name) as InputText, formatLabel(name));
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

/** Reads the defaults under `ship:` in deltaship.yaml, if the command takes any. Paths are resolved from that file. */
export async function readConfiguredDefaults(command: Command, given: Options): Promise<Options> {
  const config = command.takesDefaults ? await loadConfig({ config: given.config as string | undefined }) : undefined;
  if (!config?.ship) return {};
  const { ship, path, folder } = config;
  const known = Object.values(listInputs(shipCommand)).flatMap(listInputNames);
  const unknown = Object.keys(ship).find((name) => !known.includes(name));
  if (unknown)
    throw new DeltashipError(
      'CONFIG_INVALID',
      `${path} cannot be used: "ship.${unknown}" is not known.`,
      'Use the long name of a flag of ship.',
    );

  // A target that is given replaces the configured one, and is not narrowed by it.
  const hasTarget = Object.keys(targetFlags).some((key) => key in given);
  const flags = Object.entries(listInputs(command)).filter(([key]) => !(hasTarget && key in targetFlags));
  const options = parseInputs(
    Object.fromEntries(flags),
    (name) => ship[name],
    (name) => `In ${path}, ship.${name}`,
  );
  const resolvePaths = (value: unknown): unknown => {
    if (typeof value === 'string') return resolve(folder, value);
    return Array.isArray(value)
      ? value.map(resolvePaths)
      : Object.fromEntries(Object.entries(value as object).map(([key, each]) => [key, resolvePaths(each)]));
  };
  for (const [key, { value = '' }] of flags) {
    if (key in options && key !== 'artifactFilename' && /(FILE|DIR|PATH)$/.test(value))
      options[key] = resolvePaths(options[key]);
  }
  return options;
}

/**
 * Fails if a required option is missing. `describeMissing` gives its name for the error, and a hint on how to give it.
 */
export function requireOptions(
  command: Command,
  options: Options,
  describeMissing: (flag: Flag, key: string) => [label: string, hint: string],
): void {
  const isMissing = ([key, { required }]: [string, Flag]): unknown =>
    required && [options[key] ?? []].flat().length === 0;
  const missing = Object.entries(listInputs(command))
    .filter(isMissing)
    .map(([key, flag]) => describeMissing(flag, key));
  const hint = missing[0]?.[1];
  if (!hint) return;
  const message = `${new Intl.ListFormat('en').format(missing.map(([name]) => name))} ${missing.length > 1 ? 'are' : 'is'} required.`;
  throw new DeltashipError(
    'USAGE',
    message,
    command.takesDefaults ? `${hint} Defaults can stand in deltaship.yaml.` : hint,
  );
}
