import { DeltashipError } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import { namesDevelopmentBuild } from '../version/version.ts';
import type { Command, Flag } from './command.ts';
import { SETTINGS } from './configured-defaults.ts';
import { isConfigurable } from './flags/config.ts';
import { rolloutFlags, targetFlags } from './flags/server.ts';
import { listInputs, type Options } from './inputs.ts';

/** Where a job's options come from, the strongest first. */
export interface SettingLayers {
  /** Flags or inputs. */
  given: Options;
  /** The lines of deltaship.yaml. */
  configured: Options;
  /** What follows from a workflow's run. */
  implied?: Options;
}

const TARGET_KEYS = Object.keys(targetFlags);
const POLICY_KEYS = Object.keys(rolloutFlags);

/** Says whether options choose any devices. */
export function hasTarget(options: Options): boolean {
  return TARGET_KEYS.some((key) => options[key] !== undefined && options[key] !== false);
}

/** Gives the options without those that say how a rollout goes. */
export function omitPolicy(options: Options): Options {
  return omit(options, POLICY_KEYS);
}

/** Gives the options without those that choose devices or say how a rollout goes. */
export function omitRollout(options: Options): Options {
  return omit(omitPolicy(options), TARGET_KEYS);
}

/** Merges the layers into a job's options. Of the file's lines, those that do not fit this job are left out. */
export function mergeSettings(command: Command, { given, configured, implied }: SettingLayers, log: Logger): Options {
  const merged = { ...implied, ...configured, ...given };
  const isDevelopment =
    'release' in command.flags
      ? !(merged.release || command.isAboutRelease)
      : namesDevelopmentBuild(`${merged.releaseName}`);
  let kept = configured;
  // A target that is given replaces the configured one, and is not narrowed by it.
  if (hasTarget(given) || given.upload === false) kept = omit(kept, TARGET_KEYS);
  if (isDevelopment && hasTarget(kept)) {
    log.info('The target in deltaship.yaml is only for releases, so this development build is not sent to it.');
    kept = omit(kept, TARGET_KEYS);
  }
  if (!hasTarget({ ...kept, ...given }) || given.deploy === false) kept = omitPolicy(kept);
  if (given.oneWave) kept = omit(kept, ['waitForDeploy']);
  if (given.waitForDeploy || (isDevelopment && 'release' in command.flags)) kept = omit(kept, ['oneWave']);
  return { ...implied, ...kept, ...given };
}

/**
 * Fails if a required option is missing. `describeMissing` gives its name for the error, and a hint on how to give it.
 */
export function requireOptions(
  command: Command,
  options: Options,
  describeMissing: (flag: Flag, key: string) => [label: string, hint: string],
): void {
  const missing = Object.entries(listInputs(command)).filter(
    ([key, { required }]) => required && [options[key] ?? []].flat().length === 0,
  );
  const described = missing.map(([key, flag]) => describeMissing(flag, key));
  const hint = described[0]?.[1];
  if (!hint) return;
  const labels = new Intl.ListFormat('en').format(described.map(([label]) => label));
  const hasDefaults = missing.some(([key, flag]) => key in SETTINGS && isConfigurable(command, flag));
  throw new DeltashipError(
    'USAGE',
    `${labels} ${missing.length > 1 ? 'are' : 'is'} required.`,
    hasDefaults ? `${hint} Defaults can stand in deltaship.yaml, which "deltaship init" writes.` : hint,
  );
}

function omit(options: Options, keys: string[]): Options {
  return Object.fromEntries(Object.entries(options).filter(([key]) => !keys.includes(key)));
}
