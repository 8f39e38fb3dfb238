import type { Context } from '../core/context.ts';
import type { Logger } from '../core/logger.ts';
import { formatBytes, plural } from '../core/wording.ts';
import type { TarEntry } from '../io/tar-writer.ts';
import { type CollectedFiles, type CollectOptions, collectFiles } from './collect-files.ts';
import { Findings } from './findings.ts';
import { formatRelativePath } from './layout.ts';
import { keepPrivateModes } from './modes.ts';
import type { Project } from './project.ts';
import { retag, type ServiceTags } from './retag.ts';
import { joinPath } from './tree-paths.ts';
import { verifyShippedProject } from './verify.ts';
import type { ModuleBehaviour } from './warnings.ts';
import { applyEdits, type Edit, replaceValue } from './yaml-edits.ts';

/** What `packageProject` needs to know besides the project. */
export interface PackageOptions extends CollectOptions, ModuleBehaviour {
  /** The image that each service is to run. */
  tags: ServiceTags;
}

const IMAGE_LIST = 'deltaship-images.txt';
const MAX_LISTED = 50;

/**
 * Builds the contents of the project's folder on a device: the Compose files, rewritten to run the given tags, and the
 * files that they refer to. It takes the project that `checkProject` gives.
 */
export async function packageProject(checked: Project, options: PackageOptions, context: Context): Promise<TarEntry[]> {
  const { tags } = options;
  const { log } = context;
  const project = await retag(checked, tags);
  // The check has reported on these files, by the lines that they had before any edit.
  const files = await collectFiles(project, options, new Findings(), context);
  const { layout, shipment, devicePaths } = files;
  shipComposeFiles(files);
  if (options.renamesFolder) shipImageList(files, tags);
  await verifyShippedProject(project, shipment.texts, { entry: layout.entry, tags, devicePaths }, context);

  const entries = options.keepsModes
    ? await keepPrivateModes(project, shipment.entries(), shipment.origins, log)
    : shipment.entries();
  logShippedFiles(entries, log);
  return entries;
}

/** Ships the Compose files, with their relative paths rewritten to lead to the same files on the device. */
function shipComposeFiles({ project, layout, shipment, devicePaths }: CollectedFiles): void {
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
function shipImageList({ project, shipment }: CollectedFiles, tags: ServiceTags): void {
  const visible = [...shipment.texts]
    .filter(([name]) => /^[^./][^/]*$/.test(name))
    .flatMap(([, text]) => [...text.matchAll(/^[ \t]+image:[ \t]+(\S+)/gm)].map((match) => match[1]));
  const hidden = new Set(project.services.map(({ name }) => tags.get(name)).filter((tag) => !visible.includes(tag)));
  const lines = [...hidden].sort().map((tag) => `  image: ${tag}\n`);
  if (hidden.size > 0) shipment.addText(IMAGE_LIST, `# For the update module's clean-up.\n${lines.join('')}`);
}

function logShippedFiles(entries: TarEntry[], log: Logger): void {
  const files = entries.flatMap((entry) => {
    if ('content' in entry) return `  ${entry.name} (${formatBytes(entry.content.size)})`;
    return 'linkTarget' in entry ? `  ${entry.name} -> ${entry.linkTarget}` : [];
  });
  log.info(`Shipping ${plural(files.length, 'file')} with the images:`);
  for (const [index, line] of files.entries()) log[index < MAX_LISTED ? 'info' : 'debug'](line);
  if (files.length > MAX_LISTED) log.info(`And ${files.length - MAX_LISTED} more; see --log-level debug.`);
}
