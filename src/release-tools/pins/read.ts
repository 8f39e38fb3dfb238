import { applyEnvFiles, readEnvFile } from '../../compose/dotenv.ts';
import { interpolate, type Variables } from '../../compose/interpolate.ts';
import { LIMITS } from '../../compose/limits.ts';
import { interpolateValue, loadModel } from '../../compose/model.ts';
import { convertDocuments, parseComposeFile } from '../../compose/parse.ts';
import { joinPath, parentFolder, readTreeText } from '../../compose/tree-paths.ts';
import {
  describeLocation,
  errorAt,
  field,
  mappingEntries,
  type Text,
  textField,
  type Value,
} from '../../compose/value.ts';
import type { Config } from '../../config/config.ts';
import { hasCode } from '../../core/errors.ts';
import { parseReference, qualifiedName } from '../../image/reference.ts';
import type { FileTree } from '../../io/file-tree.ts';

const COMPOSE_NAME = /^(docker-)?compose.*\.ya?ml$/;

/** An image reference from a Compose file, split into name, tag and digest. */
export interface ImageParts {
  /** The name in full, such as `docker.io/library/nginx`. A variable that has no value shows as `<NAME>`. */
  image: string;
  tag: string | undefined;
  digest: string | undefined;
}

/** The image and version that one Compose file gives to one service. */
export interface Pin extends ImageParts {
  service: string;
  /** The service's container names, from any file. */
  containers: string[];
  /** Whether it comes from the file of components that are not images. */
  isOther: boolean;
  /** The `image` value before interpolation, with its place in the file. */
  written: Text;
}

/** The files that pins are read from. Its `variables` win over `.env`. */
export interface PinSource {
  tree: FileTree;
  variables: Variables;
  config: Config | undefined;
}

/** Reads the pins of every Compose file at the top of the tree, and of the file of other components. */
export async function readPins(source: PinSource): Promise<Pin[]> {
  const others = joinPath(source.config?.['other-components'] ?? 'other-components.yml');
  const paths = new Set([...(await source.tree.list('')).filter((name) => COMPOSE_NAME.test(name)), others]);
  const containers = new Map<string, string[]>();
  const pins: Pin[] = [];
  for (const path of paths) {
    const documents = await readDocuments(source, path);
    for (const [service, definition] of documents.flatMap((document) => mappingEntries(field(document, 'services')))) {
      const names = containers.get(service) ?? [];
      containers.set(service, names);
      const container = textField(definition, 'container_name');
      if (container) names.push(interpolateValue(container));
      const written = textField(definition, 'image');
      if (!written) continue;
      const parts = parseImageParts(written.text, written.origin.scope.variables);
      pins.push({ ...parts, service, containers: names, isOther: path === others, written });
    }
  }
  return pins;
}

/** Reads one file's documents. Each file is read alone, since nothing says which of them are laid over which. */
async function readDocuments({ tree, variables }: PinSource, path: string): Promise<Value[]> {
  const text = await readTreeText(tree, path);
  if (text === undefined) return [];
  const file = parseComposeFile(path, tree.describe(path), text);
  const folder = parentFolder(path);
  const envFiles = await readEnvFile(tree, joinPath(folder, '.env'));
  const scope = { parent: undefined, envFiles, variables: applyEnvFiles(variables, envFiles) };
  const own = convertDocuments({ file, folder, scope }, { values: LIMITS.values, characters: LIMITS.characters });
  if (own.length === 0) return [];
  try {
    return [(await loadModel(tree, [path], variables, new Map([[path, file]]))).root];
  } catch (error) {
    // What it includes or extends from another repository has its versions recorded there.
    if (hasCode(error, 'COMPOSE_UNSUPPORTED', 'COMPOSE_PATH_REFUSED')) return own;
    throw error;
  }
}

/**
 * Interpolates and splits an `image` value. It is lenient, so that a registry that only the device knows does not hide
 * the tag.
 */
export function parseImageParts(template: string, variables: Variables): ImageParts {
  const { unset } = interpolate(template, variables);
  const get = (name: string): string | undefined => (unset.includes(name) ? `<${name}>` : variables.get(name));
  const [tagged = '', digest] = interpolate(template, { get }).text.trim().split('@');
  const colon = tagged.lastIndexOf(':');
  if (colon <= tagged.lastIndexOf('/')) return { image: qualifyImageName(tagged), tag: undefined, digest };
  return { image: qualifyImageName(tagged.slice(0, colon)), tag: tagged.slice(colon + 1), digest };
}

/** Gives an image's name in full, with its registry. A name that cannot be parsed stays as it is. */
export function qualifyImageName(image: string): string {
  try {
    return qualifiedName(parseReference(image));
  } catch {
    return image;
  }
}

/** Gives the tag that Compose would pull, and fails if the files do not settle it. */
export function requirePinTag({ image, tag, digest, written }: Pin): string {
  const refuse = (problem: string, hint: string): Error =>
    errorAt(written, 'VERSION_MISSING', `the image "${written.text}" ${problem}`, hint);
  if (interpolate(written.text, written.origin.scope.variables).malformed) {
    throw refuse('has a malformed variable', 'Close its braces, and check its name.');
  }
  const unset = /<(\w+)>[^/]*$/.exec(tag ?? image)?.[1];
  if (unset) throw refuse(`needs a value for ${unset}`, 'Set it in .env, or give it a default.');
  if (tag === '' || (!tag && digest)) throw refuse('has no tag', 'Write it as NAME:TAG.');
  return tag ?? 'latest';
}

/** Describes pins for a message, each with its service, its image and its place in a file. */
export function describePins(pins: Pin[]): string {
  const describe = ({ service, image, tag, written }: Pin): string =>
    `${service} runs ${image}:${tag ?? 'latest'} (${describeLocation(written)})`;
  return [...new Set(pins.map(describe))].join('; ');
}
