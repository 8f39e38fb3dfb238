import { readArtifactHead } from '../../artifact/reader.ts';
import { DeltashipError } from '../../core/errors.ts';
import type { Logger } from '../../core/logger.ts';
import { readChunks } from '../../io/content.ts';
import { readRecord } from '../../payload/record.ts';
import type { ShippedArtifact } from '../../payload/unpack.ts';
import { isRecordOf, type Job } from '../job.ts';

/** Opens the artifacts named with `--base`. One from another tool has no record, and gives `undefined`. */
export function openBaseFiles(job: Job, log: Logger): Promise<(ShippedArtifact | undefined)[]> {
  return Promise.all((job.options.bases ?? []).map((path) => openBaseFile(path, job, log)));
}

/** Gives `undefined` for another tool's artifact. */
export async function openShippedFile(path: string): Promise<ShippedArtifact | undefined> {
  const record = readRecord((await readArtifactHead(readChunks(path), path)).metaData, path);
  return record && { label: path, record, open: () => readChunks(path) };
}

async function openBaseFile(path: string, job: Job, log: Logger): Promise<ShippedArtifact | undefined> {
  const artifact = await openShippedFile(path);
  const record = artifact?.record;
  if (!record) {
    log.warn(`${path} was not made by deltaship, so devices that run it need a full artifact.`);
    return undefined;
  }
  if (!isRecordOf(record, job)) {
    const found = `${record.name} for ${record.module} on ${record.platform}`;
    const wanted = `${job.name} for ${job.module.name} on ${job.platformName}`;
    const hint = 'Give an artifact of the same name, module and platform.';
    throw new DeltashipError('USAGE', `--base ${path} is ${found}, but this job builds ${wanted}.`, hint);
  }
  return artifact;
}
