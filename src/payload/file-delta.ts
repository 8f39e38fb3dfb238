import { mapInOrder } from '../core/concurrency.ts';
import { sum } from '../core/sum.ts';
import type { ErrorFactory } from '../core/validate.ts';
import type { Codec } from '../delta/codec.ts';
import type { WorkerPool } from '../delta/worker-pool.ts';
import { type Digest, hexToDigest, type StoredBlob } from '../image/image.ts';
import { type Content, fileContent } from '../io/content.ts';
import { writeChunks } from '../io/files.ts';
import type { Scratch } from '../io/scratch.ts';
import { DEFAULT_FOLDER_MODE, sortByName, type TarEntry } from '../io/tar-writer.ts';
import type { LayerPatcher } from './layer-patcher.ts';
import { hashFile, isFile, type ProjectFile } from './project-files.ts';

// A file delta is a delta that takes the project's files from its base too, and not only the layers.

/** A file that the device makes of one that it has. */
export interface DerivedFile {
  name: string;
  mode?: number;
  size: number;
  /** The path of that file in the base. */
  source: string;
  /** Absent if the content is the same. */
  patch?: Content;
}

/** How a project's files differ from those of its base. */
export interface FileChanges {
  /** The base's paths that do not stay as they are. */
  gone: string[];
  whole: TarEntry[];
  derived: DerivedFile[];
}

/** What the patches of files are made with. */
export interface PatchTools {
  patcher: LayerPatcher;
  scratch: Scratch;
  codec: Codec;
}

/** A smaller file ships whole, as a patch costs the device a process and saves next to nothing. */
const MIN_DERIVED_BYTES = 4096;
/** A smaller project ships whole, so that one delta serves every version of the module. */
const MIN_PROJECT_BYTES = 8192;
/** About what an entry's header and its line in the list cost, compressed. */
const ENTRY_BYTES = 24;
/** A file under a new name is compared with this many of those that have gone. */
const RENAME_CANDIDATES = 4;
const FILES_AT_ONCE = 4;

/** Says whether a project's files are large enough for a file delta to pay. */
export function isWorthFileDelta(files: TarEntry[]): boolean {
  return sum(files.map((entry) => ENTRY_BYTES + (isFile(entry) ? entry.content.size : 0))) >= MIN_PROJECT_BYTES;
}

/** Compares a project's files with its base's. `patcher` proves each patch, as it does a layer's. */
export async function findFileChanges(
  baseFiles: TarEntry[],
  files: TarEntry[],
  tools: PatchTools,
): Promise<FileChanges> {
  const old = new Map(baseFiles.map((entry) => [entry.name, entry]));
  const staying = new Set<string>();
  const changed: TarEntry[] = [];
  for (const entry of files) {
    const earlier = old.get(entry.name);
    const isKept = earlier !== undefined && (await isSame(earlier, entry));
    // A folder that only gets another mode keeps what it holds.
    if (isKept || (earlier && 'folder' in earlier && 'folder' in entry)) staying.add(entry.name);
    if (!isKept) changed.push(entry);
  }
  const gone = baseFiles.filter(({ name }) => !staying.has(name));
  const sources = await listSources(baseFiles, gone);

  const changes: FileChanges = { gone: gone.map(({ name }) => name), whole: [], derived: [] };
  const results = mapInOrder(changed, FILES_AT_ONCE, async (entry) => {
    const isLarge = isFile(entry) && entry.content.size >= MIN_DERIVED_BYTES;
    return { entry, derived: isLarge ? await deriveFile(entry, sources, tools) : undefined };
  });
  for await (const { entry, derived } of results) {
    if (derived) changes.derived.push(derived);
    else changes.whole.push(entry);
  }
  return changes;
}

