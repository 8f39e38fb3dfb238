import { isAlias } from 'yaml';
import { applyEnvFiles, type EnvFile } from '../../compose/dotenv.ts';
import { interpolate, type Variables } from '../../compose/interpolate.ts';
import { LIMITS } from '../../compose/limits.ts';
import { resolveTreePath } from '../../compose/tree-paths.ts';
import { errorAt, type Scope } from '../../compose/value.ts';
import { DeltashipError } from '../../core/errors.ts';
import { collect, memoryContent } from '../../io/content.ts';
import type { FileTree } from '../../io/file-tree.ts';
import { decodeText } from '../../io/text.ts';
import {
  describePins,
  type ImageParts,
  type Pin,
  type PinSource,
  parseImageParts,
  readPins,
  requirePinTag,
} from './read.ts';
import { encodeLike } from './rewrite.ts';
import { selectPins } from './select.ts';

const TAG = /^\w[\w.-]{0,127}$/;

/** A stretch of a file's text, and the text that replaces it. */
interface Splice {
  path: string;
  start: number;
  length: number;
  text: string;
}

/** The changes to files that give pins their new versions. */
export interface PinEdits {
  /** The new bytes of the files that change. */
  files: Map<string, Uint8Array>;
  /** The pins that move, as they were. */
  moved: Pin[];
}

/**
 * Works out the edits that give each name its version, and writes nothing. The result is read back, to prove that those
 * images moved and no other.
 */
export async function planPinEdits(
  source: PinSource,
  pins: Pin[],
  versions: ReadonlyMap<string, string>,
): Promise<PinEdits> {
  const wanted = new Map<Pin, string>();
  for (const [name, version] of versions) {
    const named = selectPins(pins, name, source.config);
    if (named.length > 0 && !TAG.test(version)) {
      const message = `${JSON.stringify(version)} cannot be the tag of "${name}".`;
      throw new DeltashipError(
        'VERSION_INVALID',
        message,
        'Use up to 128 letters, digits and "_.-", not led by "." or "-".',
      );
    }
    for (const pin of pins.filter((each) => named.some(({ image, tag }) => image === each.image && tag === each.tag))) {
      if ((wanted.get(pin) ?? version) !== version) {
        const message = `One image cannot be both ${wanted.get(pin)} and ${version}: ${describePins([pin])}.`;
        throw new DeltashipError('VERSION_MISMATCH', message, 'Let only one component have this image.');
      }
      wanted.set(pin, version);
    }
  }
  const moves = [...wanted].filter(([pin, version]) => requirePinTag(pin) !== version);
  const files = await applySplices(
    source.tree,
    moves.map(([pin, version]) => findSplice(pin, version, source.variables)),
  );
  const after = files.size > 0 ? await readPins({ ...source, tree: overlayFiles(source.tree, files) }) : pins;
  const astray = pins.filter((pin, index) => {
    const { image, tag = 'latest' } = after[index] ?? {};
    return image !== pin.image || tag !== (wanted.get(pin) ?? pin.tag ?? 'latest');
  });
  if (astray.length === 0) return { files, moved: moves.map(([pin]) => pin) };
  throw new DeltashipError(
    'COMPOSE_UNSUPPORTED',
    `The tag to change is shared with images that must not take it: ${describePins(astray)}.`,
    'Give each image a variable of its own, or list them all under one component in deltaship.yaml.',
  );
}

/** Finds the place that decides a tag by trying each place where its text stands: in the value, then in `.env`. */
function findSplice(pin: Pin, version: string, outer: Variables): Splice {
  const { text: template, origin, node } = pin.written;
  const refuse = (problem: string, hint: string): Error =>
    errorAt(pin.written, 'COMPOSE_UNSUPPORTED', `the image "${template}" ${problem}`, hint);
  if (pin.digest !== undefined) {
    throw refuse('is pinned by digest, which would win over a new tag', 'Remove the digest, or change both by hand.');
  }
  const old = pin.tag ?? pin.image.slice(pin.image.lastIndexOf('/') + 1);
  const text = pin.tag ? version : `${old}:${version}`;
  const replaceAt = (whole: string, at: number): string => whole.slice(0, at) + text + whole.slice(at + old.length);
  const isRight = ({ image, tag }: ImageParts): boolean => image === pin.image && tag === version;
  const { file, scope } = origin;

  // Counted from the end, as a block scalar may start with a comment.
  const [from, to] = ((isAlias(node) && file.aliases.get(node)) || node).range;
  const index = findOffsets(old, template).findIndex((at) =>
    isRight(parseImageParts(replaceAt(template, at), scope.variables)),
  );
  const offset = findOffsets(old, file.text.slice(from, to))[index];
  if (offset !== undefined) return { path: file.path, start: from + offset, length: old.length, text };

  for (const envFile of pin.tag ? listEnvFiles(scope) : []) {
    const start = findOffsets(old, envFile.text).find((at) =>
      isRight(
        parseImageParts(
          template,
          resolveVariablesWith(scope, outer, { ...envFile, text: replaceAt(envFile.text, at) }),
        ),
      ),
    );
    if (start !== undefined) return { path: envFile.path, start, length: old.length, text };
  }
  const inherited = interpolate(template, scope.variables).used.filter((name) => outer.has(name));
  if (inherited.length > 0) {
    throw refuse(`takes ${inherited.join(', ')} from the environment`, 'Unset it, so that the files decide.');
  }
  throw refuse(
    'has no one place that holds its tag',
    'Write the whole tag after the colon, or in one variable of .env.',
  );
}

/** Finds each offset of `part` in `text`, last first. */
function findOffsets(part: string, text: string): number[] {
  const places: number[] = [];
  for (let at = text.indexOf(part); part && at >= 0; at = text.indexOf(part, at + 1)) places.push(at);
  return places.reverse();
}

function listEnvFiles(scope: Scope | undefined): EnvFile[] {
  return scope ? [...listEnvFiles(scope.parent), ...scope.envFiles] : [];
}

/** Gives the variables that a scope would have if one of its `.env` files were replaced by `changed`. */
function resolveVariablesWith(scope: Scope | undefined, outer: Variables, changed: EnvFile): Variables {
  if (!scope) return outer;
  const files = scope.envFiles.map((file) => (file.path === changed.path ? changed : file));
  return applyEnvFiles(resolveVariablesWith(scope.parent, outer, changed), files);
}

async function applySplices(tree: FileTree, splices: Splice[]): Promise<Map<string, Uint8Array>> {
  // Anchors, variables and symlinks lead several pins to one place.
  const byFile = new Map<string, Map<number, Splice>>();
  for (const splice of splices) {
    const { real } = await resolveTreePath(tree, splice.path);
    byFile.set(real, (byFile.get(real) ?? new Map()).set(splice.start, splice));
  }
  const files = new Map<string, Uint8Array>();
  for (const [path, places] of byFile) {
    const label = tree.describe(path);
    const bytes = await collect(tree.read(path), LIMITS.textBytes, label);
    let edited = decodeText(bytes, label);
    for (const { start, length, text } of [...places.values()].sort((a, b) => b.start - a.start)) {
      edited = edited.slice(0, start) + text + edited.slice(start + length);
    }
    files.set(path, encodeLike(bytes, edited, label));
  }
  return files;
}

function overlayFiles(tree: FileTree, files: Map<string, Uint8Array>): FileTree {
  return {
    ...tree,
    read(path) {
      const bytes = files.get(path);
      return bytes ? memoryContent(bytes).read() : tree.read(path);
    },
  };
}
