import type { ArtifactFile } from '../artifact/header.ts';
import type { WriteOptions } from '../artifact/write-image.ts';
import { openPayloadFiles, ROOTFS_IMAGE, writeImage } from '../artifact/write-image.ts';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { publicJob } from '../core/job.ts';

/** The options of `writeRootfsImage`. */
export interface WriteRootfsOptions extends WriteOptions {
  /** Default: true. */
  checksumProvide?: boolean;
}

/** Writes an artifact of a root file system, as `mender-artifact write rootfs-image` does. */
export const writeRootfsImage = publicJob(
  async (options: WriteRootfsOptions, context: Context): Promise<ArtifactFile> => {
    const { softwareFilesystem = ROOTFS_IMAGE, softwareName } = options;
    const files = await openPayloadFiles(options);
    if (files.length !== 1)
      throw new DeltashipError('USAGE', `A root file system is one file, not ${files.length}.`, 'Give it with --file.');
    const software = softwareName ? `${softwareFilesystem}.${softwareName}` : softwareFilesystem;
    const provides =
      options.checksumProvide === false
        ? undefined
        : { [`${ROOTFS_IMAGE}.checksum`]: files[0]?.content.sha256 as string };
    const clears = [
      ...(softwareName || softwareFilesystem !== ROOTFS_IMAGE ? [] : ['artifact_group', 'rootfs_image_checksum']),
      `${software}.*`,
    ];
    return writeImage(options, { type: ROOTFS_IMAGE, software, files, provides: provides ?? {}, clears }, context);
  },
);
