import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { errorMessage } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import { parseJson } from '../core/validate.ts';
import { unlessMissing, writeAtomically } from '../io/files.ts';
import { sha256 } from '../io/hash.ts';
import type { ReleaseRecord } from '../payload/record.ts';
import { recordSchema } from '../payload/record.ts';
import { cacheParts } from './folder.ts';

/** Says whose records a `RecordCache` holds. The names of its files are made from this, so it must not change. */
export interface RecordScope {
  name: string;
  module: string;
  platform: string;
  /** Where the job ships to: its device types, server and target. Each destination has a last record of its own. */
  destination: unknown[];
}

/** The records of what jobs with this cache shipped: one for each version, and the last for each destination. */
export class RecordCache {
  readonly #folder: string;
  readonly #scope: RecordScope;
  readonly #isReadable: boolean;
  readonly #log: Logger;

  /** Unless `isReadable`, as with `--no-cache`, records are stored but none is found. */
  constructor({ cacheDir, isReadable }: { cacheDir: string; isReadable: boolean }, scope: RecordScope, log: Logger) {
    this.#folder = cacheParts(cacheDir).records;
    this.#scope = scope;
    this.#isReadable = isReadable;
    this.#log = log;
  }

  /** Reads the record of the last artifact that went to this destination. */
  readLast(): Promise<ReleaseRecord | undefined> {
    return this.#read(this.#path('last', this.#scope.destination));
  }

  /** Reads the records of a version, the likeliest first. */
  async readVersion(version: string): Promise<ReleaseRecord[]> {
    // Another destination may have been given other images under the same version, so this one's last comes first.
    const records = [await this.readLast(), await this.#read(this.#path('version', version))];
    return records.filter((record): record is ReleaseRecord => record?.version === version);
  }

  /** Stores a record as its version's, and as the destination's last. Call this only once the whole job has succeeded. */
  async store(record: ReleaseRecord): Promise<void> {
    for (const path of [this.#path('version', record.version), this.#path('last', this.#scope.destination)]) {
      await writeAtomically(path, (partial) => writeFile(partial, JSON.stringify(record)));
    }
  }

  async #read(path: string): Promise<ReleaseRecord | undefined> {
    try {
      const bytes = this.#isReadable ? await unlessMissing(readFile(path)) : undefined;
      return bytes && parseJson(bytes, recordSchema, (problem) => new Error(problem));
    } catch (error) {
      this.#log.warn(
        `The cached record ${path} is damaged or from a newer deltaship, and is not used: ${errorMessage(error)}.`,
      );
      return undefined;
    }
  }

  #path(kind: 'version' | 'last', key: unknown): string {
    const { name, module, platform } = this.#scope;
    return join(this.#folder, `${kind}-${sha256(JSON.stringify([name, module, platform, key]))}.json`);
  }
}
