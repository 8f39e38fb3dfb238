import type { Context } from '../core/context.ts';
import { DeltashipError, hasCode } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import { formatBytes, plural } from '../core/wording.ts';
import type { TarEntry } from '../io/tar-writer.ts';
import { checkProject, type ModuleHabits, warnOfMounts, warnOfProject, warnOfVariables } from './checks.ts';
import { shipVariables } from './device-variables.ts';
import { type Layout, layoutOf, relativePath } from './layout.ts';
import type { Project } from './project.ts';
import { type FileReference, referencesOf } from './references.ts';
import { retag, type Tags } from './retag.ts';
import { type Selection, ShippedFiles, type Verdict } from './shipped-files.ts';
import { applyEdits, type Edit, replaceValue } from './yaml-edits.ts';
import { isWithin, joinPath, leavesRoot, outsideRepository, readTreeText } from './tree-paths.ts';
import { describeLocation, errorAt } from './value.ts';
import { verify } from './verify.ts';

export interface PackageOptions extends Selection, ModuleHabits {
  /** The image that each service is to run. */
  tags: Tags;
}

interface Packaging {
  project: Project;
  layout: Layout;
  shipment: ShippedFiles;
  log: Logger;
}

const IMAGE_LIST = 'deltaship-images.txt';
const MOST_LISTED = 50;

/** The contents of the project's folder on a device. */
export async function packageProject(
  original: Project,
  options: PackageOptions,
  context: Context,
): Promise<TarEntry[]> {
  const { tags } = options;
  const { log } = context;
  checkProject(original, tags);
  const project = await retag(original, tags);
  const layout = await layoutOf(project);
  const include = options.include.map((path) => joinPath(path));
  // Artifacts go to the current folder by default, which may well hold the project itself.
  const exclude = options.exclude.map((path) => joinPath(path)).filter((path) => !isWithin(project.folder, path));
  const shipment = new ShippedFiles(project.tree, { include, exclude }, context);
  const job = { project, layout, shipment, log };

  const variablesOf = await shipVariables(project, layout, shipment);
  const references = referencesOf(project, variablesOf);
  const targets = new Map<FileReference, string>();
  for (const reference of references) {
    const name = await shipReference(job, reference);
    if (name !== undefined) targets.set(reference, name);
  }
  for (const path of include) await shipIncluded(job, path);
  shipComposeFiles(job, targets);
  if (options.renamesFolder) listHiddenImages(job, tags);
  await verify(project, shipment.texts, { entry: layout.entry, tags, targets }, context);

  warnOfProject(project, log);
  warnOfVariables(project, variablesOf, log);
  warnOfMounts(references, options, log);
  const entries = shipment.entries();
  report(job, entries);
  return entries;
}

/** Gives the name on the device, or nothing for a path that does not ship and so stays as written. */
async function shipReference(job: Packaging, reference: FileReference): Promise<string | undefined> {
  const { project, layout, shipment, log } = job;
  const { kind, path, written, value, unset, idle } = reference;
  const subject = (): string => `The ${kind} ${written} (${describeLocation(value)})`;
  if (unset.length > 0) {
    const remedy = 'Set it in a .env that ships, or ship the files with --include PATH.';
    if (!idle)
      log.warn(`Nothing ships for ${value.text} (${describeLocation(value)}), as it depends on ${unset[0]}. ${remedy}`);
    return undefined;
  }
  if (leavesRoot(path)) {
    if (idle) return undefined;
    throw outsideRepository(subject());
  }
  if (kind === 'folder') {
    shipment.addFolder(layout.folderAt(path));
    return layout.folderAt(path);
  }
  const verdict = await shipment.judge(path).catch((error: unknown): Verdict => {
    if (idle && hasCode(error, 'COMPOSE_PATH_REFUSED')) return 'missing';
    throw error;
  });
  if (verdict !== 'ships' && !project.files.includes(path)) {
    if (idle) return undefined;
    if (kind === 'compose' || kind === 'variables' || verdict === 'barred') throw refusal(reference, verdict);
    if (verdict === 'ignored') shipment.ignored.add(path);
    else if (!reference.optional) log.warn(`${subject()} does not exist here, so the device must supply it.`);
    return undefined;
  }
  const name = layout.fileAt(path);
  if (kind === 'compose' || shipment.texts.has(name)) return name;
  if (kind === 'mount' && isWithin(project.folder, path)) {
    log.warn(`${subject()} ships the whole folder ${project.tree.describe(path)}. Mount only what the service needs.`);
  }
  const text = kind === 'env_file' || kind === 'label_file' ? await textOrBytes(project, path) : undefined;
  if (text === undefined) await shipment.copy(path, name);
  else shipment.addText(name, text);
  return name;
}

