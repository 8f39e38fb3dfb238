import * as z from 'zod/mini';
import type { ArtifactFile } from '../artifact/header.ts';
import type { WriteOptions } from '../artifact/write-image.ts';
import { openPayloadFiles, ROOTFS_IMAGE, writeImage } from '../artifact/write-image.ts';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { publicJob } from '../core/job.ts';
import { parseJson } from '../core/validate.ts';
import { readText } from '../io/text.ts';

/** The options of `writeModuleImage`. */
export interface WriteModuleOptions extends WriteOptions {
  /** The update module. */
  type: string;
  /** A file with a JSON object. */
  metaData?: string;
}

/** Writes an artifact for any update module, as `mender-artifact write module-image` does. */
export const writeModuleImage = publicJob(
  async (options: WriteModuleOptions, context: Context): Promise<ArtifactFile> => {
    const { type, softwareFilesystem = ROOTFS_IMAGE, softwareName = type } = options;
    const software = `${softwareFilesystem}.${softwareName}`;
    const refuse = (problem: string): Error =>
      new DeltashipError('USAGE', `${options.metaData} cannot be meta-data: ${problem}.`, 'Give a JSON object.');
    const metaData = options.metaData
      ? parseJson(await readText(options.metaData), z.record(z.string(), z.unknown()), refuse)
      : undefined;
    const files = await openPayloadFiles(options);
    const compressed = files.find(({ name }) => /\.(gz|xz|zst)$/.test(name));
    if (compressed)
      context.log.warn(`Mender clients 4.0.0 to 5.0.3 do not check ${compressed.name}, because of how its name ends.`);
    return writeImage(options, { type, software, metaData, files, provides: {}, clears: [`${software}.*`] }, context);
  },
);
