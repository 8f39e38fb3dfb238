import { readdir } from 'node:fs/promises';
import { basename, dirname, join, relative } from 'node:path';
import { DEFAULT_NAMES } from '../../compose/project.ts';
import { DeltashipError } from '../../core/errors.ts';
import { listUnignoredFiles } from '../../git/checkout.ts';
import type { Repository } from '../../git/repository.ts';
import type { Interview } from './interview.ts';

/** Such as `compose.prod.yaml`. An override is no project by itself. */
const OTHER_NAME = /^(docker-)?compose[.-](?!override\.).+\.ya?ml$/;
/** Where a repository keeps Compose files that are not the application's. */
const OTHER_PURPOSE = /(^|\/)(\.devcontainer|\.github|node_modules|vendor|tests?|e2e|examples?)\//;

/** Finds the Compose file in `folder`, or else the one below it or elsewhere in the repository. It asks if there are several. */
export async function findComposeFile(
  folder: string,
  repository: Repository | undefined,
  interview: Interview,
): Promise<string> {
  const here = await readdir(folder);
  const usual = DEFAULT_NAMES.find((name) => here.includes(name));
  if (usual) return join(folder, usual);

  const paths = repository
    ? (await listUnignoredFiles(repository)).map((path) => join(repository.root, path))
    : await listShallowFiles(folder);
  const all = paths.filter((path) => isComposeFile(path, paths)).map((path) => relative(folder, path));
  const below = preferring(all, (path) => !path.startsWith('..'));
  const choices = preferring(below, (path) => !OTHER_PURPOSE.test(path.replaceAll('\\', '/'))).sort();
  if (choices.length === 0) {
    const message = `There is no Compose file in ${repository?.root ?? folder}.`;
    throw new DeltashipError('FILE_NOT_FOUND', message, 'Write compose.yaml, or name yours: deltaship init PATH.');
  }
  const question = { text: 'Which Compose file do the devices run?', choices };
  return join(folder, choices.length > 1 ? await interview(question, 'its path') : (choices[0] as string));
}

/** Of the files of one folder, only that which Compose would take counts, if there is one. */
function isComposeFile(path: string, all: string[]): boolean {
  if (!DEFAULT_NAMES.includes(basename(path)) && !OTHER_NAME.test(basename(path))) return false;
  const usual = DEFAULT_NAMES.map((name) => join(dirname(path), name)).find((each) => all.includes(each));
  return (usual ?? path) === path;
}

function preferring(paths: string[], isPreferred: (path: string) => boolean): string[] {
  return paths.some(isPreferred) ? paths.filter(isPreferred) : paths;
}

/** Outside a repository, nothing says where the project ends, so this looks only one folder down. */
async function listShallowFiles(folder: string): Promise<string[]> {
  const found = (await readdir(folder, { withFileTypes: true })).map(async (entry) => {
    const path = join(folder, entry.name);
    return entry.isDirectory() ? (await readdir(path).catch(() => [])).map((name) => join(path, name)) : [path];
  });
  return (await Promise.all(found)).flat();
}
