import { readArtifactHead } from '../../artifact/reader.ts';
import { DeltashipError } from '../../core/errors.ts';
import type { Logger } from '../../core/logger.ts';
import { readChunks } from '../../io/content.ts';
import { readRecord } from '../../payload/record.ts';
import type { ShippedArtifact } from '../../payload/unpack.ts';
import type { Application } from '../application.ts';
import { isRecordOf } from '../application.ts';
import type { BaseSource } from './source.ts';

/** Makes the base source of artifact files on this machine. Another tool's artifact, `undefined`, is left out. */
export function fileSource(label: string, files: (ShippedArtifact | undefined)[]): BaseSource {
  const list = async (version: string): Promise<ShippedArtifact[]> =>
    files.filter((file): file is ShippedArtifact => file?.record.version === version);
  return { label, isRemote: false, list };
}

/** Opens the artifacts named with `--base`. One from another tool has no record, and gives `undefined`. */
export function openBaseFiles(
  paths: string[],
  application: Application,
  log: Logger,
): Promise<(ShippedArtifact | undefined)[]> {
  return Promise.all(paths.map((path) => openBaseFile(path, application, log)));
}

/** Reads the record at the start of an artifact's file. Gives `undefined` for another tool's artifact. */
export async function openShippedFile(path: string): Promise<ShippedArtifact | undefined> {
  const record = readRecord((await readArtifactHead(readChunks(path), path)).metaData, path);
  return record && { label: path, record, open: () => readChunks(path) };
}

async function openBaseFile(path: string, application: Application, log: Logger): Promise<ShippedArtifact | undefined> {
  const artifact = await openShippedFile(path);
  const record = artifact?.record;
  if (!record) {
    log.warn(`${path} was not made by deltaship, so devices that run it need a full artifact.`);
    return undefined;
  }
  if (!isRecordOf(record, application)) {
    const found = `${record.name} for ${record.module} on ${record.platform}`;
    const wanted = `${application.name} for ${application.module.name} on ${application.platformName}`;
    const hint = 'Give an artifact of the same name, module and platform.';
    throw new DeltashipError('USAGE', `--base ${path} is ${found}, but this job builds ${wanted}.`, hint);
  }
  return artifact;
}
