import { DeltashipError, errorMessage } from '../../core/errors.ts';
import { Memo } from '../../core/memo.ts';
import type { ErrorFactory } from '../../core/validate.ts';
import { readChunks } from '../../io/content.ts';
import { DEFAULT_FILE_MODE, type TarEntry } from '../../io/tar-writer.ts';
import { applyFileChanges } from '../../payload/file-delta.ts';
import { computeFilesDigest, isFile, readProjectFiles } from '../../payload/project-files.ts';
import type { ReleaseRecord } from '../../payload/record.ts';
import type { ShippedArtifact, UnpackedArtifact } from '../../payload/unpack.ts';
import type { ShippedProject } from '../../payload/update-module.ts';
import type { Workspace } from '../workspace.ts';
import { fetchFromAny, tryInTurn } from './attempts.ts';
import { invalidArtifact, requireModule } from './errors.ts';
import type { BaseSource } from './source.ts';

/** The part of `ReleaseHistory` that finds and opens artifacts. */
interface Archive {
  findRecord(version: string, imagesDigest?: string): Promise<{ record: ReleaseRecord } | undefined>;
  listArtifacts(source: BaseSource, version: string): Promise<ShippedArtifact[]>;
  unpack(artifact: ShippedArtifact): Promise<UnpackedArtifact>;
}

/**
 * The project files that earlier releases shipped. A file delta leaves some to its own base, and that may to another.
 * `visited` lists the versions passed on that way, so that two deltas between the same releases make no loop.
 */
export class ProjectHistory {
  readonly #archive: Archive;
  readonly #sources: BaseSource[];
  readonly #workspace: Workspace;
  readonly #files = new Memo<TarEntry[]>();

  constructor(archive: Archive, sources: BaseSource[], workspace: Workspace) {
    this.#archive = archive;
    this.#sources = sources.toSorted((a, b) => Number(a.isRemote) - Number(b.isRemote));
    this.#workspace = workspace;
  }

  /** Gives the project that an artifact installs, with its files proven against its record. */
  async read(artifact: ShippedArtifact, visited: string[] = []): Promise<ShippedProject> {
    const { label, record } = artifact;
    const { scratch, pool } = this.#workspace;
    const module = requireModule(artifact);
    const packed = (await this.#archive.unpack(artifact)).project;
    const { changes, ...shipped } = await module.readProject(packed, scratch);
    if (changes) {
      const { base } = record;
      if (!base) throw invalidArtifact(label, 'holds only some files, but is no delta');
      const older = await this.#archive.findRecord(base.version, base.images);
      if (!older) throw filesUnavailable(base.version, []);
      const baseFiles = await this.fetchFiles(older.record, [...visited, record.version]);
      shipped.files = await applyFileChanges(baseFiles, changes, { scratch, pool, refuse: packed.refuse });
    }
    if ((await computeFilesDigest(shipped.files)) !== record.files)
      throw invalidArtifact(label, 'does not hold the files in its record');
    return shipped;
  }

  /** Fetches a release's files from the cache, or else from an artifact. They are the same from either, modes and all. */
  fetchFiles(record: ReleaseRecord, visited: string[] = []): Promise<TarEntry[]> {
    return this.#files.get([...visited, record.version, record.files].join(' '), async () => {
      const sources = visited.includes(record.version) ? [] : this.#sources;
      const { found, failures } = await tryInTurn([
        { fetch: () => this.#readCached(record) },
        ...sources.map((source) => ({ source, fetch: () => this.#fetchFromSource(source, record, visited) })),
      ]);
      if (!found) throw filesUnavailable(record.version, failures);
      return found.map((entry) => (isFile(entry) ? { ...entry, mode: entry.mode ?? DEFAULT_FILE_MODE } : entry));
    });
  }

  async #readCached({ files, version }: ReleaseRecord): Promise<TarEntry[] | undefined> {
    const blob = await this.#workspace.store.find(files);
    const refuse: ErrorFactory = (problem) => filesUnavailable(version, [new Error(`In the cache, ${problem}.`)]);
    return blob && readProjectFiles(readChunks(blob.path), refuse, this.#workspace.scratch);
  }

  async #fetchFromSource(
    source: BaseSource,
    record: ReleaseRecord,
    visited: string[],
  ): Promise<TarEntry[] | undefined> {
    const artifacts = await this.#archive.listArtifacts(source, record.version);
    const fitting = artifacts.filter((artifact) => artifact.record.files === record.files);
    return (await fetchFromAny(source, fitting, (artifact) => this.read(artifact, visited)))?.files;
  }
}

function filesUnavailable(version: string, [cause]: unknown[]): DeltashipError {
  const detail = cause === undefined ? 'No cache or artifact has them.' : errorMessage(cause);
  return new DeltashipError(
    'BASE_UNAVAILABLE',
    `The project's files of ${version} cannot be had. ${detail}`,
    'Give its full artifact with --base.',
  );
}
