import type { Context } from '../core/context.ts';
import { DeltashipError, hasCode } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import { formatBytes, plural } from '../core/wording.ts';
import type { TarEntry } from '../io/tar-writer.ts';
import { checkProject } from './checks.ts';
import { shipVariables } from './device-variables.ts';
import { type DeviceLayout, formatRelativePath, planDeviceLayout } from './layout.ts';
import { keepPrivateModes } from './modes.ts';
import type { Project } from './project.ts';
import { type FileReference, findFileReferences } from './references.ts';
import { retag, type ServiceTags } from './retag.ts';
import { type FileSelection, type PathStatus, ShippedFiles } from './shipped-files.ts';
import { isWithin, joinPath, leavesRoot, outsideRepository, readTreeText } from './tree-paths.ts';
import { describeLocation, errorAt } from './value.ts';
import { verifyShippedProject } from './verify.ts';
import {
  type ModuleBehaviour,
  warnAboutMounts,
  warnAboutProject,
  warnAboutSlowChecks,
  warnAboutVariables,
} from './warnings.ts';
import { applyEdits, type Edit, replaceValue } from './yaml-edits.ts';

/** What `packageProject` needs to know besides the project. */
export interface PackageOptions extends FileSelection, ModuleBehaviour {
  /** The image that each service is to run. */
  tags: ServiceTags;
}

/** The state of one call of `packageProject`. */
interface Packaging {
  project: Project;
  layout: DeviceLayout;
  shipment: ShippedFiles;
  log: Logger;
}

const IMAGE_LIST = 'deltaship-images.txt';
const MAX_LISTED = 50;

/**
 * Builds the contents of the project's folder on a device: the Compose files, rewritten to run the given tags, and the
 * files that they refer to.
 */
export async function packageProject(
  original: Project,
  options: PackageOptions,
  context: Context,
): Promise<TarEntry[]> {
  const { tags } = options;
  const { log } = context;
  checkProject(original, tags);
  const project = await retag(original, tags);
  const layout = await planDeviceLayout(project);
  const include = options.include.map((path) => joinPath(path));
  // Artifacts go to the current folder by default, which may well hold the project itself.
  const exclude = options.exclude.map((path) => joinPath(path)).filter((path) => !isWithin(project.folder, path));
  const shipment = new ShippedFiles(project.tree, { include, exclude }, context);
  const packaging = { project, layout, shipment, log };

  const getVariables = await shipVariables(project, layout, shipment);
  const references = findFileReferences(project, getVariables);
  const devicePaths = new Map<FileReference, string>();
  for (const reference of references) {
    const name = await shipReference(packaging, reference);
    if (name !== undefined) devicePaths.set(reference, name);
  }
  for (const path of include) await shipIncluded(packaging, path);
  shipComposeFiles(packaging, devicePaths);
  if (options.renamesFolder) shipImageList(packaging, tags);
  await verifyShippedProject(project, shipment.texts, { entry: layout.entry, tags, devicePaths }, context);

  warnAboutProject(project, log);
  warnAboutVariables(project, getVariables, log);
  warnAboutMounts(references, options, log);
  if (options.healthTimeout !== undefined) warnAboutSlowChecks(project, options.healthTimeout, log);
  const entries = options.keepsModes
    ? await keepPrivateModes(project, shipment.entries(), shipment.origins, log)
    : shipment.entries();
  logShippedFiles(packaging, entries);
  return entries;
}

/**
 * Ships what a reference leads to, and gives its path on the device. Gives nothing for a path that does not ship, and
 * so stays as written.
 */
async function shipReference(packaging: Packaging, reference: FileReference): Promise<string | undefined> {
  const { project, layout, shipment, log } = packaging;
  const { kind, path, written, value, unset, inactive } = reference;
  const subject = (): string => `The ${kind} ${written} (${describeLocation(value)})`;
  if (unset.length > 0) {
    const remedy = 'Set it in a .env that ships, or ship the files with --include PATH.';
    if (!inactive)
      log.warn(`Nothing ships for ${value.text} (${describeLocation(value)}), as it depends on ${unset[0]}. ${remedy}`);
    return undefined;
  }
  if (leavesRoot(path)) {
    if (inactive) return undefined;
    throw outsideRepository(subject());
  }
  if (kind === 'folder') {
    shipment.addFolder(layout.placeFolder(path));
    return layout.placeFolder(path);
  }
  const status = await shipment.classify(path).catch((error: unknown): PathStatus => {
    if (inactive && hasCode(error, 'COMPOSE_PATH_REFUSED')) return 'missing';
    throw error;
  });
  if (status !== 'ships' && !project.files.includes(path)) {
    if (inactive) return undefined;
    if (kind === 'compose' || kind === 'variables' || status === 'excluded') throw referenceRefused(reference, status);
    if (status === 'ignored') shipment.ignored.add(path);
    else if (!reference.optional) log.warn(`${subject()} does not exist here, so the device must supply it.`);
    return undefined;
  }
  const name = layout.placeFile(path);
  if (kind === 'compose' || shipment.texts.has(name)) return name;
  if (kind === 'mount' && isWithin(project.folder, path)) {
    log.warn(`${subject()} ships the whole folder ${project.tree.describe(path)}. Mount only what the service needs.`);
  }
  const text = kind === 'env_file' || kind === 'label_file' ? await readTextIfDecodable(project, path) : undefined;
  if (text === undefined) await shipment.copy(path, name);
  else shipment.addText(name, text, path);
  return name;
}