/** Rebuilds a project's files from its base's and the changes, as the device does. */
export async function applyFileChanges(
  baseFiles: TarEntry[],
  { gone, whole, derived }: FileChanges,
  { scratch, pool, refuse }: { scratch: Scratch; pool: WorkerPool; refuse: ErrorFactory },
): Promise<TarEntry[]> {
  const old = new Map(baseFiles.map((entry) => [entry.name, entry]));
  const files = new Map(old);
  for (const name of gone) files.delete(name);
  for (const entry of whole) files.set(entry.name, entry);
  for (const { name, mode, size, source, patch } of derived) {
    const earlier = old.get(source);
    if (!earlier || !isFile(earlier)) throw refuse(`its base has no file ${source}`);
    let { content } = earlier;
    if (patch) {
      const output = scratch.newPath();
      const sources = [await writeBlob(content, scratch)];
      await pool.run('applyPatch', { patch: await writeBlob(patch, scratch), sources, size, output });
      content = fileContent(output, size);
    }
    files.set(name, { name, mode, content });
  }
  return sortByName([...files.values()]);
}

/** A base's entries all have a mode. A file that has none counts as changed, as its line in the list may differ. */
async function isSame(earlier: TarEntry, entry: TarEntry): Promise<boolean> {
  if ('folder' in entry) return 'folder' in earlier && earlier.mode === (entry.mode ?? DEFAULT_FOLDER_MODE);
  if ('linkTarget' in entry) return 'linkTarget' in earlier && earlier.linkTarget === entry.linkTarget;
  if (!isFile(earlier) || earlier.mode !== entry.mode || earlier.content.size !== entry.content.size) return false;
  return (await hashFile(earlier)) === (await hashFile(entry));
}

interface Sources {
  byHash: Map<string, ProjectFile>;
  /** The files that were changed or dropped, by name. */
  gone: Map<string, ProjectFile>;
}

async function listSources(baseFiles: TarEntry[], gone: TarEntry[]): Promise<Sources> {
  const byHash = new Map<string, ProjectFile>();
  for (const file of baseFiles.filter(isFile)) byHash.set(await hashFile(file), file);
  const large = gone.filter(isFile).filter(({ content }) => content.size >= MIN_DERIVED_BYTES / 2);
  return { byHash, gone: new Map(large.map((file) => [file.name, file])) };
}

/** Finds how to make a file of one of the base: of an equal one, of its namesake, or else of one that has gone. */
async function deriveFile(
  file: ProjectFile,
  { byHash, gone }: Sources,
  { patcher, scratch, codec }: PatchTools,
): Promise<DerivedFile | undefined> {
  const { name, mode, content } = file;
  const { size } = content;
  const equal = byHash.get(await hashFile(file));
  if (equal) return { name, mode, size, source: equal.name };

  const namesake = gone.get(name);
  const distance = (other: ProjectFile): number => Math.abs(other.content.size - size);
  const likely = namesake ? [namesake] : [...gone.values()].sort((a, b) => distance(a) - distance(b));
  const candidates = new Map<Digest, ProjectFile>();
  for (const each of likely.slice(0, RENAME_CANDIDATES)) candidates.set(hexToDigest(await hashFile(each)), each);
  if (candidates.size === 0) return undefined;

  const candidate = (digest: Digest | undefined): ProjectFile => candidates.get(digest as Digest) as ProjectFile;
  const blob = await writeBlob(content, scratch);
  const base = { layer: (digest: Digest): Promise<StoredBlob> => writeBlob(candidate(digest).content, scratch) };
  const sources = { base, groups: [[...candidates.keys()]], sourcesPerLayer: 1, codec };
  const { transfers } = await patcher.patch([{ how: 'whole', diffId: blob.digest, size, blob }], sources);
  if (transfers[0]?.how !== 'patch') return undefined;
  const { patch } = transfers[0];
  return { name, mode, size, source: candidate(patch.sources[0]).name, patch: fileContent(patch.path, patch.size) };
}

/** The codec reads files, and not streams. */
async function writeBlob(content: Content, scratch: Scratch): Promise<StoredBlob> {
  const path = scratch.newPath();
  const { sha256, size } = await writeChunks(path, content.read());
  return { digest: hexToDigest(sha256), path, size };
}
