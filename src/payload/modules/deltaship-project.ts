import * as z from 'zod/mini';
import { DeltashipError } from '../../core/errors.ts';
import { sum } from '../../core/sum.ts';
import { parseJson } from '../../core/validate.ts';
import { type Content, collect, memoryContent } from '../../io/content.ts';
import { sha256 } from '../../io/hash.ts';
import type { Scratch } from '../../io/scratch.ts';
import { createTar, DEFAULT_FILE_MODE, sortByName, type TarEntry } from '../../io/tar-writer.ts';
import { type DerivedFile, type FileChanges, findFileChanges, type PatchTools } from '../file-delta.ts';
import { hashFile, isFile, readProjectFiles } from '../project-files.ts';
import type { CarriedFile, PackedProject } from '../update-module.ts';

// How the project's files lie in the payload of our own module. docs/formats.md describes it.

const TAR = 'project.tar';
const LIST = 'project.list';
const CHANGES = 'project.changes';
const CHANGES_INDEX = 'changes.json';
/** The files of the payload that hold the project. */
export const PROJECT_FILE_NAMES = [TAR, LIST, CHANGES];

const MAX_LIST_BYTES = 64 << 20;
/** What a folder takes on the device's disk. */
const FOLDER_BYTES = 4096;

const changesSchema = z.object({
  gone: z.array(z.string()),
  derived: z.array(
    z.object({
      path: z.string(),
      mode: z.string().check(z.regex(/^[0-7]{1,4}$/)),
      isDefaultMode: z.optional(z.boolean()),
      size: z.int().check(z.gte(0)),
      source: z.string(),
      patch: z.optional(z.string()),
    }),
  ),
});

/** The project's part of a payload. */
export interface PackedFiles {
  contents: { name: string; content: Content }[];
  /** What the device writes, to keep its copy of the release. */
  unpackedBytes: number;
  /** For a file delta: what its meta-data says of the files, and which of them it carries. */
  delta?: { update: { base: string; result: string; patches: number; codec?: 'native' }; carried: CarriedFile[] };
}

/** Packs a project's files whole or, given those of a base, as the changes from them. */
export async function packProject(
  files: TarEntry[],
  baseFiles: TarEntry[] | undefined,
  tools: PatchTools,
): Promise<PackedFiles> {
  const changes = baseFiles && (await findFileChanges(baseFiles, files, tools));
  const tar = createTar(changes?.whole ?? files);
  const listed = changes ? listAdded(files, baseFiles, changes) : files;
  const contents = [
    { name: TAR, content: tar },
    { name: LIST, content: memoryContent(await listFiles(listed)) },
  ];
  if (!changes) return { contents, unpackedBytes: tar.size };

  const { whole, derived } = changes;
  const patched = derived.flatMap(({ name, patch }): CarriedFile[] =>
    patch ? [{ name, how: 'patch', content: patch }] : [],
  );
  const packed = packChanges(changes);
  return {
    contents: [...contents, { name: CHANGES, content: packed }],
    unpackedBytes: tar.size + sum(derived.map(({ size }) => size)) + FOLDER_BYTES * countFolders(files),
    delta: {
      update: {
        base: await digestTree(baseFiles),
        result: await digestTree(files),
        patches: patched.length,
        ...(patched.length > 0 && tools.codec === 'native' && { codec: tools.codec }),
      },
      carried: [...whole.filter(isFile).map((file): CarriedFile => ({ ...file, how: 'whole' })), ...patched],
    },
  };
}

/** Reads back what `packProject` packed: the files, or for a file delta the changes. */
export async function unpackProject(
  packed: PackedProject,
  isFileDelta: boolean,
  scratch: Scratch,
): Promise<{ files: TarEntry[]; changes?: FileChanges }> {
  const { label, refuse, open } = packed;
  const list = await collect(open(LIST), MAX_LIST_BYTES, `${LIST} of ${label}`);
  const lines = new Set(list.toString().split(/(?<=\n)/));
  const files: TarEntry[] = [];
  for (const entry of await readProjectFiles(open(TAR), refuse, scratch)) {
    // A file that was given no mode looks like any other in the tar, but has a fingerprint of its own.
    const isListed = lines.has(await listFiles([entry]));
    files.push(isFile(entry) && !isListed ? { ...entry, mode: undefined } : entry);
  }
  return isFileDelta ? { files, changes: { whole: files, ...(await unpackChanges(packed, scratch)) } } : { files };
}

