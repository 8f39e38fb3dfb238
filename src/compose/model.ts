import { DeltashipError } from '../core/errors.ts';
import type { FileTree } from '../io/file-tree.ts';
import { applyEnvFiles, readEnvFile } from './dotenv.ts';
import { interpolate, type Variables } from './interpolate.ts';
import { LIMITS, limitExceeded } from './limits.ts';
import { mergeValues } from './merge.ts';
import { convertDocuments, parseComposeFile } from './parse.ts';
import { isAbsolute, joinPath, leavesRoot, parentFolder, readTreeText } from './tree-paths.ts';
import {
  errorAt,
  field,
  listItems,
  listTexts,
  type Mapping,
  mappingEntries,
  type Origin,
  requireMapping,
  type Scope,
  type SourceFile,
  type Text,
  textField,
  type Value,
} from './value.ts';

/** A path in `extends` or `include` that was followed to load the project. */
export interface FollowedPath {
  kind: 'compose' | 'variables' | 'folder';
  value: Text;
  path: string;
}

/** A project's Compose files, merged into one document with `include` and `extends` resolved. */
export interface Model {
  root: Mapping;
  scope: Scope;
  /** Every Compose file that was read, by its path in the tree. */
  sources: Map<string, SourceFile>;
  /** Every document that was read, before any merging. */
  documents: Mapping[];
  followedPaths: FollowedPath[];
}

/** The state of one call of `loadModel`. */
interface Loader extends Omit<Model, 'root' | 'scope'> {
  tree: FileTree;
  budget: { values: number; characters: number; files: number };
  /** The files that `extends` has named so far, by scope and path. */
  extendedFiles: Map<Scope, Map<string, Mapping>>;
  /** Each service whose `extends` is resolved, with the result. */
  resolvedServices: Map<Value, Value>;
}

/** The top-level keys that are taken over from an included file. */
const RESOURCES = ['services', 'volumes', 'networks', 'configs', 'secrets'];

/** Reads and merges Compose files. Those in `known` are taken from there, not from the tree. */
export async function loadModel(
  tree: FileTree,
  files: string[],
  variables: Variables,
  known: ReadonlyMap<string, SourceFile> = new Map(),
): Promise<Model> {
  const loader: Loader = {
    tree,
    sources: new Map(known),
    documents: [],
    followedPaths: [],
    budget: { values: LIMITS.values, characters: LIMITS.characters, files: LIMITS.composeFiles },
    extendedFiles: new Map(),
    resolvedServices: new Map(),
  };
  const folder = parentFolder(files[0] ?? '');
  const envFiles = await readEnvFile(tree, joinPath(folder, '.env'));
  const scope = { parent: undefined, envFiles, variables: applyEnvFiles(variables, envFiles) };
  const root = await loadFiles(loader, files, { folder, scope }, []);
  return { root, scope, sources: loader.sources, documents: loader.documents, followedPaths: loader.followedPaths };
}

/** Gives a value's text with this machine's variables filled in. */
export function interpolateValue(value: Text): string {
  return interpolate(value.text, value.origin.scope.variables).text;
}

/** Loads files and merges them in order. `chain` lists the files whose `include` led here, to detect a cycle. */
async function loadFiles(loader: Loader, paths: string[], at: Omit<Origin, 'file'>, chain: string[]): Promise<Mapping> {
  let model: Value | undefined;
  for (const path of paths) {
    for (const document of await readDocuments(loader, path, at)) {
      const whole = await resolveIncludes(loader, document, [...chain, path]);
      model = mergeValues(model, await resolveExtends(loader, whole));
    }
  }
  if (model?.kind === 'mapping') return model;
  const message = `${loader.tree.describe(paths[0] ?? '')} is empty.`;
  throw new DeltashipError('COMPOSE_INVALID', message, 'List the services under `services:`.');
}

async function readDocuments(loader: Loader, path: string, at: Omit<Origin, 'file'>): Promise<Mapping[]> {
  const label = loader.tree.describe(path);
  if (--loader.budget.files < 0) throw limitExceeded(`${label} takes the project past ${LIMITS.composeFiles} files`);
  let file = loader.sources.get(path);
  if (!file) {
    const text = await readTreeText(loader.tree, path);
    if (text === undefined) {
      throw new DeltashipError('FILE_NOT_FOUND', `There is no Compose file ${label}.`, 'Check the path.');
    }
    file = parseComposeFile(path, label, text);
    loader.sources.set(path, file);
  }
  return convertDocuments({ ...at, file }, loader.budget).map((document) => {
    const mapping = requireMapping(document, 'a Compose file');
    const services = field(mapping, 'services');
    if (services) requireMapping(services, '`services`');
    loader.documents.push(mapping);
    return mapping;
  });
}

/** Resolves a path in `extends` or `include` to one in the tree, and adds it to `followedPaths`. */
function followPath(loader: Loader, kind: FollowedPath['kind'], value: Text): string {
  const { text, unset, malformed } = interpolate(value.text, value.origin.scope.variables);
  if (unset.length > 0 || malformed) {
    const problem = `the path "${value.text}" ${malformed ? 'is malformed' : `needs the variable ${unset[0]}`}`;
    throw errorAt(value, 'COMPOSE_INVALID', problem, 'Set the variable, or write the path out.');
  }
  const hint = 'Copy the file into the repository, and refer to it by a relative path.';
  if (/^([a-z]+:\/\/|git@|github\.com\/)/.test(text)) {
    throw errorAt(value, 'COMPOSE_UNSUPPORTED', 'each device would have to download this remote file', hint);
  }
  const path = joinPath(value.origin.folder, text.replaceAll('\\', '/'));
  if (isAbsolute(text) || leavesRoot(path)) {
    throw errorAt(value, 'COMPOSE_PATH_REFUSED', `${text} is absolute or leads out of the repository`, hint);
  }
  loader.followedPaths.push({ kind, value, path });
  return path;
}

