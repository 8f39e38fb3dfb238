import { resolve } from 'node:path';
import { listArtifactFiles } from '../artifact/files.ts';
import type { ArtifactFile } from '../artifact/header.ts';
import { insertSignature } from '../artifact/insert-signature.ts';
import { readArtifact } from '../artifact/reader.ts';
import { signManifest } from '../artifact/signature.ts';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { publicJob } from '../core/job.ts';
import { readChunks } from '../io/content.ts';
import { hashChunks } from '../io/hash.ts';
import { findRecordInMetaData } from '../payload/record.ts';
import type { RecordedFile } from '../ship/provenance.ts';
import type { SigningOptions } from '../ship/sign.ts';
import { prepareSigners, signKeyless } from '../ship/sign.ts';

/** The options of `sign`. */
export interface SignOptions extends SigningOptions {
  files: string[];
  /** Replace a device signature that is there. */
  force?: boolean;
}

/** Signs artifacts from any tool, in place. None is changed unless all are sound. */
export const sign = publicJob(
  async (options: SignOptions, context: Context): Promise<{ artifacts: ArtifactFile[] }> => {
    const { key, keyless } = await prepareSigners(options, context);
    if (!key && !keyless)
      throw new DeltashipError(
        'USAGE',
        'There is nothing to sign with.',
        'Add --key or --sigstore, or set MENDER_SIGNING_KEY.',
      );
    const checked = [];
    for (const file of await listArtifactFiles(options.files)) {
      const { name, signed, seal, metaData } = await readArtifact(readChunks(file), file);
      if (key && signed && !options.force)
        throw new DeltashipError('USAGE', `${file} is signed already.`, 'Add --force to replace the signature.');
      checked.push({ name, path: resolve(file), manifest: seal.manifest, record: findRecordInMetaData(metaData) });
    }
    const files: (ArtifactFile & RecordedFile)[] = [];
    for (const { name, path, manifest, record } of checked) {
      if (key) await insertSignature(path, signManifest(manifest, key), context);
      const { size, sha256 } = await hashChunks(readChunks(path));
      files.push({ name, path, bytes: size, sha256, record });
    }
    if (keyless) await signKeyless(files, keyless, context);
    return { artifacts: files.map(({ record: _, ...file }) => file) };
  },
);
