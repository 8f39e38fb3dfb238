import { interpolate } from './interpolate.ts';
import { interpolateValue } from './model.ts';
import { listProfiles, listRunningServices, listServices, type Project } from './project.ts';
import {
  errorAt,
  field,
  isFalse,
  listItems,
  listTexts,
  type Mapping,
  mappingEntries,
  textField,
  type Value,
} from './value.ts';

/** One service's need for another, and where it is written. */
interface Dependency {
  value: Value;
  attribute: string;
  required: boolean;
}

/** The dependencies of each running service, by the name of the service that is needed. */
type Graph = Map<string, Map<string, Dependency>>;

/** The attributes besides `depends_on` that make one service wait for another, each with a pattern for its name. */
const IMPLIED = {
  links: /^([^:]+)/,
  volumes_from: /^(?!container:)([^:]+)/,
  network_mode: /^service:(.+)/,
  ipc: /^service:(.+)/,
  pid: /^service:(.+)/,
};

/** Refuses services that Compose could not put in an order to start them. */
export function checkDependencies(project: Project): void {
  const all = listServices(project.model);
  const graph: Graph = new Map(
    listRunningServices(project).map(([name, service]) => [name, listDependencies(service)]),
  );
  for (const [name, dependencies] of graph) {
    for (const [needed, { value, attribute, required }] of dependencies) {
      const other = all.get(needed);
      if (graph.has(needed) || (other && !required)) continue;
      const problem = `the service "${name}" depends on "${needed}", which ${other ? 'will not run' : 'does not exist'}`;
      const hint = other ? `Add --profile ${listProfiles(other)[0]}.` : `Check \`${attribute}\`.`;
      throw errorAt(value, 'COMPOSE_INVALID', problem, hint);
    }
  }
  refuseCycles(graph);
}

function listDependencies(service: Mapping): Map<string, Dependency> {
  const needed = new Map<string, Dependency>();
  for (const [attribute, pattern] of Object.entries(IMPLIED)) {
    for (const value of listTexts(field(service, attribute))) {
      const { text, unset } = interpolate(value.text, value.origin.scope.variables);
      const name = pattern.exec(text)?.[1];
      // The device may set the variable.
      if (name && unset.length === 0) needed.set(name, { value, attribute, required: true });
    }
  }
  const attribute = 'depends_on';
  for (const item of listItems(field(service, attribute))) {
    if (item.kind === 'text') needed.set(interpolateValue(item), { value: item, attribute, required: true });
    for (const [name, value] of mappingEntries(item)) {
      const required = textField(value, 'required');
      needed.set(name, { value, attribute, required: !required || !isFalse(interpolateValue(required)) });
    }
  }
  return needed;
}

// Searches depth first without recursion, as a chain of services may be longer than the call stack is deep.
function refuseCycles(graph: Graph): void {
  const entered = new Set<string>();
  const left = new Set<string>();
  const path: { name: string; rest: Iterator<[string, Dependency]> }[] = [];
  const enter = (name: string): void => {
    entered.add(name);
    path.push({ name, rest: (graph.get(name) ?? new Map()).entries() });
  };
  for (const start of graph.keys()) {
    if (!entered.has(start)) enter(start);
    for (let step = path.at(-1); step; step = path.at(-1)) {
      const next = step.rest.next();
      if (next.done) {
        left.add(step.name);
        path.pop();
        continue;
      }
      const [needed, { value, attribute }] = next.value;
      if (!entered.has(needed)) enter(needed);
      else if (!left.has(needed)) {
        const names = path.map(({ name }) => name);
        const cycle = [...names.slice(names.indexOf(needed)), needed].join(' -> ');
        const hint = `Break the cycle in \`${attribute}\`.`;
        throw errorAt(value, 'COMPOSE_INVALID', `services depend on each other: ${cycle}`, hint);
      }
    }
  }
}