/** The entries that need a line which the base's list lacks. */
function listAdded(files: TarEntry[], baseFiles: TarEntry[], { gone }: FileChanges): TarEntry[] {
  const staying = new Set(baseFiles.map(({ name }) => name));
  for (const name of gone) staying.delete(name);
  return files.filter(({ name }) => !staying.has(name));
}

function countFolders(files: TarEntry[]): number {
  return files.filter((entry) => 'folder' in entry).length;
}

function packChanges({ gone, derived }: FileChanges): Content {
  const patchName = (index: number): string => `patch-${index}`;
  const described = derived.map(({ name, mode, size, source, patch }, index) => ({
    path: name,
    mode: (mode ?? DEFAULT_FILE_MODE).toString(8),
    // Kept so that a file which is read back gets the same line in the list.
    ...(mode === undefined && { isDefaultMode: true }),
    size,
    source,
    patch: patch && patchName(index),
  }));
  return createTar([
    { name: CHANGES_INDEX, content: memoryContent(JSON.stringify({ gone, derived: described })) },
    ...derived.flatMap(({ patch }, index) => (patch ? { name: patchName(index), content: patch } : [])),
  ]);
}

async function unpackChanges(
  { label, refuse, open }: PackedProject,
  scratch: Scratch,
): Promise<Omit<FileChanges, 'whole'>> {
  const entries = await readProjectFiles(open(CHANGES), refuse, scratch);
  const contents = new Map(entries.filter(isFile).map(({ name, content }) => [name, content]));
  function requireContent(name: string): Content {
    const content = contents.get(name);
    if (!content) throw refuse(`${CHANGES} lacks ${name}`);
    return content;
  }
  const index = await collect(requireContent(CHANGES_INDEX).read(), MAX_LIST_BYTES, `${CHANGES} of ${label}`);
  const { gone, derived } = parseJson(index, changesSchema, refuse);
  return {
    gone,
    derived: derived.map(
      ({ path, mode, isDefaultMode, size, source, patch }): DerivedFile => ({
        name: path,
        mode: isDefaultMode ? undefined : Number.parseInt(mode, 8),
        size,
        source,
        patch: patch === undefined ? undefined : requireContent(patch),
      }),
    ),
  };
}

/** Writes a line with a fingerprint for each entry, by which the device tells what changed. */
async function listFiles(files: TarEntry[]): Promise<string> {
  const lines: string[] = [];
  for (const entry of files) {
    if (/[\n\r]/.test(entry.name)) {
      throw new DeltashipError(
        'COMPOSE_UNSUPPORTED',
        `${JSON.stringify(entry.name)} has a line break in its name.`,
        'Rename the file.',
      );
    }
    const identity = isFile(entry)
      ? `${entry.mode} ${await hashFile(entry)}`
      : 'linkTarget' in entry && entry.linkTarget;
    lines.push(`${identity ? sha256(identity).slice(0, 16) : 'd'} ${entry.name}\n`);
  }
  return lines.join('');
}

/** Computes what `digest_tree` of the module prints for a true copy of these files. */
async function digestTree(entries: TarEntry[]): Promise<string> {
  const sorted = sortByName(entries);
  const files = sorted.filter(isFile);
  const hashes: string[] = [];
  for (const file of files) hashes.push(await hashFile(file));
  const lines = [
    ...sorted.map(({ name }) => name),
    ...sorted.flatMap((entry) => ('linkTarget' in entry ? entry.linkTarget : [])),
    ...files.map(({ mode = DEFAULT_FILE_MODE }) => mode.toString(8)),
    ...hashes,
  ];
  return sha256(lines.map((line) => `${line}\n`).join(''));
}
