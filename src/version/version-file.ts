import { realpath, stat } from 'node:fs/promises';
import { isAbsolute, join, relative, sep } from 'node:path';
import { DeltashipError, hasCode } from '../core/errors.ts';
import { listFoldersUp } from '../git/folders.ts';
import { type GitObject, type Repository, readObjects, splitLines } from '../git/repository.ts';
import { collect, readChunks } from '../io/content.ts';
import { unlessMissing } from '../io/files.ts';
import { decodeText } from '../io/text.ts';
import { parseVersion, VERSION_FORMS, type Version } from './version.ts';

/** A VERSION file, and the version that it holds. */
export interface VersionFile {
  /** The real path on disk, with symbolic links resolved. */
  path: string;
  version: Version;
}

const MAX_SIZE = 4000;
const MAX_CHANGES_SEARCHED = 200;

/** Finds and reads the nearest VERSION file from `folder` up to `root`. */
export async function findVersionFile(folder: string, root?: string): Promise<VersionFile | undefined> {
  for (const path of listCandidatePaths(folder, root)) {
    if (!(await unlessMissing(stat(path)))?.isFile()) continue;
    const text = decodeText(await collect(readChunks(path), MAX_SIZE, path), path);
    const version = parseVersion(text);
    if (version) return { path: await realpath(path), version };
    const message = `${path} holds ${JSON.stringify(text.trim().slice(0, 80))}, which is not a version.`;
    throw new DeltashipError('VERSION_INVALID', message, `Write one version in it: ${VERSION_FORMS}.`);
  }
  return undefined;
}

/** Reads the version that the VERSION file nearest to `folder` held at a commit. */
export async function readVersionAtCommit(
  repository: Repository,
  commit: string,
  folder: string,
): Promise<Version | undefined> {
  const names = listCandidatePaths(folder, repository.root).flatMap((path) => toRepositoryPath(repository, path) ?? []);
  const objects = await readObjects(
    repository,
    names.map((name) => `${commit}:${name}`),
  );
  return parseVersionBlob(objects.find((object) => object?.type === 'blob'));
}

/** Reads the version that `file` held before, if HEAD changed it or the change is not committed yet. */
export async function readVersionBeforeChange(repository: Repository, file: VersionFile): Promise<Version | undefined> {
  const path = toRepositoryPath(repository, file.path);
  if (!path || !repository.head) return undefined;
  const objects = await readObjects(repository, [`${repository.head}:${path}`, `${repository.head}^:${path}`]);
  return objects.map(parseVersionBlob).find((version) => version?.text !== file.version.text);
}

/** Finds the commit that set `file` to `version`. It stands for that release where there is no tag. */
export async function findCommitThatSetVersion(
  repository: Repository,
  file: VersionFile,
  version: string,
): Promise<string | undefined> {
  const path = toRepositoryPath(repository, file.path);
  if (!path || !repository.head) return undefined;
  const args = ['rev-list', `--max-count=${MAX_CHANGES_SEARCHED}`, repository.head, '--', `:(literal)${path}`];
  const commits = splitLines(await repository.git(args));
  const objects = await readObjects(
    repository,
    commits.map((commit) => `${commit}:${path}`),
  );
  const holds = objects.map((object) => parseVersionBlob(object)?.text === version);
  const index = holds.findIndex((held, i) => held && !holds[i + 1]);
  // The oldest commit of a shallow clone only seems to add the file.
  return repository.shallow && index === commits.length - 1 ? undefined : commits[index];
}

function listCandidatePaths(folder: string, root?: string): string[] {
  return listFoldersUp(folder, root).map((above) => join(above, 'VERSION'));
}

function toRepositoryPath({ root }: Repository, path: string): string | undefined {
  const inside = relative(root, path);
  return isAbsolute(inside) || inside.startsWith(`..${sep}`) ? undefined : inside.replaceAll(sep, '/');
}

/** Parses a committed VERSION file. History cannot be corrected, so bad content gives no version and no error. */
function parseVersionBlob(object: GitObject | undefined): Version | undefined {
  try {
    return object?.type === 'blob' ? parseVersion(decodeText(object.bytes, 'VERSION')) : undefined;
  } catch (error) {
    if (hasCode(error, 'ENCODING_INVALID')) return undefined;
    throw error;
  }
}
