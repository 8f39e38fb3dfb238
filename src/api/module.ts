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
      provides: { [`${SOFTWARE}.version`]: version },
      depends: {},
      clears: [`${SOFTWARE}.*`],
    };
    const texts = {
      dest_dir: '/usr/share/mender/modules/v3',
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
      { files, compression: 'gzip', key: await readSigningKey(signing, context) },
      context,
    );
    return { script, artifact: { name: header.name, path, bytes: size, sha256: checksum } };
  },
);
