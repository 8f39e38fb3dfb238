import { DeltashipError } from '../core/errors.ts';

/** The variable that holds the project's name. Compose sets it if nobody else has. */
export const PROJECT_NAME = 'COMPOSE_PROJECT_NAME';

/** Gives the name that Compose makes of a project's folder. */
export function nameAfterFolder(folderName: string): string {
  return folderName
    .toLowerCase()
    .replace(/[^a-z0-9_-]/g, '')
    .replace(/^[_-]+/, '');
}

/** Turns text into the nearest name that Compose accepts for a project: `My.App` gives `my-app`. */
export function toProjectName(text: string): string {
  const name = text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .split(/[^a-z0-9_-]+/)
    .filter(Boolean)
    .join('-')
    .replace(/^[_-]+/, '');
  if (name) return name;
  const message = `${JSON.stringify(text)} cannot be the name of a Compose project.`;
  throw new DeltashipError('USAGE', message, 'Give a name with ASCII letters or digits, with --manifest-name.');
}
