import { posix } from 'node:path';
import type { Context, Environment } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import type { FileTree } from '../io/file-tree.ts';
import { applyEnvFiles, readEnvFile } from './dotenv.ts';
import { interpolate, type Variables } from './interpolate.ts';
import { interpolateValue, loadModel, type Model } from './model.ts';
import { nameAfterFolder, PROJECT_NAME } from './project-name.ts';
import { joinPath, parentFolder } from './tree-paths.ts';
import { errorAt, field, listTexts, type Mapping, mappingEntries, requireMapping, textField } from './value.ts';

/** The names that Compose looks for when it is given no file, in its order. */
export const DEFAULT_NAMES = ['compose.yaml', 'compose.yml', 'docker-compose.yml', 'docker-compose.yaml'];
/** The names that Compose looks for as the override of a default file, in its order. */
export const OVERRIDE_NAMES = [
  'compose.override.yml',
  'compose.override.yaml',
  'docker-compose.override.yml',
  'docker-compose.override.yaml',
];

/** The files of a Compose project, and the settings to read them with. */
export interface ProjectRequest {
  tree: FileTree;
  /** The Compose file, then its overrides, as paths in the tree. */
  files: string[];
  /** The profiles to enable. If there are none, `COMPOSE_PROFILES` decides. */
  profiles: string[];
  env: Environment;
  /** The name of the tree's root folder, after which a project there is named. */
  rootName: string;
}

/** A service that will run, with its image. */
export interface Service {
  name: string;
  /** The image, with its variables filled in. Either this or `imageProblem` is set. */
  image?: string;
  /** Why the image is not known. It matters only if nothing else supplies one. */
  imageProblem?: DeltashipError;
  platform?: string;
}

/** A Compose project, as Compose would read it on this machine. */
export interface Project {
  /** The services that will run. */
  services: Service[];
  tree: FileTree;
  /** The folder of the first file. */
  folder: string;
  /** The files of the request, and the default override file where it applies. */
  files: string[];
  /** A default override file that was passed over because git ignores it. */
  ignoredOverride: string | undefined;
  /** The project's name comes from `name` or a variable, and not from its folder. */
  isNamed: boolean;
  /** The profiles in force. */
  profiles: string[];
  /** The variables of the request's environment and the project's name here, without those of `.env`. */
  variables: Variables;
  model: Model;
}

/** Reads a project as Compose would. What matters only for shipping it is left to `packageProject`. */
export async function readProject(request: ProjectRequest, context: Context): Promise<Project> {
  context.signal?.throwIfAborted();
  const { tree } = request;
  const files = request.files.map((file) => joinPath(file));
  const [first] = files;
  if (first === undefined) throw new DeltashipError('USAGE', 'No Compose file was given.', 'Name one.');
  const variables = new Map(
    Object.entries(request.env).filter((entry): entry is [string, string] => entry[1] !== undefined),
  );
  const override = files.length === 1 ? await findDefaultOverride(tree, first) : undefined;
  const isIgnored = override !== undefined && (await tree.ignored([override])).size > 0;
  if (override && !isIgnored) files.push(override);

  const folderName = nameAfterFolder(posix.basename(parentFolder(first)) || request.rootName);
  const [envFile] = await readEnvFile(tree, joinPath(parentFolder(first), '.env'));
  const givenName = applyEnvFiles(variables, envFile ? [envFile] : []).get(PROJECT_NAME);
  variables.set(PROJECT_NAME, givenName || folderName);
  let model = await loadModel(tree, files, variables);
  const ownName = givenName ? undefined : textField(model.root, 'name');
  if (ownName && interpolateValue(ownName)) {
    variables.set(PROJECT_NAME, interpolateValue(ownName));
    model = await loadModel(tree, files, variables, model.sources);
  }
  const all = listServices(model);
  if (all.size === 0) {
    const hint = 'List them under `services:`. The first Compose format, which had no such key, is not supported.';
    throw new DeltashipError('COMPOSE_INVALID', `${tree.describe(first)} has no services.`, hint);
  }
  const asked = request.profiles.length > 0 ? request.profiles : parseProfilesVariable(model.scope.variables);
  const profiles = [...new Set(asked.includes('*') ? [...all.values()].flatMap(listProfiles) : asked)].sort();
  const services = [...all]
    .filter(([, service]) => isEnabled(service, profiles))
    .map(([name, service]) => describeService(name, service));
  const ignoredOverride = isIgnored ? override : undefined;
  const isNamed = Boolean(givenName || ownName);
  return { services, tree, folder: parentFolder(first), files, ignoredOverride, isNamed, profiles, variables, model };
}