async function resolveIncludes(loader: Loader, document: Mapping, chain: string[]): Promise<Mapping> {
  const entries = new Map(document.entries);
  for (const item of listItems(field(document, 'include'))) {
    const included = await loadInclude(loader, item, chain);
    for (const key of RESOURCES) {
      const theirs = field(included, key);
      const ours = entries.get(key);
      if (theirs?.kind !== 'mapping') continue;
      const settled = mappingEntries(theirs).map(([name, value]): [string, Value] => [
        name,
        { ...value, tag: undefined },
      ]);
      const resources = { ...theirs, tag: undefined, entries: new Map(settled) };
      entries.set(key, ours ? mergeValues(resources, ours) : resources);
    }
  }
  return { ...document, entries };
}

async function loadInclude(loader: Loader, item: Value, chain: string[]): Promise<Mapping> {
  const paths = listTexts(field(item, 'path') ?? item).map((value) => followPath(loader, 'compose', value));
  const [main] = paths;
  if (main === undefined) throw errorAt(item, 'COMPOSE_INVALID', 'an include has no path', 'Add `path:` to it.');
  if (paths.some((path) => chain.includes(path))) {
    throw errorAt(item, 'COMPOSE_INVALID', `${paths.join(', ')} includes itself`, 'Break the cycle.');
  }
  if (chain.length > LIMITS.nesting) throw limitExceeded(`Includes nest more than ${LIMITS.nesting} deep at ${main}`);
  const directory = textField(item, 'project_directory');
  const folder = directory ? followPath(loader, 'folder', directory) : parentFolder(main);
  const named = listTexts(field(item, 'env_file'));
  const envFiles = named.length > 0 ? [] : await readEnvFile(loader.tree, joinPath(folder, '.env'));
  for (const value of named.filter(({ text }) => text !== '/dev/null')) {
    const [file] = await readEnvFile(loader.tree, followPath(loader, 'variables', value));
    if (!file) throw errorAt(value, 'FILE_NOT_FOUND', `there is no file ${value.text}`, 'Check the path.');
    envFiles.push(file);
  }
  const parent = item.origin.scope;
  const scope = { parent, envFiles, variables: applyEnvFiles(parent.variables, envFiles) };
  return loadFiles(loader, paths, { folder, scope }, chain);
}

async function resolveExtends(loader: Loader, document: Mapping): Promise<Mapping> {
  const services = field(document, 'services');
  if (services?.kind !== 'mapping') return document;
  const entries = new Map(services.entries);
  for (const [name, service] of mappingEntries(services))
    entries.set(name, await extendService(loader, service, document, []));
  return { ...document, entries: new Map(document.entries).set('services', { ...services, entries }) };
}

/** Merges a service over the one that it extends. `chain` lists the services that led here, to detect a cycle. */
async function extendService(loader: Loader, service: Value, document: Mapping, chain: Value[]): Promise<Value> {
  const link = field(service, 'extends');
  if (!link || service.kind !== 'mapping') return service;
  const done = loader.resolvedServices.get(service);
  if (done) return done;
  if (chain.includes(service)) throw errorAt(link, 'COMPOSE_INVALID', 'a service extends itself', 'Break the cycle.');
  if (chain.length > LIMITS.nesting) throw limitExceeded(`\`extends\` nests more than ${LIMITS.nesting} deep`);
  const [name = ''] = listTexts(link, 'service').map(interpolateValue);
  const file = textField(link, 'file');
  const home = file ? await loadExtendedFile(loader, file) : document;
  const services = field(home, 'services');
  const parent = new Map(mappingEntries(services)).get(name);
  if (!parent) {
    const problem = `there is no service "${name}" to extend in ${home.origin.file.label}`;
    throw errorAt(link, 'COMPOSE_INVALID', problem, 'Check `service` and `file` under `extends`.');
  }
  const own = { ...service, tag: undefined, entries: new Map([...service.entries].filter(([k]) => k !== 'extends')) };
  const result = {
    ...mergeValues(await extendService(loader, parent, home, [...chain, service]), own),
    tag: service.tag,
  };
  loader.resolvedServices.set(service, result);
  return result;
}

async function loadExtendedFile(loader: Loader, file: Text): Promise<Mapping> {
  const path = followPath(loader, 'compose', file);
  const { scope } = file.origin;
  const files = loader.extendedFiles.get(scope) ?? new Map<string, Mapping>();
  loader.extendedFiles.set(scope, files);
  let merged: Value | undefined = files.get(path);
  if (!merged) {
    for (const document of await readDocuments(loader, path, { folder: parentFolder(path), scope })) {
      merged = mergeValues(merged, document);
    }
  }
  if (merged?.kind !== 'mapping') throw errorAt(file, 'COMPOSE_INVALID', `${path} is empty`, 'Check the path.');
  files.set(path, merged);
  return merged;
}
