import { DeltashipError } from '../core/errors.ts';
import { checkDependencies } from './dependencies.ts';
import { listProfiles, listRunningServices, listServices, type Project } from './project.ts';
import type { ServiceTags } from './retag.ts';
import { errorAt, field, listItems, listTexts, type Mapping, type Value } from './value.ts';

/** Refuses a project that could not start on a device from what ships. */
export function checkProject(project: Project, tags: ServiceTags): void {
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
    if (tags.has(name)) continue;
    throw imageProblem ?? new DeltashipError('USAGE', `The service "${name}" was given no tag.`, 'Give it one.');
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