/** Gives the definition of every service by name, whatever its profiles. */
export function listServices(model: Model): Map<string, Mapping> {
  const entries = mappingEntries(field(model.root, 'services'));
  return new Map(entries.map(([name, service]) => [name, requireMapping(service, `the service "${name}"`)]));
}

/** Lists the names and definitions of the services that will run. */
export function listRunningServices({ model, services }: Project): [string, Mapping][] {
  const names = new Set(services.map(({ name }) => name));
  return [...listServices(model)].filter(([name]) => names.has(name));
}

/** Gives the profiles that `COMPOSE_PROFILES` names. */
export function parseProfilesVariable(variables: Variables): string[] {
  return (variables.get('COMPOSE_PROFILES') ?? '').split(',').flatMap((name) => name.trim() || []);
}

/** Lists the profiles that a service belongs to. */
export function listProfiles(service: Mapping): string[] {
  return listTexts(field(service, 'profiles')).map(interpolateValue);
}

function isEnabled(service: Mapping, profiles: string[]): boolean {
  const own = listProfiles(service);
  return own.length === 0 || own.some((profile) => profiles.includes(profile));
}

/**
 * Finds the override file that Compose would add. It adds one only if `file` is the one that it would find by itself.
 */
async function findDefaultOverride(tree: FileTree, file: string): Promise<string | undefined> {
  if (!DEFAULT_NAMES.includes(posix.basename(file))) return undefined;
  const findFirst = async (names: string[]): Promise<string | undefined> => {
    for (const path of names.map((name) => joinPath(parentFolder(file), name))) if (await tree.stat(path)) return path;
    return undefined;
  };
  return (await findFirst(DEFAULT_NAMES)) === file ? findFirst(OVERRIDE_NAMES) : undefined;
}

function describeService(name: string, service: Mapping): Service {
  const written = textField(service, 'platform');
  const platform = written && interpolateValue(written);
  return { name, ...resolveImage(name, service), ...(platform ? { platform } : {}) };
}

function resolveImage(name: string, service: Mapping): Pick<Service, 'image' | 'imageProblem'> {
  const written = textField(service, 'image');
  const supply = `supply the image with -i ${name} IMAGE or -f ${name} FILE.`;
  const without = (problem: string, hint: string): Pick<Service, 'imageProblem'> => ({
    imageProblem: errorAt(written ?? service, 'COMPOSE_INVALID', problem, `${hint}, or ${supply}`),
  });
  if (!written && field(service, 'build')) {
    const problem = `the service "${name}" has \`build\` but no \`image\``;
    return { imageProblem: errorAt(service, 'COMPOSE_UNSUPPORTED', problem, `Add --build to build it, or ${supply}`) };
  }
  if (!written) return without(`the service "${name}" names no image`, 'Add `image`');
  const { text, unset, malformed } = interpolate(written.text, written.origin.scope.variables);
  const subject = `the image "${written.text}" of the service "${name}"`;
  if (malformed) return without(`${subject} has a malformed variable`, 'Write it as ${NAME} or ${NAME:-default}');
  if (unset.length > 0) {
    return without(`${subject} needs a value for ${unset.join(', ')}`, 'Set it in the environment or in .env');
  }
  if (/^\/|\/\/|:$/.test(text.trim()) && text !== written.text)
    return without(`${subject} has a variable that is empty`, 'Give it a value');
  return text.trim() ? { image: text.trim() } : without(`${subject} is empty`, 'Name an image');
}
