import type { KeyObject } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { writeArtifactFile } from '../artifact/writer.ts';
import type { Context } from '../core/context.ts';
import { memoryContent } from '../io/content.ts';
import { sha256 } from '../io/hash.ts';
import { hashContent } from '../io/scratch.ts';
import { MODULE_ARTIFACT_PREFIX } from '../payload/update-module.ts';
import type { OutgoingArtifact } from '../ship/publish/checked-upload.ts';

/** Our update module, as this release of deltaship has it. */
export interface OwnModule {
  script: string;
  /** Its version, which rises by one with each release that changes it. */
  number: number;
  /** The start of its digest. */
  build: string;
  /** The name of the artifact that installs it. */
  artifactName: string;
}

/** What the keys start with that the module's artifact provides. */
export const MODULE_SOFTWARE = 'rootfs-image.deltaship-module';
/** The stock update module that installs ours. */
export const INSTALLING_MODULE = 'single-file';

const MODULES_FOLDER = '/usr/share/mender/modules/v3';
/** Has the new module add its inventory script at once, and not only at the application's next update. */
const SETUP_SCRIPT = {
  name: 'ArtifactCommit_Leave_50_deltaship-setup',
  content: memoryContent(`#!/bin/sh\n${MODULES_FOLDER}/deltaship setup\nexit 0\n`),
};

/** Reads the module from the package. */
export async function readOwnModule(): Promise<OwnModule> {
  const script = await readFile(createRequire(import.meta.url).resolve('deltaship/device'), 'utf8');
  const build = sha256(script).slice(0, 12);
  return {
    script,
    number: Number(readConstant(script, 'MODULE_VERSION')),
    build,
    artifactName: MODULE_ARTIFACT_PREFIX + build,
  };
}

/** Writes an artifact that installs the module, and describes it for an upload. */
export async function writeModuleArtifact(
  { script, number, build, artifactName }: OwnModule,
  { path, deviceTypes, key }: { path: string; deviceTypes: string[]; key: KeyObject | undefined },
  context: Context,
): Promise<OutgoingArtifact & { sha256: string }> {
  const header = {
    name: artifactName,
    type: INSTALLING_MODULE,
    deviceTypes,
    provides: {
      [`${MODULE_SOFTWARE}.version`]: build,
      // The stock inventory script reports provides, so these reach the server even where ours cannot be added.
      [`${MODULE_SOFTWARE}.number`]: String(number),
      [`${MODULE_SOFTWARE}.formats`]: readConstant(script, 'PAYLOAD_FORMATS'),
      [`${MODULE_SOFTWARE}.codecs`]: readConstant(script, 'CODECS'),
    },
    depends: {},
    clears: [`${MODULE_SOFTWARE}.*`],
  };
  const texts = { dest_dir: MODULES_FOLDER, filename: 'deltaship', permissions: '755', deltaship: script };
  const files = await Promise.all(
    Object.entries(texts).map(async ([name, text]) => ({ name, content: await hashContent(memoryContent(text)) })),
  );
  const written = await writeArtifactFile(
    path,
    header,
    { files, scripts: [SETUP_SCRIPT], compression: 'gzip', key },
    context,
  );
  return {
    ...{ ...header, path, bytes: written.size, sha256: written.sha256, signed: key !== undefined, key },
    files: files.map(({ name, content }) => ({ name, sha256: content.sha256 })),
    description: `Version ${number} of the deltaship update module`,
  };
}

/** Reads a constant of the module's script. The words of a list are joined by commas. */
function readConstant(script: string, name: string): string {
  const [, value = ''] = new RegExp(`^${name}='?([\\w ]+)`, 'm').exec(script) ?? [];
  return value.replaceAll(' ', ',');
}
