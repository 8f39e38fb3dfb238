import type { Logger } from '../core/logger.ts';
import { sum } from '../core/sum.ts';
import { interpolate } from './interpolate.ts';
import { interpolateValue } from './model.ts';
import { listProfiles, listRunningServices, listServices, type Project } from './project.ts';
import type { FileReference, VariableLookup } from './references.ts';
import { collectTexts, errorAt, field, textField } from './value.ts';

/** How the update module treats the project's folder on a device. */
export interface ModuleBehaviour {
  /** The module's name, for warnings. */
  name: string;
  /** The module replaces the project's folder on each update. */
  replacesFolder: boolean;
  /** The module renames the folder after it has started the project. */
  renamesFolder: boolean;
  /** The module keeps a private file private. */
  keepsModes: boolean;
  /** The seconds that the module gives the services to become healthy, if it watches them. */
  healthTimeout: number | undefined;
}

const SECONDS: Record<string, number> = { h: 3600, m: 60, s: 1 };

/** Warns about settings that have no effect, and about those that may not work as meant on a device. */
export function warnAboutProject(project: Project, log: Logger): void {
  const { tree, ignoredOverride, model } = project;
  if (ignoredOverride) {
    log.warn(
      `${tree.describe(ignoredOverride)} is not applied, as git ignores it. To apply it, name it as an override.`,
    );
  }
  for (const name of ['COMPOSE_FILE', 'COMPOSE_ENV_FILES', 'COMPOSE_DISABLE_ENV_FILE']) {
    if (!model.scope.variables.get(name)) continue;
    log.warn(`${name} has no effect. What counts is ${project.files.join(', ')} and the .env in the project's folder.`);
  }
  if (project.files.length > 2) {
    log.warn('Several override files ship as one file of several YAML documents, which Compose 1 cannot read.');
  }
  const offered = [...listServices(model).values()].flatMap(listProfiles);
  const unknown = project.profiles.filter((profile) => !offered.includes(profile));
  if (unknown.length > 0) log.warn(`No service has the profile ${unknown.join(', ')}.`);
  const stayDown = listRunningServices(project)
    .filter(([, service]) => !field(service, 'restart') && !field(field(service, 'deploy'), 'restart_policy'))
    .map(([name]) => name);
  if (stayDown.length > 0) {
    const services = stayDown.join(', ');
    log.warn(
      `These services have no restart policy and stay down after a reboot: ${services}. Add \`restart: unless-stopped\`.`,
    );
  }
}

/**
 * Warns about variables that a device will see differently or not at all, and refuses a malformed one. Their values may
 * be secrets, and are never shown.
 */
export function warnAboutVariables({ model }: Project, getVariables: VariableLookup, log: Logger): void {
  const local = new Set<string>();
  const required = new Set<string>();
  for (const value of model.documents.flatMap(collectTexts)) {
    const { scope } = value.origin;
    const onDevice = interpolate(value.text, getVariables(scope));
    if (onDevice.malformed) {
      throw errorAt(value, 'COMPOSE_INVALID', 'a variable is malformed', 'Write ${NAME}, or $$ for a dollar sign.');
    }
    for (const name of onDevice.required) required.add(name);
    if (String(value.holder?.pair.key) === 'image' || onDevice.text === interpolateValue(value)) continue;
    for (const name of onDevice.used) if (scope.variables.get(name) !== getVariables(scope).get(name)) local.add(name);
  }
  const list = (names: Set<string>): string => [...names].sort().join(', ');
  const remedy = 'Set them in a .env that ships, or on the device.';
  if (local.size > 0) log.warn(`The values that these variables have here do not ship: ${list(local)}. ${remedy}`);
  if (required.size > 0) log.warn(`Compose will not start without these variables: ${list(required)}. ${remedy}`);
}

/** Warns about health checks whose first run comes after the time limit. */
export function warnAboutSlowChecks(project: Project, healthTimeout: number, log: Logger): void {
  for (const [name, service] of listRunningServices(project)) {
    const value = textField(field(service, 'healthcheck'), 'interval');
    const interval = value ? interpolateValue(value) : '';
    const parts = [...interval.matchAll(/([\d.]+)([a-zµ]+)/g)];
    const seconds = sum(parts.map(([, amount, unit = '']) => Number(amount) * (SECONDS[unit] ?? 0)));
    if (seconds < healthTimeout || seconds === 0) continue;
    log.warn(
      `The health check of ${name} runs every ${interval}, which --health-timeout (${healthTimeout}s) does not allow for. ` +
        'Devices wait up to an hour for its first run, but those with version 1 of the module fail. ' +
        'Shorten the interval, or raise --health-timeout.',
    );
  }
}

/** Warns about relative mounts that the update module would erase or break. */
export function warnAboutMounts(references: FileReference[], behaviour: ModuleBehaviour, log: Logger): void {
  const list = (mounts: FileReference[]): string =>
    [...new Set(mounts.map(({ written, service }) => `${written} (${service})`))].join(', ');
  // Compose mounts the files of configs and secrets too.
  const mounts = references.filter(({ kind }) => kind === 'mount' || kind === 'config' || kind === 'secret');
  const writable = mounts.filter((mount) => mount.writable);
  if (behaviour.replacesFolder && writable.length > 0) {
    log.warn(
      `Each update erases what is written to these relative mounts: ${list(writable)}. ` +
        'Use a named volume or an absolute path for data, and :ro for the rest.',
    );
  }
  if (behaviour.renamesFolder && mounts.length > 0) {
    log.warn(
      `The ${behaviour.name} module renames the project's folder, so these relative mounts break at a reboot: ${list(mounts)}. ` +
        'Put the files in the image, or use another module.',
    );
  }
}
