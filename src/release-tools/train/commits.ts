import { realpath } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { posix, relative, sep } from 'node:path';
import { DeltashipError } from '../../core/errors.ts';
import { firstLine, type GitObject, readObjects } from '../../git/repository.ts';
import { openCommitTree } from '../../git/trees.ts';
import { memoryContent } from '../../io/content.ts';
import type { FileTree } from '../../io/file-tree.ts';
import { writeChunks } from '../../io/files.ts';
import { withScratch } from '../../io/scratch.ts';
import { editCommittedVersions, readCommittedTags, readCommittedVersion } from '../pins/committed.ts';
import type { Product } from './product.ts';
import { fetchMissingCommits } from './refs.ts';

// Reads and writes commits of the integration repository, with no work tree, index or branch.

/** Opens the folder of `deltaship.yaml` as it is in a commit. `prefix` is that folder's path in the repository. */
async function openConfigFolder(
  { integration, config }: Product,
  commit: string,
): Promise<{ tree: FileTree; prefix: string }> {
  const prefix = relative(integration.repository.root, await realpath(config.folder)).replaceAll(sep, '/');
  const whole = openCommitTree(integration.repository, commit);
  const at = (path: string): string => (prefix ? posix.join(prefix, path) : path);
  const tree: FileTree = {
    describe: (path) => whole.describe(at(path)),
    stat: (path) => whole.stat(at(path)),
    list: (path) => whole.list(at(path)),
    read: (path) => whole.read(at(path)),
    ignored: whole.ignored,
  };
  return { tree, prefix };
}

/** Fetches a commit of the integration repository if the clone lacks it. A dry run fails instead. */
export async function requireCommit(product: Product, commit: string): Promise<void> {
  if (await fetchMissingCommits(product, product.integration, commit)) return;
  const message = `A dry run fetches nothing, and the clone of ${product.integration.name} lacks ${commit.slice(0, 7)}.`;
  throw new DeltashipError('GIT_NOT_READY', message, 'Run "deltaship train refresh" first.');
}

/** Reads the version that a commit of the integration repository pins for a component. */
export async function readPinAtCommit(
  product: Product,
  commit: string,
  component: string,
): Promise<string | undefined> {
  await requireCommit(product, commit);
  return readCommittedVersion((await openConfigFolder(product, commit)).tree, component, product.config);
}

/** Reads every tag that a commit of the integration repository gives to each of these components. */
export async function readTagsAtCommit(
  product: Product,
  commit: string,
  components: string[],
): Promise<Map<string, string[]>> {
  return readCommittedTags((await openConfigFolder(product, commit)).tree, components, product.config);
}

/** Gives the new bytes of the files of `commit` that `pins` change, by their paths in the repository. */
export async function editPinsAtCommit(
  product: Product,
  commit: string,
  pins: Record<string, string>,
): Promise<Map<string, Uint8Array>> {
  const { tree, prefix } = await openConfigFolder(product, commit);
  const files = await editCommittedVersions(tree, new Map(Object.entries(pins)), product.config);
  return new Map([...files].map(([path, bytes]) => [posix.join(prefix, path), bytes]));
}

/** Writes a commit that has the files of its first parent with `files` replaced, and gives its id. */
export async function writeCommit(
  product: Product,
  parents: [string, ...string[]],
  message: string,
  files = new Map<string, Uint8Array>(),
): Promise<string> {
  let tree = `${parents[0]}^{tree}`;
  for (const [path, bytes] of files) {
    const blob = await writeObject(product, 'blob', bytes);
    tree = await replaceFile(product, tree, path.split('/'), blob, path);
  }
  const args = ['commit-tree', ...parents.flatMap((parent) => ['-p', parent]), tree];
  return firstLine(await product.integration.repository.git(args, { input: `${message}\n` }));
}

/**
 * Writes a copy of a tree in which one file is `blob`. It changes one id in the tree's own bytes, which keeps every
 * other name and mode as it is.
 */
async function replaceFile(
  product: Product,
  tree: string,
  [name, ...below]: string[],
  blob: string,
  path: string,
): Promise<string> {
  const [{ bytes }] = (await readObjects(product.integration.repository, [tree])) as [GitObject];
  const idLength = blob.length / 2;
  const wanted = below.length > 0 ? [`40000 ${name}`] : [`100644 ${name}`, `100755 ${name}`];
  for (let start = 0; start < bytes.length; ) {
    const id = bytes.indexOf(0, start) + 1;
    if (wanted.includes(bytes.toString('utf8', start, id - 1))) {
      const old = bytes.toString('hex', id, id + idLength);
      bytes.write(below.length > 0 ? await replaceFile(product, old, below, blob, path) : blob, id, 'hex');
      return writeObject(product, 'tree', bytes);
    }
    start = id + idLength;
  }
  const message = `${path} holds a version to pin, and is reached through a symbolic link.`;
  throw new DeltashipError('CONFIG_INVALID', message, 'Commit it as a plain file.');
}

function writeObject({ integration, context }: Product, type: 'blob' | 'tree', bytes: Uint8Array): Promise<string> {
  return withScratch(tmpdir(), context.signal, async (scratch) => {
    const path = scratch.newPath();
    await writeChunks(path, memoryContent(bytes).read());
    return firstLine(await integration.repository.git(['hash-object', '-w', '--no-filters', '-t', type, '--', path]));
  });
}
