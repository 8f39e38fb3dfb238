import { escapeDollars } from './interpolate.ts';
import { LIMITS } from './limits.ts';
import { interpolateValue, loadModel } from './model.ts';
import { parseComposeFile } from './parse.ts';
import { listRunningServices, type Project } from './project.ts';
import { findRequiringBuildTexts, findRequiringImages } from './unused-lines.ts';
import { field, textField } from './value.ts';
import { applyEdits, type Edit, removeKey, replaceValue, setKey } from './yaml-edits.ts';

/** The image that each service is to run on a device, by the service's name. */
export type ServiceTags = ReadonlyMap<string, string>;

/** The values of `pull_policy` that do not pull an image that the device has. */
const LOCAL_POLICIES = ['never', 'missing', 'if_not_present'];

/** Edits the Compose files so that each running service has its tag, and a device has no reason to pull or build. */
export async function retag(original: Project, tags: ServiceTags): Promise<Project> {
  let project = await editProject(original, relaxBuilds(original));
  project = await editProject(project, tagWhereWritten(project, tags));
  // An edit can reach other services through anchors and `extends`, or uncover the line that it overrode.
  for (const step of [tagTheRest, removeBuilds, stopPulls]) {
    for (let round = 0; round <= LIMITS.nesting; round++) {
      const edits = step(project, tags);
      if (edits.length === 0) break;
      project = await editProject(project, edits);
    }
  }
  return editProject(project, fillUnusedImages(project, original));
}

/** Applies edits to the project's files in memory, and loads it again. */
export async function editProject(project: Project, edits: Edit[]): Promise<Project> {
  if (edits.length === 0) return project;
  const sources = new Map(project.model.sources);
  for (const [{ path, label }, text] of applyEdits(edits)) sources.set(path, parseComposeFile(path, label, text));
  return { ...project, model: await loadModel(project.tree, project.files, project.variables, sources) };
}

/**
 * Replaces each image where it is written. A line that services share gets the tag of the service that it is written
 * in, or else of the first.
 */
function tagWhereWritten(project: Project, tags: ServiceTags): Edit[] {
  const own: Edit[] = [];
  const inherited: Edit[] = [];
  for (const [name, service] of listRunningServices(project)) {
    const image = textField(service, 'image');
    if (image)
      (image.holder?.map === service.node ? own : inherited).push(...replaceValue(image, tags.get(name) ?? ''));
  }
  return [...own, ...inherited];
}

/** Gives an `image` line of its own to each service that still lacks its tag. */
function tagTheRest(project: Project, tags: ServiceTags): Edit[] {
  return listRunningServices(project).flatMap(([name, service]) => {
    const tag = tags.get(name) ?? '';
    return textField(service, 'image')?.text === tag ? [] : setKey(service, 'image', tag);
  });
}

function removeBuilds(project: Project): Edit[] {
  return listRunningServices(project).flatMap(([, service]) => {
    const build = field(service, 'build');
    return build ? removeKey(build, 'build') : [];
  });
}

function stopPulls(project: Project): Edit[] {
  return listRunningServices(project).flatMap(([, service]) => {
    const policy = textField(service, 'pull_policy');
    return policy && !LOCAL_POLICIES.includes(policy.text) ? replaceValue(policy, 'never') : [];
  });
}

/** Turns `${NAME:?}` into `${NAME:-}` in builds, as some of their lines stay. Their values may be secrets. */
function relaxBuilds({ model }: Project): Edit[] {
  const relax = (text: string): string =>
    text.replace(/\$\$|(\$\{\w+:?)\?/g, (whole, start) => (start ? `${start}-` : whole));
  return findRequiringBuildTexts(model).flatMap((value) => replaceValue(value, relax(value.text)));
}

/** Fills in this machine's values in images that require a variable, and that no running service uses. */
function fillUnusedImages(project: Project, original: Project): Edit[] {
  return findRequiringImages(project.model, original.model).flatMap((value) =>
    replaceValue(value, escapeDollars(interpolateValue(value))),
  );
}
