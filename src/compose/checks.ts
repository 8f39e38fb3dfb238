import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import type { WarningReport } from '../core/warnings.ts';
import { rememberAnswers } from '../io/file-tree.ts';
import { type CollectedFiles, type CollectOptions, collectFiles } from './collect-files.ts';
import { checkDependencies } from './dependencies.ts';
import { checkFiles } from './file-findings.ts';
import { Findings } from './findings.ts';
import { writeOutPathVariables } from './path-variables.ts';
import { listProfiles, listRunningServices, listServices, type Project } from './project.ts';
import { errorAt, field, listItems, listTexts, type Mapping, textField, type Value } from './value.ts';
import { checkVariables, type ServiceEnvFile } from './variable-findings.ts';
import {
  type ModuleBehaviour,
  warnAboutMounts,
  warnAboutName,
  warnAboutProject,
  warnAboutResets,
  warnAboutSlowChecks,
} from './warnings.ts';

/** What `checkProject` needs to know besides the project. */
export interface CheckOptions extends CollectOptions, ModuleBehaviour {
  /** The services whose images do not come from the Compose file. */
  suppliedImages: string[];
  /** The variables that each device is meant to supply itself. */
  deviceVariables: string[];
}

/**
 * Checks what would differ between the project here and on a device, and gives the project to package. It reports every
 * finding, and then fails if the project could not start there. It needs no image.
 */
export async function checkProject(
  original: Project,
  options: CheckOptions,
  report: WarningReport,
  context: Context,
): Promise<Project> {
  checkServices(original, options.suppliedImages);
  const project = await writeOutPathVariables({ ...original, tree: rememberAnswers(original.tree) });
  const findings = new Findings();
  const files = await collectFiles(project, options, findings, context);
  const { getVariables, references, shipment } = files;
  const [envFiles, shipped] = [listEnvFiles(files), new Set(shipment.origins.values())];
  checkVariables(project, { getVariables, declared: options.deviceVariables, envFiles, shipped }, findings);
  await checkFiles(files, findings);
  warnAboutProject(project, findings);
  warnAboutResets(project, findings);
  warnAboutName(project, options.projectName, findings);
  warnAboutMounts(references, options, findings);
  if (options.healthTimeout !== undefined) warnAboutSlowChecks(project, options.healthTimeout, findings);

  const last = findings.errors.pop();
  if (!last) {
    report.add(findings.warnings);
    return project;
  }
  report.show(findings.warnings);
  for (const { message, hint, code } of findings.errors) context.log.error(`${message} ${hint} [${code}]`);
  throw last;
}

/** Lists the env files of running services in which Compose fills in variables. */
function listEnvFiles({ project, shipment, devicePaths }: CollectedFiles): ServiceEnvFile[] {
  const items = listRunningServices(project).flatMap(([, service]) => listItems(field(service, 'env_file')));
  const raw = items.filter((item) => textField(item, 'format')?.text === 'raw').map((item) => textField(item, 'path'));
  return [...devicePaths].flatMap(([{ kind, inactive, path, service, value }, name]) => {
    const text = kind === 'env_file' && !inactive && !raw.includes(value) ? shipment.texts.get(name) : undefined;
    return text === undefined ? [] : { path, label: path, text, service };
  });
}

/** Refuses a project whose services could not start on a device. */
function checkServices(project: Project, suppliedImages: string[]): void {
  const all = listServices(project.model);
  const offered = [...new Set([...all.values()].flatMap(listProfiles))].sort().join(', ');
  if (project.services.length === 0) {
    const message = 'No service would run, as each belongs to a profile that was not chosen.';
    throw new DeltashipError('COMPOSE_INVALID', message, `Choose from these with --profile: ${offered}.`);
  }
  const invalid = project.profiles.find((profile) => !/^[\w.-]+$/.test(profile));
  if (invalid !== undefined) {
    const hint = 'Use letters, digits, dots, dashes and underscores, and one --profile for each.';
    throw new DeltashipError('USAGE', `${JSON.stringify(invalid)} is not the name of a profile.`, hint);
  }
  for (const { name, imageProblem } of project.services) {
    if (imageProblem && !suppliedImages.includes(name)) throw imageProblem;
  }
  for (const [name, service] of listRunningServices(project)) refuseDownloads(name, service);
  checkDependencies(project);
}

/** Refuses the features for which Compose on a device would have to download something. */
function refuseDownloads(name: string, service: Mapping): void {
  const features: [string, Value | undefined][] = [
    ['`provider`', field(service, 'provider')],
    ['`models`', field(service, 'models')],
    [
      'a volume of type `image`',
      listTexts(field(service, 'volumes'), 'type').find((type) => type.holder && type.text === 'image'),
    ],
    [
      'a `pre_start` hook with an image of its own',
      listItems(field(service, 'pre_start')).find((hook) => field(hook, 'image')),
    ],
  ];
  for (const [feature, value] of features) {
    if (!value) continue;
    const problem = `the service "${name}" uses ${feature}, which needs something that cannot ship in an artifact`;
    throw errorAt(value, 'COMPOSE_UNSUPPORTED', problem, 'Use an ordinary service with an image in its place.');
  }
}
