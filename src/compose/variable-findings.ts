import { DeltashipError, hasCode } from '../core/errors.ts';
import type { FileLocation } from '../core/logger.ts';
import { type EnvFile, listAssignments } from './dotenv.ts';
import { type Findings, groupBy, locate, nameServices } from './findings.ts';
import { interpolate, type Variables } from './interpolate.ts';
import { listVariablesOfEmptyParts } from './mounts.ts';
import { listRunningServices, listServices, type Project } from './project.ts';
import { PROJECT_NAME } from './project-name.ts';
import type { VariableLookup } from './references.ts';
import { collectTexts, errorAt, field, listItems, listTexts, mappingEntries, type Scope, type Value } from './value.ts';

// The values of variables may be secrets, and are never shown.

/** An `env_file` that ships, with the value that names it. */
export interface ServiceEnvFile extends EnvFile {
  service: string | undefined;
  scope: Scope;
}

/** What the check of variables needs to know besides the project. */
export interface DeviceVariables {
  /** The variables that a device will have. */
  getVariables: VariableLookup;
  /** The names that each device is meant to supply itself. */
  declared: string[];
  envFiles: ServiceEnvFile[];
}

/** A place where a device will read a variable otherwise than it was meant. */
interface Fault {
  name: string;
  kind: 'unset' | 'local' | 'required';
  place: FileLocation;
  service: string | undefined;
}

/** Where a variable is read. */
type Use = Pick<Fault, 'service'> & { scope: Scope; locate(): FileLocation };

const HINT = 'Set it in a committed .env, or name it with --device-variable.';

/** Finds the variables that a device will see differently or not at all, and refuses a malformed one. */
export function checkVariables(project: Project, device: DeviceVariables, findings: Findings): void {
  const reader = new VariableReader(device.getVariables);
  const { root, documents } = project.model;
  for (const [name, service] of listRunningServices(project)) {
    // Neither stays as written.
    const kept = mappingEntries(service).filter(([key]) => key !== 'image' && key !== 'build');
    for (const [, value] of kept) reader.readValues(value, name);
    reader.readEnvironment(field(service, 'environment'), name);
    for (const kind of ['configs', 'secrets']) {
      for (const { text } of listTexts(field(service, kind), 'source')) {
        const definition = field(field(root, kind), text);
        if (definition) reader.readValues(definition, name);
        reader.readSource(field(definition, 'environment'), name);
      }
    }
  }
  for (const [name, service] of listServices(project.model)) reader.readMounts(service, name, device.declared);
  for (const kind of ['volumes', 'networks']) reader.readValues(field(root, kind), undefined);
  for (const file of device.envFiles) reader.readEnvFile(file, file.scope, file.service);
  for (const document of documents) reader.readRequired(document, project);
  for (const scope of new Set(documents.map(({ origin }) => origin.scope))) reader.readScope(scope);

  const faults = reader.faults.filter(({ name }) => name !== PROJECT_NAME && !device.declared.includes(name));
  for (const uses of groupBy(faults, ({ name }) => name)) report(uses, findings);
}

function report(uses: [Fault, ...Fault[]], findings: Findings): void {
  const { name, kind, place } = uses.find((use) => use.kind === 'required') ?? uses[0];
  const subject = `${name}${nameServices(uses)}`;
  if (kind === 'required') {
    const message = `${place.file}, line ${place.line}: the project cannot start without ${subject}, which a device will not have.`;
    findings.refuse(new DeltashipError('COMPOSE_INVALID', message, HINT));
  } else if (kind === 'local' && name === 'COMPOSE_PROFILES') {
    const message = `${subject} has another value on a device, where it names the chosen profiles.`;
    findings.warn('VARIABLE_LOCAL', place, message, 'Choose the profiles with it, in place of --profile.');
  } else if (kind === 'local') {
    findings.warn('VARIABLE_LOCAL', place, `${subject} has a value here that a device will not have.`, HINT);
  } else {
    findings.warn('VARIABLE_UNSET', place, `${subject} is set nowhere, so a device reads it as empty.`, HINT);
  }
}

/** Reads each use of a variable twice, as this machine would and as a device will. */
class VariableReader {
  readonly faults: Fault[] = [];
  readonly #getVariables: VariableLookup;
  readonly #used = new Set<string>();

  constructor(getVariables: VariableLookup) {
    this.#getVariables = getVariables;
  }

  /** Reads every text within a value. */
  readValues(value: Value | undefined, service: string | undefined): void {
    for (const text of value ? collectTexts(value) : []) this.#readTemplate(text.text, toUse(text, service));
  }

  /** Reads the entries of `environment` that have no value, and so pass a variable on. */
  readEnvironment(environment: Value | undefined, service: string): void {
    const bare = environment?.kind === 'list' ? listTexts(environment).filter(({ text }) => !text.includes('=')) : [];
    for (const value of bare) this.#readPassed(value.text, toUse(value, service));
    for (const [name, value] of mappingEntries(environment))
      if (value.kind === 'null') this.#readPassed(name, toUse(value, service));
  }

