import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type { ArtifactFile } from '../artifact/header.ts';
import { type KeyOptions, readSigningKey } from '../artifact/signature.ts';
import { writeArtifactFile } from '../artifact/writer.ts';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { publicJob } from '../core/job.ts';
import { memoryContent } from '../io/content.ts';
import { sha256 } from '../io/hash.ts';
import { hashContent } from '../io/scratch.ts';

/** The options of `deviceModule`. */
export interface DeviceModuleOptions extends KeyOptions {
  /** Also write an artifact that installs the script, to this path. */
  artifact?: string;
  deviceTypes?: string[];
}

/** What `module --json` prints. */
export interface DeviceModule {
  script: string;
  artifact?: ArtifactFile;
}

const SOFTWARE = 'rootfs-image.deltaship-module';
const MODULES_FOLDER = '/usr/share/mender/modules/v3';
/** Has the new module add its inventory script at once, and not only at the application's next update. */
const SETUP_SCRIPT = {
  name: 'ArtifactCommit_Leave_50_deltaship-setup',
  content: memoryContent(`#!/bin/sh\n${MODULES_FOLDER}/deltaship setup\nexit 0\n`),
};

/** Gives our update module's script, and can write an artifact that installs it. */
export const deviceModule = publicJob(
  async ({ artifact, deviceTypes = [], ...signing }: DeviceModuleOptions, context: Context): Promise<DeviceModule> => {
    const script = await readFile(createRequire(import.meta.url).resolve('deltaship/device'), 'utf8');
    if (!artifact && deviceTypes.length > 0)
      throw new DeltashipError('USAGE', '--device-type is for an artifact.', 'Add --artifact FILE.');
    if (!artifact) return { script };

    const version = sha256(script).slice(0, 12);
    const header = {
      name: `deltaship-module-${version}`,
      type: 'single-file',
      deviceTypes,
      provides: {
        [`${SOFTWARE}.version`]: version,
        // The stock inventory script reports provides, so these reach the server even where ours cannot be added.
        [`${SOFTWARE}.number`]: readConstant(script, 'MODULE_VERSION'),
        [`${SOFTWARE}.formats`]: readConstant(script, 'PAYLOAD_FORMATS'),
        [`${SOFTWARE}.codecs`]: readConstant(script, 'CODECS'),
      },
      depends: {},
      clears: [`${SOFTWARE}.*`],
    };
    const texts = {
      dest_dir: MODULES_FOLDER,
      filename: 'deltaship',
      permissions: '755',
      deltaship: script,
    };
    const files = await Promise.all(
      Object.entries(texts).map(async ([name, text]) => ({ name, content: await hashContent(memoryContent(text)) })),
    );
    const path = resolve(artifact);
    const { size, sha256: checksum } = await writeArtifactFile(
      path,
      header,
      { files, scripts: [SETUP_SCRIPT], compression: 'gzip', key: await readSigningKey(signing, context) },
      context,
    );
    return { script, artifact: { name: header.name, path, bytes: size, sha256: checksum } };
  },
);

/** Reads a constant of the module's script. The words of a list are joined by commas. */
function readConstant(script: string, name: string): string {
  const [, value = ''] = new RegExp(`^${name}='?([\\w ]+)`, 'm').exec(script) ?? [];
  return value.replaceAll(' ', ',');
}
