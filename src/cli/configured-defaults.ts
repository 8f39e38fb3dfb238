import { resolve } from 'node:path';
import { loadConfig } from '../config/config.ts';
import type { Environment } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { findNearestName } from '../core/spelling.ts';
import { isPemText } from '../http/ca-certificate.ts';
import type { Command, Flag } from './command.ts';
import { shipCommand } from './commands/ship.ts';
import { addConfigFlag, isConfigurable } from './flags/config.ts';
import { listInputNames, listInputs, type Options, parseInputs } from './inputs.ts';

/** The settings that may stand under `ship:` in deltaship.yaml, by the option that each sets. */
export const SETTINGS: Record<string, Flag> = listInputs(addConfigFlag(shipCommand));

/**
 * Reads the defaults that deltaship.yaml has for a command, but for those that a variable overrules. Paths are resolved
 * from that file.
 */
export async function readConfiguredDefaults(command: Command, given: Options, env: Environment): Promise<Options> {
  const taken = Object.entries(listInputs(command)).filter(([, flag]) => isConfigurable(command, flag));
  const config = taken.length > 0 ? await loadConfig({ config: given.config as string | undefined }) : undefined;
  if (!config?.ship) return {};
  const { ship, path, folder } = config;
  checkSettingNames(Object.keys(ship), path);

  const flags = taken.filter(([, { variables = [] }]) => !variables.some((name) => env[name]));
  const options = parseInputs(
    Object.fromEntries(flags),
    (name) => ship[name],
    (name) => `In ${path}, ship.${name}`,
  );
  for (const [key, { value = '' }] of flags) {
    if (key in options && key !== 'artifactFilename' && /(FILE|DIR|PATH)$/.test(value))
      options[key] = resolvePaths(options[key], folder);
  }
  return options;
}

function checkSettingNames(names: string[], path: string): void {
  const known = Object.values(SETTINGS).flatMap(listInputNames);
  const unknown = names.find((name) => !known.includes(name));
  if (!unknown) return;
  const meant = findNearestName(unknown, known);
  const hint = meant ? `Did you mean ${meant}?` : 'Use the long name of a flag of ship.';
  throw new DeltashipError('CONFIG_INVALID', `${path} cannot be used: "ship.${unknown}" is not known.`, hint);
}

function resolvePaths(value: unknown, folder: string): unknown {
  if (typeof value === 'string') return isPemText(value) ? value : resolve(folder, value);
  if (Array.isArray(value)) return value.map((each) => resolvePaths(each, folder));
  return Object.fromEntries(Object.entries(value as object).map(([key, each]) => [key, resolvePaths(each, folder)]));
}
