import { applyEnvFiles, removeVariable } from './dotenv.ts';
import type { Variables } from './interpolate.ts';
import type { DeviceLayout } from './layout.ts';
import { type Project, parseProfilesVariable } from './project.ts';
import { PROJECT_NAME } from './project-name.ts';
import type { VariableLookup } from './references.ts';
import type { ShippedFiles } from './shipped-files.ts';
import type { Scope } from './value.ts';

/** Adds the env files that may ship, and gives the variables that a device will read from them in each scope. */
export async function shipVariables(
  project: Project,
  layout: DeviceLayout,
  shipment: ShippedFiles,
  projectName: string,
): Promise<VariableLookup> {
  const variables = new Map<Scope | undefined, Variables>();
  const getVariables = (scope: Scope | undefined): Variables =>
    variables.get(scope) ?? new Map([[PROJECT_NAME, projectName]]);
  const visit = async (scope: Scope | undefined): Promise<void> => {
    if (!scope || variables.has(scope)) return;
    await visit(scope.parent);
    const shipped = [];
    for (const file of scope.envFiles) {
      const status = await shipment.classify(file.path);
      if (status === 'ignored') shipment.ignored.add(file.path);
      if (status !== 'ships') continue;
      const name = layout.placeFile(file.path);
      // An included project may read the same `.env`, which has been edited by now.
      const text = shipment.texts.get(name) ?? file.text;
      shipped.push({ ...file, text });
      shipment.addText(name, text, file.path);
    }
    variables.set(scope, applyEnvFiles(getVariables(scope.parent), shipped));
  };
  const top = project.model.scope;
  await visit(top);
  setComposeVariables(project, getVariables(top), shipment);
  const edited = { path: '.env', label: '.env', text: shipment.texts.get('.env') ?? '' };
  variables.set(top, applyEnvFiles(getVariables(undefined), [edited]));
  for (const { origin } of project.model.documents) await visit(origin.scope);
  return getVariables;
}

/**
 * Edits the shipped `.env` so that it sets `COMPOSE_PROFILES` to the chosen profiles and does not set `COMPOSE_FILE`. A
 * device runs Compose with no flags, so these variables decide what it runs.
 */
function setComposeVariables({ profiles }: Project, variables: Variables, shipment: ShippedFiles): void {
  const without = (text: string, name: string): string => removeVariable({ path: '.env', label: '.env', text }, name);
  const original = shipment.texts.get('.env') ?? '';
  let text = without(original, 'COMPOSE_FILE');
  if (parseProfilesVariable(variables).sort().join() !== profiles.join()) {
    text = without(text, 'COMPOSE_PROFILES');
    if (text && !text.endsWith('\n')) text += '\n';
    if (profiles.length > 0) text += `COMPOSE_PROFILES=${profiles.join()}\n`;
  }
  if (text !== original) shipment.addText('.env', text);
}