  /** Reads a service's mounts for the variables without which Compose stops, even if the service does not run. */
  readMounts(definition: Value, service: string, declared: string[]): void {
    for (const mount of listItems(field(definition, 'volumes'))) {
      if (mount.kind !== 'text') continue;
      const there = this.#getVariables(mount.origin.scope);
      const get = (name: string): string | undefined => (declared.includes(name) ? name : there.get(name));
      for (const name of listVariablesOfEmptyParts(mount.text, get))
        this.#note(name, 'required', toUse(mount, service));
    }
  }

  /** Reads the variable that a secret or a config is made of. Compose stops if it is not set. */
  readSource(source: Value | undefined, service: string): void {
    if (source?.kind !== 'text') return;
    const use = toUse(source, service);
    const { text: name } = interpolate(source.text, this.#getVariables(use.scope));
    if (this.#getVariables(use.scope).has(name)) this.#readPassed(name, use);
    else this.#note(name, 'required', use);
  }

  /** Reads the lines of an env file, each of which may use those before it. `isRead` picks the lines that matter. */
  readEnvFile(file: EnvFile, scope: Scope, service?: string, isRead = (_name: string): boolean => true): void {
    const earlier = new Map<string, string>();
    for (const { name, value, expands, line } of listAssignmentsIfReadable(file)) {
      const use = { scope, service, locate: () => ({ file: file.path, line }) };
      if (isRead(name) && value === undefined) this.#readPassed(name, use);
      if (isRead(name) && value !== undefined && expands) this.#readTemplate(value, use, earlier);
      if (value !== undefined) earlier.set(name, value);
    }
  }

  /** Reads the lines of a scope's `.env` that ship and that the project has used. */
  readScope(scope: Scope): void {
    const isRead = (name: string): boolean => this.#used.has(name) && this.#getVariables(scope).has(name);
    for (const file of scope.envFiles) this.readEnvFile(file, scope, undefined, isRead);
  }

  /** Reads a whole document for `${NAME:?}`, at which Compose stops even in a line that nothing uses. */
  readRequired(document: Value, project: Project): void {
    const running = new Set(project.services.map(({ name }) => name));
    const services = mappingEntries(field(document, 'services'));
    const rewritten = services.flatMap(([name, service]) => [
      field(service, 'image'),
      running.has(name) ? field(service, 'build') : undefined,
    ]);
    const gone = new Set(rewritten.flatMap((value) => (value ? collectTexts(value) : [])).map(({ text }) => text));
    for (const value of collectTexts(document).filter(({ text }) => !gone.has(text))) {
      const { malformed, required } = interpolate(value.text, this.#getVariables(value.origin.scope));
      if (malformed)
        throw errorAt(value, 'COMPOSE_INVALID', 'a variable is malformed', 'Write ${NAME}, or $$ for a dollar sign.');
      for (const name of required) this.#note(name, 'required', toUse(value, undefined));
    }
  }

  #readTemplate(template: string, use: Use, earlier?: Variables): void {
    if (!template.includes('$')) return;
    const [here, there] = [use.scope.variables, this.#getVariables(use.scope)];
    const [local, remote] = [here, there].map((variables) =>
      interpolate(template, { get: (name) => variables.get(name) ?? earlier?.get(name) }),
    ) as [ReturnType<typeof interpolate>, ReturnType<typeof interpolate>];
    for (const name of remote.used) {
      this.#used.add(name);
      if (remote.required.includes(name)) this.#note(name, 'required', use);
      else if (local.text !== remote.text && here.get(name) !== there.get(name)) this.#note(name, 'local', use);
      else if (remote.unset.includes(name) && !here.has(name)) this.#note(name, 'unset', use);
    }
  }

  #readPassed(name: string, use: Use): void {
    this.#used.add(name);
    if (use.scope.variables.get(name) !== this.#getVariables(use.scope).get(name)) this.#note(name, 'local', use);
  }

  #note(name: string, kind: Fault['kind'], { service, locate: findPlace }: Use): void {
    // Finding a line takes time, and only the first place of each kind is shown.
    const known = this.faults.find((fault) => fault.name === name && fault.kind === kind);
    this.faults.push({ name, kind, service, place: known?.place ?? findPlace() });
  }
}

function toUse(value: Value, service: string | undefined): Use {
  return { scope: value.origin.scope, service, locate: () => locate(value) };
}

/** Compose 1, and `format: raw`, take lines that our reader does not. */
function listAssignmentsIfReadable(file: EnvFile): ReturnType<typeof listAssignments> {
  try {
    return listAssignments(file);
  } catch (error) {
    if (hasCode(error, 'COMPOSE_INVALID')) return [];
    throw error;
  }
}
