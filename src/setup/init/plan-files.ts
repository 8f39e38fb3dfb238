import { existsSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { dirname, join, relative, sep } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { parseDocument } from 'yaml';
import { findBuildSources, findIgnoreFile } from '../../builder/sources.ts';
import { listBuiltServices, readBuildSection } from '../../compose/build-section.ts';
import type { Project } from '../../compose/project.ts';
import { DeltashipError } from '../../core/errors.ts';
import { isCheckout } from '../../git/folders.ts';
import { unlessMissing } from '../../io/files.ts';
import { IGNORED_ARTIFACTS, unlessUnreadable } from '../../ship/checkout-warnings.ts';
import { toFileName } from '../../ship/names.ts';
import { type Addition, planAppend, planFile, planLines } from './additions.ts';
import { formatShipSection, type ShipSettings } from './config-text.ts';
import { OUTPUT_FOLDER } from './settings.ts';
import { formatWorkflow } from './workflow-text.ts';

/** A project, and the settings that it has or is to have. */
export interface ProjectSetup {
  root: string;
  project: Project;
  configPath: string;
  settings: ShipSettings;
}

/** Plans deltaship.yaml. One that holds only a release train's settings gets the section at its end. */
export async function planConfig({ configPath, settings }: ProjectSetup): Promise<Addition> {
  const section = formatShipSection(settings);
  const before = await unlessMissing(readFile(configPath, 'utf8'));
  const addition = await planAppend(configPath, before ? `\n${section}` : section);
  const after = parseDocument((before ?? '') + addition.text);
  if (after.errors.length === 0 && isDeepStrictEqual(after.toJS()?.ship, settings)) return addition;
  const message = `${configPath} is written in a form that init cannot add to.`;
  throw new DeltashipError('CONFIG_INVALID', message, 'Move it away, run init again, and join the two by hand.');
}

/** Plans the release workflow. In a repository of several applications, each has its own. */
export async function planWorkflow({ root, configPath, settings }: ProjectSetup, action: string): Promise<Addition> {
  const isAtRoot = dirname(configPath) === root;
  const name = isAtRoot ? 'deltaship' : `deltaship-${toFileName(String(settings['manifest-name']))}`;
  const text = formatWorkflow({
    action,
    tagPrefix: String(settings['tag-prefix'] ?? ''),
    config: isAtRoot ? undefined : relative(root, configPath).split(sep).join('/'),
    needsEmulator: String(settings.build) === 'true' && !/amd64|386/.test(String(settings.platform)),
  });
  const folder = join(root, '.github', 'workflows');
  const shipping = isAtRoot ? await findShippingWorkflow(folder) : undefined;
  return planFile(shipping ?? join(folder, `${name}.yml`), text);
}

/** Finds a workflow that runs deltaship on tags already. Beside it, a second would ship each release again. */
async function findShippingWorkflow(folder: string): Promise<string | undefined> {
  for (const name of ((await unlessMissing(readdir(folder))) ?? []).filter((each) => /\.ya?ml$/.test(each))) {
    const text = await readFile(join(folder, name), 'utf8');
    if (/^[\s-]*uses: *["']?[\w.-]+\/deltaship[@/]/m.test(text) && /\btags:/.test(text)) return join(folder, name);
  }
  return undefined;
}

/** Plans the lines that keep artifacts out of git, and keep them and git's history out of each image that would copy them. */
export async function planIgnoreLines({ root, project, configPath, settings }: ProjectSetup): Promise<Addition[]> {
  const outputFolder = join(dirname(configPath), String(settings['output-dir'] ?? '.'));
  const ownFolder = settings['output-dir'] === OUTPUT_FOLDER ? [OUTPUT_FOLDER] : [];
  const dockerLines = new Map<string, string[]>();
  for (const service of listBuiltServices(project)) {
    const section = await unlessUnreadable(async () => readBuildSection(project, service, root));
    const sources = section && (await unlessUnreadable(() => findBuildSources(section)));
    if (!section || !sources) continue;
    const path = await findIgnoreFile(section);
    const copiesOutput = sources.takes(join(outputFolder, 'artifact.mender'));
    // An ignore file that lets the history in is taken to mean it.
    const copiesHistory =
      !existsSync(path) && sources.takes(join(section.context, '.git', 'HEAD')) && isCheckout(section.context);
    const lines = [
      ...(copiesOutput ? [IGNORED_ARTIFACTS, ...ownFolder.map((name) => `**/${name}`)] : []),
      ...(copiesHistory ? ['.git'] : []),
    ];
    if (lines.length > 0) dockerLines.set(path, [...new Set([...(dockerLines.get(path) ?? []), ...lines])]);
  }
  return Promise.all([
    planLines(join(root, '.gitignore'), ['*.mender*', ...ownFolder.map((name) => `${name}/`)]),
    ...[...dockerLines].map(([path, lines]) => planLines(path, lines)),
  ]);
}
