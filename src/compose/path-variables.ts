import { escapeDollars } from './interpolate.ts';
import { formatRelativePath } from './layout.ts';
import { splitMountSource } from './mounts.ts';
import type { Project } from './project.ts';
import { PROJECT_NAME } from './project-name.ts';
import { findFileReferences } from './references.ts';
import { editProject } from './retag.ts';
import { replaceValue } from './yaml-edits.ts';

const USE = /\$\$|\$(?:(PWD|COMPOSE_PROJECT_NAME)\b|\{(PWD|COMPOSE_PROJECT_NAME)(?::?[-?][^{}]*)?\})/g;

/**
 * Writes out `${PWD}` and `${COMPOSE_PROJECT_NAME}` in the project's paths. A device has another folder, and may have
 * another name for the project, so there they would lead elsewhere. `PWD` is taken for the project's folder.
 */
export async function writeOutPathVariables(project: Project): Promise<Project> {
  if (![...project.model.sources.values()].some(({ text }) => /PWD|COMPOSE_PROJECT_NAME/.test(text))) return project;
  const references = findFileReferences(project, ({ variables }) => new Map(variables).set('PWD', '.'));
  const edits = references.flatMap(({ kind, value, folder }) => {
    const values: Record<string, string | undefined> = {
      PWD: formatRelativePath(folder, project.folder).replace(/\/$/, ''),
      [PROJECT_NAME]: value.origin.scope.variables.get(PROJECT_NAME),
    };
    const [path, rest] = kind === 'mount' ? splitMountSource(value.text) : [value.text, ''];
    const written = path.replace(USE, (whole, bare, braced) => {
      const text = values[bare ?? braced];
      return text === undefined ? whole : escapeDollars(text);
    });
    return written === path ? [] : replaceValue(value, written + rest);
  });
  return editProject(project, edits);
}