function refusal({ value, written, path }: FileReference, verdict: Verdict): DeltashipError {
  const [problem, hint] =
    verdict === 'ignored'
      ? [`the project cannot be read without ${written}, which git ignores`, `Commit it, or add --include ${path}.`]
      : [`${written} is git's data, an artifact, or in the output or cache folder`, 'Refer to another path.'];
  return errorAt(value, 'COMPOSE_PATH_REFUSED', problem, hint);
}

/** A file in an encoding of its own ships as it is, since Compose passes its bytes on. */
function textOrBytes({ tree }: Project, path: string): Promise<string | undefined> {
  return readTreeText(tree, path).catch((error: unknown) => {
    if (hasCode(error, 'ENCODING_INVALID')) return undefined;
    throw error;
  });
}

async function shipIncluded({ project, layout, shipment }: Packaging, path: string): Promise<void> {
  if (leavesRoot(path)) throw outsideRepository(`--include ${path}`);
  const verdict = await shipment.judge(path);
  const subject = `--include names ${project.tree.describe(path)}`;
  if (verdict === 'ships') return shipment.copy(path, layout.fileAt(path));
  if (verdict === 'missing')
    throw new DeltashipError('FILE_NOT_FOUND', `${subject}, which is not there.`, 'Check the path.');
  const message = `${subject}, but git's data, artifacts and the output and cache folders never ship.`;
  throw new DeltashipError('COMPOSE_PATH_REFUSED', message, 'Leave it out.');
}

function shipComposeFiles({ project, layout, shipment }: Packaging, targets: Map<FileReference, string>): void {
  const edits = [...targets].flatMap(([{ value, base, written, rewrite }, name]): Edit[] => {
    const from = layout.folderAt(base);
    const isRight = written !== '' && !written.startsWith('/') && joinPath(from, written) === name;
    return isRight ? [] : replaceValue(value, rewrite(relativePath(from, name)));
  });
  const edited = applyEdits(edits);
  const textOf = (path: string): string => {
    const file = project.model.sources.get(path);
    return file ? (edited.get(file) ?? file.text) : '';
  };
  for (const [{ kind, path }, name] of targets) if (kind === 'compose') shipment.addText(name, textOf(path));
  const [first = '', ...overrides] = project.files;
  shipment.addText(layout.entry, textOf(first));
  // Compose refuses an empty document.
  const filled = overrides.filter((path) => project.model.documents.some(({ origin }) => origin.file.path === path));
  if (filled.length > 0) shipment.addText(layout.override, filled.map(textOf).reduce(appendDocuments));
}

function appendDocuments(text: string, next: string): string {
  const firstLine = next.split('\n').find((line) => !/^\s*(#|$)/.test(line)) ?? '';
  const separator = firstLine.startsWith('%') ? '...\n' : firstLine.startsWith('---') ? '' : '---\n';
  return `${text}${text.endsWith('\n') ? '' : '\n'}${separator}${next}`;
}

/** The docker-compose module removes only old images that it finds on indented `image:` lines of top-level files. */
function listHiddenImages({ project, shipment }: Packaging, tags: Tags): void {
  const visible = [...shipment.texts]
    .filter(([name]) => /^[^./][^/]*$/.test(name))
    .flatMap(([, text]) => [...text.matchAll(/^[ \t]+image:[ \t]+(\S+)/gm)].map((match) => match[1]));
  const hidden = new Set(project.services.map(({ name }) => tags.get(name)).filter((tag) => !visible.includes(tag)));
  const lines = [...hidden].sort().map((tag) => `  image: ${tag}\n`);
  if (hidden.size > 0) shipment.addText(IMAGE_LIST, `# For the update module's clean-up.\n${lines.join('')}`);
}

function report({ project, shipment, log }: Packaging, entries: TarEntry[]): void {
  const logSome = (lines: string[], level: 'info' | 'warn'): void => {
    for (const [index, line] of lines.entries()) log[index < MOST_LISTED ? level : 'debug'](line);
    if (lines.length > MOST_LISTED) log[level](`And ${lines.length - MOST_LISTED} more; see --log-level debug.`);
  };
  const leftOut = (path: string): string =>
    `${project.tree.describe(path)} is left out, as git ignores it. To ship it, add --include ${path}.`;
  logSome([...shipment.ignored].sort().map(leftOut), 'warn');
  const files = entries.flatMap((entry) => {
    if ('content' in entry) return `  ${entry.name} (${formatBytes(entry.content.size)})`;
    return 'linkTarget' in entry ? `  ${entry.name} -> ${entry.linkTarget}` : [];
  });
  log.info(`Shipping ${plural(files.length, 'file')} with the images:`);
  logSome(files, 'info');
}
