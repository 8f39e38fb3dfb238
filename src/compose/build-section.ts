import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { interpolate, type Variables } from './interpolate.ts';
import { listRunningServices, type Project } from './project.ts';
import { errorAt, field, isFalse, listItems, listTexts, mappingEntries, type Text, type Value } from './value.ts';

/** How a service's image is built, with its variables filled in and its paths resolved on this machine. */
export interface BuildSection {
  service: string;
  /** Where it is written, for messages. */
  written: Value;
  /** A folder, or else the URL of a remote context. */
  context: string;
  isRemote: boolean;
  /** Absent for a remote context's own, and beside `inlineDockerfile`. */
  dockerfile: string | undefined;
  inlineDockerfile: string | undefined;
  target: string | undefined;
  /** The variables that Compose would see, of which secrets may be taken. */
  variables: Variables;
  /** Gives the texts under a key, which may be one or a list. */
  readTexts(key: string): string[];
  /** Gives the entries under a key, which may be a mapping or a list of `NAME=VALUE`. */
  readEntries(key: string): Map<string, BuildEntry>;
  isOn(key: string): boolean;
  /** Lists the secrets that the build mounts. Each is a file or a variable. */
  readSecrets(): { id: string; file?: string; variable?: string }[];
}

/** The value of one entry. It has none if only its name is written. */
export interface BuildEntry {
  text: string | undefined;
  /** The text as a path on this machine, unless it is a URL. */
  location: string | undefined;
}

const REMOTE = /^([a-z][a-z0-9+.-]*:\/\/|git@|github\.com\/)/;

/** Lists the services that will run and have `build`. */
export function listBuiltServices(project: Project): string[] {
  return listRunningServices(project).flatMap(([name, service]) => (field(service, 'build') ? name : []));
}

/** Reads the `build` of a service that has one. `root` is the folder on this machine of the project's tree. */
export function readBuildSection(project: Project, service: string, root: string): BuildSection {
  const written = field(field(field(project.model.root, 'services'), service), 'build') as Value;
  const locate = (path: string, { origin }: Value): string =>
    REMOTE.test(path) ? path : resolve(root, origin.folder, path.replace(/^~(?=$|\/)/, homedir()));
  const readTexts = (key: string): string[] => listTexts(field(written, key)).map(fillIn);
  const [contextText] = listTexts(written, 'context');
  const context = locate(contextText ? fillIn(contextText) : '.', contextText ?? written);
  const isRemote = REMOTE.test(context);
  const [[dockerfile], [inlineDockerfile]] = [readTexts('dockerfile'), readTexts('dockerfile_inline')];
  const hasOwnFile = !isRemote && inlineDockerfile === undefined;

  function readEntries(key: string): Map<string, BuildEntry> {
    const toEntry = (text: string | undefined, at: Value): BuildEntry => ({ text, location: text && locate(text, at) });
    const entries = listItems(field(written, key)).flatMap((item): [string, BuildEntry][] => {
      if (item.kind !== 'text')
        return mappingEntries(item).map(([name, value]) => [name, toEntry(readScalar(value), value)]);
      const [name = '', text] = fillIn(item).split(/=(.*)/s);
      return [[name, toEntry(text, item)]];
    });
    return new Map(entries);
  }

  function readSecret(item: Value): ReturnType<BuildSection['readSecrets']>[number] {
    const [source = ''] = listTexts(item, 'source').map(fillIn);
    const definition = field(field(project.model.root, 'secrets'), source);
    const [file, variable] = [field(definition, 'file'), field(definition, 'environment')];
    const id = readScalar(field(item, 'target')) ?? source;
    if (file?.kind === 'text') return { id, file: locate(fillIn(file), file) };
    if (variable?.kind === 'text') return { id, variable: fillIn(variable) };
    const hint = 'Define it under `secrets:`, with `file` or `environment`.';
    throw errorAt(item, 'COMPOSE_INVALID', `the build of "${service}" uses the unknown secret "${source}"`, hint);
  }

  return {
    service,
    written,
    context,
    isRemote,
    dockerfile: hasOwnFile ? resolve(context, dockerfile || 'Dockerfile') : dockerfile,
    inlineDockerfile,
    target: readTexts('target')[0] || undefined,
    variables: written.origin.scope.variables,
    readTexts,
    readEntries,
    isOn: (key) => readTexts(key).some((text) => text && !isFalse(text)),
    readSecrets: () => listItems(field(written, 'secrets')).map(readSecret),
  };
}

/** Reads a value as text. The limits `soft` and `hard` become `SOFT:HARD`, as docker writes them. */
function readScalar(value: Value | undefined): string | undefined {
  if (value?.kind === 'text') return fillIn(value);
  return field(value, 'soft') && ['soft', 'hard'].map((key) => readScalar(field(value, key))).join(':');
}

function fillIn(value: Text): string {
  const { text, required, malformed } = interpolate(value.text, value.origin.scope.variables);
  if (malformed)
    throw errorAt(value, 'COMPOSE_INVALID', 'a variable is malformed', 'Write it as ${NAME} or ${NAME:-default}.');
  if (required.length === 0) return text;
  const problem = `the build needs a value for ${required.join(', ')}`;
  throw errorAt(value, 'COMPOSE_INVALID', problem, 'Set it in the environment or in .env.');
}
