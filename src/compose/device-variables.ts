import { withEnvFiles, withoutVariable } from './dotenv.ts';
import type { Variables } from './interpolate.ts';
import type { Layout } from './layout.ts';
import { type Project, profilesIn } from './project.ts';
import type { VariablesOf } from './references.ts';
import type { ShippedFiles } from './shipped-files.ts';
import type { Scope } from './value.ts';

/** Adds the files of variables that may ship, and gives what a device will read from them. */
export async function shipVariables(project: Project, layout: Layout, shipment: ShippedFiles): Promise<VariablesOf> {
  const variables = new Map<Scope | undefined, Variables>();
  const variablesOf = (scope: Scope | undefined): Variables => variables.get(scope) ?? new Map();
  const visit = async (scope: Scope | undefined): Promise<void> => {
    if (!scope || variables.has(scope)) return;
    await visit(scope.parent);
    const shipped = [];
    for (const file of scope.envFiles) {
      const verdict = await shipment.judge(file.path);
      if (verdict === 'ignored') shipment.ignored.add(file.path);
      if (verdict !== 'ships') continue;
      shipped.push(file);
      shipment.addText(layout.fileAt(file.path), file.text);
    }
    variables.set(scope, withEnvFiles(variablesOf(scope.parent), shipped));
  };
  for (const { origin } of project.model.documents) await visit(origin.scope);
  steerCompose(project, variablesOf(project.model.scope), shipment);
  return variablesOf;
}

/** A device runs Compose with no flags, so `.env` must choose the profiles, and must not choose other files. */
function steerCompose({ profiles }: Project, variables: Variables, shipment: ShippedFiles): void {
  const without = (text: string, name: string): string => withoutVariable({ path: '.env', label: '.env', text }, name);
  const original = shipment.texts.get('.env') ?? '';
  let text = without(original, 'COMPOSE_FILE');
  if (profilesIn(variables).sort().join() !== profiles.join()) {
    text = without(text, 'COMPOSE_PROFILES');
    if (text && !text.endsWith('\n')) text += '\n';
    if (profiles.length > 0) text += `COMPOSE_PROFILES=${profiles.join()}\n`;
  }
  if (text !== original) shipment.addText('.env', text);
}
