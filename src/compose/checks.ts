import { DeltashipError } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import { checkDependencies } from './dependencies.ts';
import { interpolate } from './interpolate.ts';
import { interpolatedText } from './model.ts';
import { type Project, profilesOf, runningServices, servicesOf } from './project.ts';
import type { FileReference, VariablesOf } from './references.ts';
import type { Tags } from './retag.ts';
import { errorAt, field, itemsOf, type Mapping, textsIn, textsOf, type Value } from './value.ts';

/** Refuses a project that could not start on a device from what ships. */
export function checkProject(project: Project, tags: Tags): void {
  const all = servicesOf(project.model);
  const offered = [...new Set([...all.values()].flatMap(profilesOf))].sort().join(', ');
  if (project.services.length === 0) {
    const message = 'No service would run, as each belongs to a profile that was not chosen.';
    throw new DeltashipError('COMPOSE_INVALID', message, `Choose from these with --profile: ${offered}.`);
  }
  const odd = project.profiles.find((profile) => !/^[\w.-]+$/.test(profile));
  if (odd !== undefined) {
    const hint = 'Use letters, digits, dots, dashes and underscores, and one --profile for each.';
    throw new DeltashipError('USAGE', `${JSON.stringify(odd)} is not the name of a profile.`, hint);
  }
  for (const { name, imageProblem } of project.services) {
    if (tags.has(name)) continue;
    throw imageProblem ?? new DeltashipError('USAGE', `The service "${name}" was given no tag.`, 'Give it one.');
  }
  for (const [name, service] of runningServices(project)) refuseDownloads(name, service);
  checkDependencies(project);
}

function refuseDownloads(name: string, service: Mapping): void {
  const features: [string, Value | undefined][] = [
    ['`provider`', field(service, 'provider')],
    ['`models`', field(service, 'models')],
    [
      'a volume of type `image`',
      textsOf(field(service, 'volumes'), 'type').find((type) => type.holder && type.text === 'image'),
    ],
    [
      'a `pre_start` hook with an image of its own',
      itemsOf(field(service, 'pre_start')).find((hook) => field(hook, 'image')),
    ],
  ];
  for (const [feature, value] of features) {
    if (!value) continue;
    const problem = `the service "${name}" uses ${feature}, which needs something that cannot ship in an artifact`;
    throw errorAt(value, 'COMPOSE_UNSUPPORTED', problem, 'Use an ordinary service with an image in its place.');
  }
}

export function warnOfProject(project: Project, log: Logger): void {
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
  const offered = [...servicesOf(model).values()].flatMap(profilesOf);
  const unknown = project.profiles.filter((profile) => !offered.includes(profile));
  if (unknown.length > 0) log.warn(`No service has the profile ${unknown.join(', ')}.`);
  const stayDown = runningServices(project)
    .filter(([, service]) => !field(service, 'restart') && !field(field(service, 'deploy'), 'restart_policy'))
    .map(([name]) => name);
  if (stayDown.length > 0) {
    const services = stayDown.join(', ');
    log.warn(
      `These services have no restart policy and stay down after a reboot: ${services}. Add \`restart: unless-stopped\`.`,
    );
  }
}

/** Names the variables that a device will see differently. Their values may be secrets, and are never shown. */
export function warnOfVariables({ model }: Project, variablesOf: VariablesOf, log: Logger): void {
  const local = new Set<string>();
  const required = new Set<string>();
  for (const value of model.documents.flatMap(textsIn)) {
    const { scope } = value.origin;
    const there = interpolate(value.text, variablesOf(scope));
    if (there.malformed) {
      throw errorAt(value, 'COMPOSE_INVALID', 'a variable is malformed', 'Write ${NAME}, or $$ for a dollar sign.');
    }
    for (const name of there.required) required.add(name);
    if (String(value.holder?.pair.key) === 'image' || there.text === interpolatedText(value)) continue;
    for (const name of there.used) if (scope.variables.get(name) !== variablesOf(scope).get(name)) local.add(name);
  }
  const list = (names: Set<string>): string => [...names].sort().join(', ');
  const remedy = 'Set them in a .env that ships, or on the device.';
  if (local.size > 0) log.warn(`The values that these variables have here do not ship: ${list(local)}. ${remedy}`);
  if (required.size > 0) log.warn(`Compose will not start without these variables: ${list(required)}. ${remedy}`);
}

export interface ModuleHabits {
  /** The module replaces the project's folder on each update. */
  replacesFolder: boolean;
  /** The module renames the folder after it has started the project. */
  renamesFolder: boolean;
}

export function warnOfMounts(references: FileReference[], habits: ModuleHabits, log: Logger): void {
  const list = (mounts: FileReference[]): string =>
    [...new Set(mounts.map(({ written, service }) => `${written} (${service})`))].join(', ');
  // Compose mounts the files of configs and secrets too.
  const mounts = references.filter(({ kind }) => kind === 'mount' || kind === 'config' || kind === 'secret');
  const writable = mounts.filter((mount) => mount.writable);
  if (habits.replacesFolder && writable.length > 0) {
    log.warn(
      `Each update erases what is written to these relative mounts: ${list(writable)}. ` +
        'Use a named volume or an absolute path for data, and :ro for the rest.',
    );
  }
  if (habits.renamesFolder && mounts.length > 0) {
    log.warn(
      `The docker-compose module renames the project's folder, so these relative mounts break at a reboot: ${list(mounts)}. ` +
        'Put the files in the image, or use another module.',
    );
  }
}
