import { DeltashipError } from '../core/errors.ts';
import type { FileLocation } from '../core/logger.ts';
import type { EnvFile } from './dotenv.ts';
import { indexByKey, listEffectiveValues, listUsedResources } from './effective-values.ts';
import { type EnvLine, interpolateLine, listEnvLines, traceEnvLines } from './env-lines.ts';
import { type Findings, groupBy, locate, nameServices } from './findings.ts';
import { type Interpolation, interpolate, type Variables } from './interpolate.ts';
import type { Model } from './model.ts';
import { listVariablesOfEmptyParts } from './mounts.ts';
import { listRunningServices, listServices, type Project } from './project.ts';
import { PROJECT_NAME } from './project-name.ts';
import type { VariableLookup } from './references.ts';
import { findRequiringBuildTexts, findRequiringImages } from './unused-lines.ts';
import { collectTexts, errorAt, field, listItems, listTexts, type Scope, type Text, type Value } from './value.ts';

// The values of variables may be secrets, and are never shown.

/** An `env_file` that ships, with the service that names it. */
export interface ServiceEnvFile extends EnvFile {
  service: string | undefined;
}

/** What the check of variables needs to know besides the project. */
export interface DeviceVariables {
  /** The variables that a device will have. */
  getVariables: VariableLookup;
  /** The names that each device is meant to supply itself. */
  declared: string[];
  envFiles: ServiceEnvFile[];
  /** The paths in the tree of the files that ship. */
  shipped: ReadonlySet<string>;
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
  const { root, documents, scope } = project.model;
  const read = (value: Text): Interpolation => interpolate(value.text, device.getVariables(value.origin.scope));
  for (const [name, service] of listRunningServices(project)) {
    for (const value of listEffectiveValues(service, read)) reader.readValues(value, name);
    // Compose fills in env files, and the bare keys of a mapping, when the variables of an `include` are gone.
    const written = field(service, 'environment');
    const environment = indexByKey(written);
    reader.readEnvironment(environment, name, written?.kind === 'mapping' ? scope : undefined);
    const envFiles = device.envFiles.filter((file) => file.service === name);
    reader.readServiceFiles(envFiles, scope, name, new Set(environment.keys()));
    for (const kind of ['configs', 'secrets']) {
      for (const source of listTexts(field(service, kind), 'source')) {
        const definition = field(field(root, kind), read(source).text);
        if (definition) reader.readValues(definition, name);
        reader.readSource(field(definition, 'environment'), name);
      }
    }
  }
  for (const [name, service] of listServices(project.model)) reader.readMounts(service, name, device.declared);
  const used = listRunningServices(project).map(([, service]) => listUsedResources(service, read));
  for (const kind of ['volumes', 'networks'] as const) {
    for (const name of new Set(used.flatMap((each) => each[kind])))
      reader.readValues(field(field(root, kind), name), undefined);
  }
  reader.readRequired(project.model);
  // An inner scope's lines may use those of an outer one.
  for (const each of [...new Set(documents.map(({ origin }) => origin.scope))].reverse()) {
    const files = each.envFiles.filter(({ path }) => device.shipped.has(path));
    reader.readScope(each, files);
  }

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
  /** The variables whose values are used, by the scope that sets them. */
  readonly #used = new Map<Scope, Set<string>>();

  constructor(getVariables: VariableLookup) {
    this.#getVariables = getVariables;
  }

  /** Reads every text within a value. */
  readValues(value: Value | undefined, service: string | undefined): void {
    for (const text of value ? collectTexts(value) : []) this.#readTemplate(text.text, toUse(text, service));
  }

