import type { Context } from '../core/context.ts';
import { DeltashipError, errorMessage } from '../core/errors.ts';
import { memoryContent } from '../io/content.ts';
import type { FileTree } from '../io/file-tree.ts';
import { listRunningServices, type Project, readProject } from './project.ts';
import { type FileReference, findFileReferences } from './references.ts';
import type { ServiceTags } from './retag.ts';
import { describeLocation, field } from './value.ts';

/** What a device must find when it reads the shipped files. */
export interface ExpectedProject {
  /** The name of the main Compose file. */
  entry: string;
  tags: ServiceTags;
  /** Where each reference that shipped must lead. */
  devicePaths: Map<FileReference, string>;
}

/**
 * Checks that the rewritten files give the expected images and paths. It reads them as a device will, with no flags and
 * no environment.
 */
export async function verifyShippedProject(
  project: Project,
  texts: ReadonlyMap<string, string>,
  { entry, tags, devicePaths }: ExpectedProject,
  context: Context,
): Promise<void> {
  const refuse = (problem: string, cause?: unknown): DeltashipError => {
    const hint =
      'Write that image or path out in the service itself, with no anchor, shared file or variable that only this machine has.';
    return new DeltashipError('COMPOSE_UNSUPPORTED', `In the files for the device, ${problem}`, hint, { cause });
  };
  const request = { tree: createMemoryTree(texts), files: [entry], profiles: [], env: {}, rootName: 'project' };
  const shipped = await readProject(request, context).catch((cause: unknown) => {
    context.signal?.throwIfAborted();
    throw refuse(`reading fails: ${errorMessage(cause)}`, cause);
  });
  const wanted = new Map(project.services.map(({ name }) => [name, tags.get(name)]));
  const actual = new Map(shipped.services.map(({ name, image }) => [name, image ?? 'no image']));
  for (const name of new Set([...wanted.keys(), ...actual.keys()])) {
    if (wanted.get(name) === actual.get(name)) continue;
    throw refuse(
      `the service "${name}" would run ${actual.get(name) ?? 'nothing'}, not ${wanted.get(name) ?? 'nothing'}.`,
    );
  }
  for (const [name, service] of listRunningServices(shipped)) {
    if (field(service, 'build')) throw refuse(`the service "${name}" would still be built.`);
  }
  const key = ({ kind, service }: FileReference, path: string): string => JSON.stringify([kind, service, path]);
  const found = new Set(findFileReferences(shipped, (scope) => scope.variables).map((each) => key(each, each.path)));
  for (const [reference, name] of devicePaths) {
    if (found.has(key(reference, name))) continue;
    throw refuse(`${reference.written} (${describeLocation(reference.value)}) would not lead to its file.`);
  }
}

function createMemoryTree(texts: ReadonlyMap<string, string>): FileTree {
  const listNames = (folder: string): string[] => {
    const prefix = folder && `${folder}/`;
    const below = [...texts.keys()].filter((name) => name.startsWith(prefix));
    return [...new Set(below.map((name) => name.slice(prefix.length).replace(/\/.*/s, '')))];
  };
  return {
    describe: (path) => path,
    async stat(path) {
      const text = texts.get(path);
      if (text !== undefined) return { type: 'file', size: Buffer.byteLength(text), executable: false };
      return listNames(path).length > 0 ? { type: 'folder', size: 0, executable: false } : undefined;
    },
    list: async (path) => listNames(path),
    read: (path) => memoryContent(texts.get(path) ?? '').read(),
    ignored: async () => new Set(),
  };
}