function referenceRefused({ value, written, path }: FileReference, status: PathStatus): DeltashipError {
  const [problem, hint] =
    status === 'ignored'
      ? [`the project cannot be read without ${written}, which git ignores`, `Commit it, or add --include ${path}.`]
      : [
          `${written} is git's data, an artifact, in the cache's folder, or left out by --exclude`,
          'Refer to another path.',
        ];
  return errorAt(value, 'COMPOSE_PATH_REFUSED', problem, hint);
}

/**
 * Reads a file as text if it can be decoded. One in another encoding ships as it is, since Compose passes its bytes on.
 */
function readTextIfDecodable({ tree }: Project, path: string): Promise<string | undefined> {
  return readTreeText(tree, path).catch((error: unknown) => {
    if (hasCode(error, 'ENCODING_INVALID')) return undefined;
    throw error;
  });
}

/** Ships a path that `--include` names. */
async function shipIncluded({ project, layout, shipment }: Packaging, path: string): Promise<void> {
  if (leavesRoot(path)) throw outsideRepository(`--include ${path}`);
  const status = await shipment.classify(path);
  const subject = `--include names ${project.tree.describe(path)}`;
  if (status === 'ships') return shipment.copy(path, layout.placeFile(path));
  if (status === 'missing')
    throw new DeltashipError('FILE_NOT_FOUND', `${subject}, which is not there.`, 'Check the path.');
  const message = `${subject}, but git's data, artifacts and the output and cache folders never ship.`;
  throw new DeltashipError('COMPOSE_PATH_REFUSED', message, 'Leave it out.');
}

/** Ships the Compose files, with their relative paths rewritten to lead to the same files on the device. */
function shipComposeFiles({ project, layout, shipment }: Packaging, devicePaths: Map<FileReference, string>): void {
  const edits = [...devicePaths].flatMap(([{ value, folder, written, rewrite }, name]): Edit[] => {
    const from = layout.placeFolder(folder);
    const isRight = written !== '' && !written.startsWith('/') && joinPath(from, written) === name;
    return isRight ? [] : replaceValue(value, rewrite(formatRelativePath(from, name)));
  });
  const edited = applyEdits(edits);
  const getEditedText = (path: string): string => {
    const file = project.model.sources.get(path);
    return file ? (edited.get(file) ?? file.text) : '';
  };
  for (const [{ kind, path }, name] of devicePaths) if (kind === 'compose') shipment.addText(name, getEditedText(path));
  const [first = '', ...overrides] = project.files;
  shipment.addText(layout.entry, getEditedText(first));
  // Compose refuses an empty document.
  const filled = overrides.filter((path) => project.model.documents.some(({ origin }) => origin.file.path === path));
  if (filled.length > 0) shipment.addText(layout.override, filled.map(getEditedText).reduce(appendDocuments));
}

function appendDocuments(text: string, next: string): string {
  const firstLine = next.split('\n').find((line) => !/^\s*(#|$)/.test(line)) ?? '';
  const separator = firstLine.startsWith('%') ? '...\n' : firstLine.startsWith('---') ? '' : '---\n';
  return `${text}${text.endsWith('\n') ? '' : '\n'}${separator}${next}`;
}

/**
 * Ships a list of the images that the docker-compose module's clean-up would miss. It removes only old images that it
 * finds on indented `image:` lines of top-level files.
 */
function shipImageList({ project, shipment }: Packaging, tags: ServiceTags): void {
  const visible = [...shipment.texts]
    .filter(([name]) => /^[^./][^/]*$/.test(name))
    .flatMap(([, text]) => [...text.matchAll(/^[ \t]+image:[ \t]+(\S+)/gm)].map((match) => match[1]));
  const hidden = new Set(project.services.map(({ name }) => tags.get(name)).filter((tag) => !visible.includes(tag)));
  const lines = [...hidden].sort().map((tag) => `  image: ${tag}\n`);
  if (hidden.size > 0) shipment.addText(IMAGE_LIST, `# For the update module's clean-up.\n${lines.join('')}`);
}

function logShippedFiles({ project, shipment, log }: Packaging, entries: TarEntry[]): void {
  const logSome = (lines: string[], level: 'info' | 'warn'): void => {
    for (const [index, line] of lines.entries()) log[index < MAX_LISTED ? level : 'debug'](line);
    if (lines.length > MAX_LISTED) log[level](`And ${lines.length - MAX_LISTED} more; see --log-level debug.`);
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