  /** Reads the entries of `environment` that have no value, and so pass on a variable of `scope`, or else of their own. */
  readEnvironment(environment: Map<string, Value>, service: string, scope: Scope | undefined): void {
    for (const [name, value] of environment) {
      const isBare = value.kind === 'null' || (value.kind === 'text' && !value.holder && value.text === name);
      if (isBare) this.#readPassed(name, { ...toUse(value, service), scope: scope ?? value.origin.scope });
    }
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

  /** Reads the lines of a service's env files that reach it. `overridden` has the names that its `environment` sets. */
  readServiceFiles(files: EnvFile[], scope: Scope, service: string, overridden: Set<string>): void {
    const lines = listEnvLines(files);
    const wanted = lines.map(({ name }) => name).filter((name) => !overridden.has(name));
    this.#readLines(lines, wanted, { scope, service });
  }

  /** Reads the lines of a scope's env files that the project has used. */
  readScope(scope: Scope, files: EnvFile[]): void {
    this.#readLines(listEnvLines(files), this.#used.get(scope) ?? [], { scope, service: undefined });
  }

  /** Reads every document for `${NAME:?}`, at which Compose stops even in a line that nothing uses. */
  readRequired(model: Model): void {
    const rewritten = new Set([...findRequiringImages(model), ...findRequiringBuildTexts(model)]);
    for (const value of model.documents.flatMap(collectTexts).filter((text) => !rewritten.has(text))) {
      const { malformed, required } = interpolate(value.text, this.#getVariables(value.origin.scope));
      if (malformed && String(value.holder?.pair.key) !== 'image')
        throw errorAt(value, 'COMPOSE_INVALID', 'a variable is malformed', 'Write ${NAME}, or $$ for a dollar sign.');
      for (const name of required) this.#note(name, 'required', toUse(value, undefined));
    }
  }

  /** Reads the lines that the `wanted` variables depend on, and the rest only for `${NAME:?}`. */
  #readLines(lines: EnvLine[], wanted: Iterable<string>, { scope, service }: Omit<Use, 'locate'>): void {
    const variables = this.#getVariables(scope);
    const traced = traceEnvLines(lines, wanted, variables);
    for (const line of lines) {
      const use = { scope, service, locate: () => line.place };
      for (const name of interpolateLine(line, variables)?.required ?? []) this.#note(name, 'required', use);
      if (!traced.has(line)) continue;
      if (line.value === undefined) this.#readPassed(line.name, use);
      else if (line.expands) this.#readTemplate(line.value, use, line.earlier);
    }
  }

  #readTemplate(template: string, use: Use, earlier?: Variables): void {
    if (!template.includes('$')) return;
    const [here, there] = [use.scope.variables, this.#getVariables(use.scope)];
    const fill = (choose: (name: string) => Variables): Interpolation =>
      interpolate(template, { get: (name) => choose(name).get(name) ?? earlier?.get(name) });
    const [local, remote] = [fill(() => here), fill(() => there)];
    const names = [...new Set(remote.used)];
    const differing = local.text === remote.text ? [] : names.filter((name) => here.get(name) !== there.get(name));
    // Two values may come to the same, as in `${NAME:+x}`.
    const causes = differing.filter((name) => fill((each) => (each === name ? there : here)).text !== local.text);
    for (const name of remote.inserted) this.#markUsed(name, use.scope);
    for (const name of names) {
      if (remote.required.includes(name)) this.#note(name, 'required', use);
      else if ((causes.length > 0 ? causes : differing).includes(name)) this.#note(name, 'local', use);
      else if (remote.unset.includes(name) && !here.has(name)) this.#note(name, 'unset', use);
    }
  }

  #readPassed(name: string, use: Use): void {
    this.#markUsed(name, use.scope);
    if (use.scope.variables.get(name) !== this.#getVariables(use.scope).get(name)) this.#note(name, 'local', use);
  }

  #markUsed(name: string, scope: Scope): void {
    if (scope.parent && this.#getVariables(scope.parent).has(name)) this.#markUsed(name, scope.parent);
    else this.#used.set(scope, (this.#used.get(scope) ?? new Set<string>()).add(name));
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
