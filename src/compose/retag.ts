import { interpolate, literal } from './interpolate.ts';
import { LIMITS } from './limits.ts';
import { loadModel } from './model.ts';
import { parseSource } from './parse.ts';
import { type Project, runningServices } from './project.ts';
import { applyEdits, type Edit, removeKey, replaceValue, setKey } from './yaml-edits.ts';
import { field, mappingEntries, type Text, textField, textsIn } from './value.ts';

export type Tags = ReadonlyMap<string, string>;

const LOCAL_POLICIES = ['never', 'missing', 'if_not_present'];

/** Gives each running service its tag, and leaves a device no reason to pull or build. */
export async function retag(original: Project, tags: Tags): Promise<Project> {
  let project = await edited(original, tagWhereWritten(original, tags));
  // An edit can reach other services through anchors and `extends`, or uncover the line that it overrode.
  for (const step of [tagTheRest, removeBuilds, stopPulls]) {
    for (let round = 0; round <= LIMITS.nesting; round++) {
      const edits = step(project, tags);
      if (edits.length === 0) break;
      project = await edited(project, edits);
    }
  }
  return edited(project, fillUnusedImages(project, original));
}

async function edited(project: Project, edits: Edit[]): Promise<Project> {
  if (edits.length === 0) return project;
  const sources = new Map(project.model.sources);
  for (const [{ path, label }, text] of applyEdits(edits)) sources.set(path, parseSource(path, label, text));
  return { ...project, model: await loadModel(project.tree, project.files, project.variables, sources) };
}

/** Where services share a line, it goes to the one that it is written in, else to the first. */
function tagWhereWritten(project: Project, tags: Tags): Edit[] {
  const own: Edit[] = [];
  const inherited: Edit[] = [];
  for (const [name, service] of runningServices(project)) {
    const image = textField(service, 'image');
    if (image)
      (image.holder?.map === service.node ? own : inherited).push(...replaceValue(image, tags.get(name) ?? ''));
  }
  return [...own, ...inherited];
}

function tagTheRest(project: Project, tags: Tags): Edit[] {
  return runningServices(project).flatMap(([name, service]) => {
    const tag = tags.get(name) ?? '';
    return textField(service, 'image')?.text === tag ? [] : setKey(service, 'image', tag);
  });
}

function removeBuilds(project: Project): Edit[] {
  return runningServices(project).flatMap(([, service]) => {
    const build = field(service, 'build');
    return build ? removeKey(build, 'build') : [];
  });
}

function stopPulls(project: Project): Edit[] {
  return runningServices(project).flatMap(([, service]) => {
    const policy = textField(service, 'pull_policy');
    return policy && !LOCAL_POLICIES.includes(policy.text) ? replaceValue(policy, 'never') : [];
  });
}

/** Compose stops at a `${TAG:?}` with no value even in an image that is overridden, or that no running service uses. */
function fillUnusedImages(project: Project, original: Project): Edit[] {
  const images = new Set(
    original.model.documents
      .flatMap((document) => mappingEntries(field(document, 'services')))
      .map(([, service]) => textField(service, 'image')?.text),
  );
  const isImage = ({ text, holder }: Text): boolean => {
    const key = String(holder?.pair.key);
    return images.has(text) && (key === 'image' || key.startsWith('x-'));
  };
  return project.model.documents
    .flatMap(textsIn)
    .filter((value) => isImage(value) && interpolate(value.text, new Map()).required.length > 0)
    .flatMap((value) => replaceValue(value, literal(interpolate(value.text, value.origin.scope.variables).text)));
}
