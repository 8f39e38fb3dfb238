import { resolve } from 'node:path';
import type { ArtifactFile } from '../artifact/header.ts';
import { type KeyOptions, readSigningKey } from '../artifact/signature.ts';
import { writeArtifactFile } from '../artifact/writer.ts';
import { toProjectName } from '../compose/project-name.ts';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { publicJob } from '../core/job.ts';
import { deltashipModule, describeRemoval } from '../payload/modules/deltaship.ts';
import { softwareName } from '../ship/names.ts';

/** The options of `writeRemoval`. */
export interface WriteRemovalOptions extends KeyOptions {
  /** The application's name. */
  manifestName: string;
  deviceTypes: string[];
  /** Also remove its volumes, the files that it wrote and the device's settings for it. */
  volumes?: boolean;
  /** Default: `rootfs-image`. */
  softwareFilesystem?: string;
  /** Default: the artifact's name, with `.mender`. */
  outputPath?: string;
}

/** Writes an artifact that takes an application off the devices that have our module, and clears its provides. */
export const writeRemoval = publicJob(async (options: WriteRemovalOptions, context: Context): Promise<ArtifactFile> => {
  const { deviceTypes, volumes = false } = options;
  const application = options.manifestName.trim().normalize();
  if (!application) throw new DeltashipError('USAGE', 'The application has no name.', 'Give it with --manifest-name.');
  const header = {
    name: `remove-${application}${volumes ? '-with-volumes' : ''}`,
    type: deltashipModule.name,
    deviceTypes,
    provides: {},
    depends: {},
    clears: [`${softwareName(options.softwareFilesystem, application)}.*`],
    metaData: describeRemoval(toProjectName(application), volumes),
  };
  const path = resolve(options.outputPath ?? `${header.name}.mender`);
  const key = await readSigningKey(options, context);
  const { size, sha256 } = await writeArtifactFile(path, header, { files: [], compression: 'gzip', key }, context);
  return { name: header.name, path, bytes: size, sha256 };
});
