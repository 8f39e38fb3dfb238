// Describes each interface in the form that compare.ts compares.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parse } from 'yaml';
import { ACTION_COMMANDS, listTakenInputs } from '../../src/action/interface.ts';
import { listInputNames } from '../../src/cli/inputs.ts';
import { CHECKOUT } from '../support/application.ts';

const readYaml = (path) => parse(readFileSync(join(CHECKOUT, path), 'utf8'));
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object ?? {}).map(([key, value]) => [key, change(value)]));
const toEntries = (names) => Object.fromEntries(names.map((name) => [name, {}]));

/** Describes each command's operands, by position, and its flags. */
export function describeCommands(commands, commonFlags) {
  const describeFlags = (flags) =>
    Object.values(flags).map(({ long, short, kind, choices, required }) => [
      `--${long}`,
      { short, kind, choices, required: required || undefined },
    ]);
  const describeOperand = ({ key, optional, many }, index) => [
    `operand ${index + 1}`,
    { key, many: many || undefined, required: !optional || undefined },
  ];
  const scopes = commands.map(({ name, operands, flags, takesDefaults }) => [
    name,
    Object.fromEntries([
      ...operands.map(describeOperand),
      ...describeFlags(flags),
      ...(takesDefaults ? [['defaults from deltaship.yaml', {}]] : []),
    ]),
  ]);
  return { 'every command': Object.fromEntries(describeFlags(commonFlags)), ...Object.fromEntries(scopes) };
}

/** Describes the inputs and outputs that action.yml declares. */
export function describeAction() {
  const { inputs, outputs } = readYaml('action.yml');
  return {
    inputs: mapValues(inputs, (input) => ({ default: input.default, required: input.required })),
    outputs: toEntries(Object.keys(outputs)),
  };
}

/** The inputs that the first release looked up with every command, though only some commands did anything with them. */
const IGNORED_INPUTS = {
  plan: ['actions-cache'],
  upload: ['actions-cache', 'signing-key'],
  deploy: ['actions-cache', 'signing-key'],
  ...Object.fromEntries(
    ['tag', 'verify', 'publish', 'fetch'].map((command) => [command, ['actions-cache', 'signing-key', 'mender-pat']]),
  ),
};

/** Describes the inputs that the action takes with each command. One that was ignored may since be refused. */
export function describeActionReads(commands) {
  const scopes = commands.map((command) => {
    const taken = listTakenInputs(ACTION_COMMANDS.find(({ name }) => name === command)).flatMap(listInputNames);
    return [command, toEntries([...taken, ...(IGNORED_INPUTS[command] ?? [])])];
  });
  return Object.fromEntries(scopes);
}

/** Describes the inputs, secrets and outputs of the reusable workflow. */
export function describeWorkflow() {
  return mapValues(readYaml('.github/workflows/ship.yml').on.workflow_call, (entries) =>
    mapValues(entries, (entry) => ({ type: entry.type, default: entry.default, required: entry.required })),
  );
}

/** Describes the keys of deltaship.yaml from its JSON Schema. Each mapping or list is a scope, and `*` is any key or item. */
export function describeConfig(schema, path = 'deltaship.yaml') {
  const anyChild = schema.items ?? schema.additionalProperties;
  const children = { ...schema.properties, ...(anyChild && { '*': anyChild }) };
  if (Object.keys(children).length === 0) return {};
  const entries = Object.entries(children).map(([key, child]) => [
    key,
    {
      types: child.type && [child.type].flat(),
      choices: child.enum,
      required: schema.required?.includes(key) || undefined,
    },
  ]);
  const nested = Object.entries(children).map(([key, child]) => describeConfig(child, `${path} ${key}`));
  return Object.assign({ [path]: Object.fromEntries(entries) }, ...nested);
}

/** Describes the codes that an error can carry. */
export function describeErrorCodes(codes) {
  return { codes: toEntries(Object.keys(codes)) };
}

/** Describes what the bundled library exports at run time. */
export async function describeExports() {
  const library = await import(pathToFileURL(join(CHECKOUT, 'dist/index.js')).href);
  const describeMembers = (object) => mapValues(object, (value) => ({ type: typeof value }));
  return {
    exports: describeMembers(library),
    train: describeMembers(library.train),
    MenderClient: toEntries(Object.getOwnPropertyNames(library.MenderClient?.prototype ?? {})),
  };
}

/** Describes a JSON value as the path of each key, with the types that are found there. `[]` is any item of an array. */
export function describeJson(document) {
  const types = new Map();
  function visit(value, path) {
    const type = value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
    types.set(path, (types.get(path) ?? new Set()).add(type));
    if (type === 'array') for (const item of value) visit(item, `${path}[]`);
    if (type === 'object') for (const [key, item] of Object.entries(value)) visit(item, `${path}.${key}`);
  }
  visit(document, '$');
  return Object.fromEntries([...types].map(([path, found]) => [path, { type: [...found].sort().join(' or ') }]));
}
