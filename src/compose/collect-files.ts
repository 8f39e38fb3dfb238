import type { Context } from '../core/context.ts';
import { DeltashipError, hasCode } from '../core/errors.ts';
import { shipVariables } from './device-variables.ts';
import { type Findings, groupBy, nameServices } from './findings.ts';
import { type DeviceLayout, planDeviceLayout } from './layout.ts';
import type { Project } from './project.ts';
import { type FileReference, findFileReferences, type VariableLookup } from './references.ts';
import { type FileSelection, type PathStatus, ShippedFiles } from './shipped-files.ts';
import { isWithin, joinPath, leavesRoot, outsideRepository, readTreeText } from './tree-paths.ts';
import { describeLocation, errorAt } from './value.ts';
import type { ModuleBehaviour } from './warnings.ts';

/** What decides which files a project ships. */
export interface CollectOptions extends FileSelection, Pick<ModuleBehaviour, 'replacesFolder'> {
  /** The project's name on a device. */
  projectName: string;
}

/** The files that a project refers to, and where each goes on a device. The Compose files are not among them yet. */
export interface CollectedFiles {
  project: Project;
  layout: DeviceLayout;
  shipment: ShippedFiles;
  getVariables: VariableLookup;
  references: FileReference[];
  /** The path on the device of each reference that ships. */
  devicePaths: Map<FileReference, string>;
}

/** The state of one call of `collectFiles`. */
interface Collection extends Pick<CollectedFiles, 'project' | 'layout' | 'shipment'> {
  /** The references whose files do not ship, with the reason. */
  absent: { reference: FileReference; status: PathStatus }[];
  findings: Findings;
}

/** Collects the files that a project refers to, and notes those that a device will lack. */
export async function collectFiles(
  project: Project,
  options: CollectOptions,
  findings: Findings,
  context: Context,
): Promise<CollectedFiles> {
  const layout = await planDeviceLayout(project);
  const include = options.include.map((path) => joinPath(path));
  // Artifacts go to the current folder by default, which may well hold the project itself.
  const exclude = options.exclude.map((path) => joinPath(path)).filter((path) => !isWithin(project.folder, path));
  const shipment = new ShippedFiles(project.tree, { include, exclude }, context);
  const collection: Collection = { project, layout, shipment, absent: [], findings };

  const getVariables = await shipVariables(project, layout, shipment, options.projectName);
  const references = findFileReferences(project, getVariables);
  const wanted = references.filter(({ kind, unset }) => kind !== 'folder' && unset.length === 0);
  await shipment.lookAhead(wanted.map(({ path }) => path));
  const devicePaths = new Map<FileReference, string>();
  for (const reference of references) {
    const name = await shipReference(collection, reference);
    if (name !== undefined) devicePaths.set(reference, name);
  }
  for (const path of include) await shipIncluded(collection, path);
  reportAbsentFiles(collection, options);
  return { project, layout, shipment, getVariables, references, devicePaths };
}

/**
 * Ships what a reference leads to, and gives its path on the device. Gives nothing for a path that does not ship, and
 * so stays as written.
 */
async function shipReference(collection: Collection, reference: FileReference): Promise<string | undefined> {
  const { project, layout, shipment, absent, findings } = collection;
  const { kind, path, written, value, unset, inactive } = reference;
  // The check of variables names such a path's variable.
  if (unset.length > 0) return undefined;
  if (leavesRoot(path)) {
    if (inactive) return undefined;
    throw outsideRepository(`The ${kind} ${written} (${describeLocation(value)})`);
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
    absent.push({ reference, status });
    return undefined;
  }
  const name = layout.placeFile(path);
  if (kind === 'compose' || shipment.texts.has(name)) return name;
  if (kind === 'mount' && isWithin(project.folder, path)) {
    const message = `The mount ${written}${nameServices([reference])} ships the whole folder that holds the project.`;
    findings.warn('WHOLE_FOLDER_MOUNTED', value, message, 'Mount only what the service needs.');
  }
  const text = kind === 'env_file' || kind === 'label_file' ? await readTextIfDecodable(project, path) : undefined;
  if (text === undefined) await shipment.copy(path, name);
  else shipment.addText(name, text, path);
  return name;
}

/** Reports each file that does not ship once, however many services refer to it. */
function reportAbsentFiles(
  { project, shipment, absent, findings }: Collection,
  { replacesFolder }: CollectOptions,
): void {
  for (const group of groupBy(absent, ({ reference }) => reference.path)) {
    const uses = group.map(({ reference }) => reference);
    const { reference, status } = group[0];
    const { path } = reference;
    const isIgnored = status === 'ignored';
    const subject = `${reference.written}${nameServices(uses)} ${isIgnored ? 'is ignored by git' : 'does not exist here'}`;
    const where = reference.folder === project.folder ? '' : `, which leads to ${path}`;
    const hint = isIgnored ? `To ship it, add --include ${path}.` : `Check the path${where}.`;
    // A module that replaces the folder leaves a device no way to supply the file.
    const needed = replacesFolder && uses.find(({ kind, optional }) => kind !== 'mount' && !optional);
    shipment.ignored.delete(path);
    if (needed) {
      const problem = `the ${needed.kind} ${subject}, and a device cannot start the project without it`;
      findings.refuse(errorAt(needed.value, isIgnored ? 'COMPOSE_PATH_REFUSED' : 'FILE_NOT_FOUND', problem, hint));
    } else if (isIgnored) {
      findings.warn('FILE_IGNORED', reference.value, `${subject}, so it is left out.`, hint);
    } else if (!uses.every(({ optional, writable }) => optional || (writable && replacesFolder))) {
      const isCreated = uses.every((use) => use.isCreated);
      const result = isCreated ? 'it is an empty folder unless the device has it' : 'the device must supply it';
      findings.warn('FILE_MISSING', reference.value, `${subject}, so ${result}.`, hint);
    }
  }
}

function referenceRefused({ value, written, path }: FileReference, status: PathStatus): DeltashipError {
  const [problem, hint] =
    status === 'ignored'
      ? [`the project cannot be read without ${path}, which git ignores`, `Commit it, or add --include ${path}.`]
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
async function shipIncluded({ project, layout, shipment }: Collection, path: string): Promise<void> {
  if (leavesRoot(path)) throw outsideRepository(`--include ${path}`);
  const status = await shipment.classify(path);
  const subject = `--include names ${project.tree.describe(path)}`;
  if (status === 'ships') return shipment.copy(path, layout.placeFile(path));
  if (status === 'missing')
    throw new DeltashipError('FILE_NOT_FOUND', `${subject}, which is not there.`, 'Check the path.');
  const message = `${subject}, but git's data, artifacts and the output and cache folders never ship.`;
  throw new DeltashipError('COMPOSE_PATH_REFUSED', message, 'Leave it out.');
}
