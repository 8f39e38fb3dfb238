import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Context } from '../core/context.ts';
import { errorMessage } from '../core/errors.ts';
import { parseJson } from '../core/validate.ts';
import { unlessMissing, writeAtomically } from '../io/files.ts';
import { sha256 } from '../io/hash.ts';
import { type ReleaseRecord, recordSchema } from '../payload/record.ts';
import type { BaseSource } from '../ship/base/history.ts';
import type { Job } from '../ship/job.ts';
import { cacheParts } from './folder.ts';

/** The records of what this cache's jobs shipped: one for each version, and the last for each destination. */
export class RecordCache implements BaseSource {
  readonly place = 'the cache';
  readonly #job: Job;
  readonly #context: Context;

  constructor(job: Job, context: Context) {
    this.#job = job;
    this.#context = context;
  }

  last(): Promise<ReleaseRecord | undefined> {
    return this.#read(this.#lastPath());
  }

  readonly entriesOf = async (version: string): Promise<{ record: ReleaseRecord }[]> => {
    // Another destination may have been given other images under the same version, so this one's last comes first.
    const records = [await this.last(), await this.#read(this.#path('version', version))];
    return records.flatMap((record) => (record?.version === version ? [{ record }] : []));
  };

  /** Call this only once the whole job has succeeded. */
  async remember(record: ReleaseRecord): Promise<void> {
    for (const path of [this.#path('version', record.version), this.#lastPath()]) {
      await writeAtomically(path, (partial) => writeFile(partial, JSON.stringify(record)));
    }
  }

  async #read(path: string): Promise<ReleaseRecord | undefined> {
    const bytes = this.#job.options.cache === false ? undefined : await unlessMissing(readFile(path));
    try {
      return bytes && parseJson(bytes, recordSchema, (problem) => new Error(problem));
    } catch (error) {
      this.#context.log.warn(`The cached record ${path} is damaged, and is not used: ${errorMessage(error)}.`);
      return undefined;
    }
  }

  #lastPath(): string {
    const { deviceTypes, client, target } = this.#job;
    return this.#path('last', [deviceTypes, client?.url ?? null, target ?? null]);
  }

  #path(kind: 'version' | 'last', key: unknown): string {
    const { cacheDir, name, module, platformName } = this.#job;
    const id = sha256(JSON.stringify([name, module.name, platformName, key]));
    return join(cacheParts(cacheDir).records, `${kind}-${id}.json`);
  }
}
