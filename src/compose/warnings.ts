import { isNode, type ParsedNode, visit } from 'yaml';
import { sum } from '../core/sum.ts';
import { listSome } from '../core/wording.ts';
import { findLineNumber } from '../io/text.ts';
import { locateVariable } from './dotenv.ts';
import { type Findings, groupBy, nameServices } from './findings.ts';
import { interpolateValue } from './model.ts';
import { listProfiles, listRunningServices, listServices, type Project } from './project.ts';
import { PROJECT_NAME } from './project-name.ts';
import type { FileReference } from './references.ts';
import { field, mappingEntries, textField } from './value.ts';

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
export function warnAboutProject(project: Project, findings: Findings): void {
  const { ignoredOverride, model } = project;
  if (ignoredOverride) {
    const message = `${ignoredOverride} is not applied, as git ignores it.`;
    findings.warn('OVERRIDE_IGNORED', undefined, message, 'To apply it, name it with --override.');
  }
  for (const name of ['COMPOSE_FILE', 'COMPOSE_ENV_FILES', 'COMPOSE_DISABLE_ENV_FILE']) {
    if (!model.scope.variables.get(name)) continue;
    const hint = `What counts is ${listSome(project.files)} and the .env in the project's folder.`;
    findings.warn(
      'COMPOSE_VARIABLE_UNUSED',
      locateVariable(model.scope.envFiles, name),
      `${name} has no effect.`,
      hint,
    );
  }
  if (project.files.length > 2) {
    const message = 'Several override files ship as one file of several YAML documents, which Compose 1 cannot read.';
    findings.warn('OVERRIDES_NEED_COMPOSE_2', undefined, message, 'For such devices, join them into one.');
  }
  const offered = [...listServices(model).values()].flatMap(listProfiles);
  const unknown = project.profiles.filter((profile) => !offered.includes(profile));
  if (unknown.length > 0)
    findings.warn('PROFILE_UNKNOWN', undefined, `No service has the profile ${listSome(unknown)}.`, 'Check its name.');
  const running = listRunningServices(project);
  const runOnce = running
    .flatMap(([, service]) => mappingEntries(field(service, 'depends_on')))
    .filter(([, needed]) => textField(needed, 'condition')?.text === 'service_completed_successfully')
    .map(([name]) => name);
  const stayDown = running.filter(
    ([name, service]) =>
      !runOnce.includes(name) && !field(service, 'restart') && !field(field(service, 'deploy'), 'restart_policy'),
  );
  if (stayDown[0]) {
    const { holder, origin, node } = stayDown[0][1];
    const message = `These services have no restart policy and stay down after a reboot: ${listSome(stayDown.map(([name]) => name))}.`;
    const key = { kind: 'null', origin, node: holder?.pair.key ?? node } as const;
    findings.warn(
      'NO_RESTART_POLICY',
      key,
      message,
      'Add `restart: unless-stopped`, or `restart: "no"` to one that runs once.',
    );
  }
}

/** Warns of each alias that repeats a `!reset`. We obey it there, and Compose 2.26 does not. */
export function warnAboutResets({ model }: Project, findings: Findings): void {
  for (const { path, text, aliases } of model.sources.values()) {
    const resetting = new Set([...new Set(aliases.values())].filter(holdsReset));
    for (const [alias, target] of aliases) {
      if (!resetting.has(target)) continue;
      const place = { file: path, line: findLineNumber(text, alias.range?.[0] ?? 0) };
      const message = `*${alias.source} repeats a !reset, which Compose on a device may obey only where it is written.`;
      findings.warn('RESET_IN_ALIAS', place, message, 'Write the !reset out in each service.');
      resetting.delete(target);
    }
  }
}

function holdsReset(root: ParsedNode): boolean {
  let isFound = false;
  visit(root, (_key, node) => {
    isFound = isNode(node) && node.tag === '!reset';
    return isFound ? visit.BREAK : undefined;
  });
  return isFound;
}

/** Warns if the project names itself otherwise than a device will, as its volumes are named after it. */
export function warnAboutName({ model, isNamed }: Project, deviceName: string, findings: Findings): void {
  const place = locateVariable(model.scope.envFiles, PROJECT_NAME) ?? textField(model.root, 'name');
  const own = model.scope.variables.get(PROJECT_NAME);
  if (!isNamed || own === deviceName) return;
  const message = `A device runs the project as ${deviceName}, not as ${own}, which renames the volumes and networks with no \`name\` of their own.`;
  findings.warn('PROJECT_NAME_OVERRULED', place, message, `To keep the name, use --manifest-name ${own}.`);
}

/** Warns about health checks whose first run comes after the time limit. */
export function warnAboutSlowChecks(project: Project, healthTimeout: number, findings: Findings): void {
  for (const [name, service] of listRunningServices(project)) {
    const value = textField(field(service, 'healthcheck'), 'interval');
    const interval = value ? interpolateValue(value) : '';
    const parts = [...interval.matchAll(/([\d.]+)([a-zµ]+)/g)];
    const seconds = sum(parts.map(([, amount, unit = '']) => Number(amount) * (SECONDS[unit] ?? 0)));
    if (seconds < healthTimeout || seconds === 0) continue;
    const message = `The health check of ${name} runs every ${interval}, so devices wait for it, and fail with version 1 of the module.`;
    findings.warn('HEALTH_CHECK_SLOW', value, message, `Shorten it, or raise --health-timeout (${healthTimeout}s).`);
  }
}

/** Warns about relative mounts that the update module would erase or break. */
export function warnAboutMounts(references: FileReference[], behaviour: ModuleBehaviour, findings: Findings): void {
  const list = (mounts: FileReference[]): string =>
    listSome(groupBy(mounts, ({ path }) => path).map((uses) => `${uses[0].written}${nameServices(uses)}`));
  // Compose mounts the files of configs and secrets too.
  const mounts = references.filter(({ kind }) => kind === 'mount' || kind === 'config' || kind === 'secret');
  const erased = mounts.filter((mount) => behaviour.replacesFolder && mount.writable);
  if (erased[0]) {
    const message = `Each update erases what is written to these relative mounts: ${list(erased)}.`;
    findings.warn('MOUNT_ERASED', erased[0].value, message, 'Use a named volume for data, and :ro for the rest.');
  }
  const broken = mounts.filter((mount) => behaviour.renamesFolder && !erased.includes(mount));
  if (broken[0]) {
    const message = `With the ${behaviour.name} module, these relative mounts break at a reboot: ${list(broken)}.`;
    findings.warn('MOUNT_BREAKS', broken[0].value, message, 'Put the files in the image, or use another module.');
  }
}
