import { isDeepStrictEqual } from 'node:util';
import { DATA_FOLDER } from '../../artifact/header.ts';
import type { ArtifactHead } from '../../artifact/reader.ts';
import { compareSigners } from '../../artifact/signers.ts';
import { CLEANUP_SCRIPT } from '../../payload/modules/docker-compose-cleanup.ts';
import { computeImagesDigest, type ReleaseRecord, withoutOrigins } from '../../payload/record.ts';

/**
 * Says whether two artifacts install the same and have one signer, as far as that can be told. Their bytes may still
 * differ: an ECDSA signature is new each time, and the images may have come from another place.
 */
export function isSameBuild(a: ArtifactHead, b: ArtifactHead): boolean {
  return isDeepStrictEqual(describeBuild(a), describeBuild(b)) && hasSameSigner(a, b);
}

/** Says whether two artifacts are both unsigned or have one signer, as far as that can be told. */
export function hasSameSigner(a: ArtifactHead, b: ArtifactHead): boolean {
  return a.signed === b.signed && (!a.signed || compareSigners(a.seal, b.seal) !== 'other');
}

/** Says whether two artifacts leave a device with the same images and files, be each a delta or a full one. */
export function installsTheSame(a: ReleaseRecord, b: ReleaseRecord): boolean {
  return computeImagesDigest(a) === computeImagesDigest(b) && a.files === b.files;
}

function describeBuild({ seal, metaData, scripts, ...header }: ArtifactHead): object {
  const lines = Buffer.from(seal.manifest).toString().split('\n');
  return {
    ...header,
    // An earlier deltaship built the same release without this script.
    scripts: scripts.filter((name) => name !== CLEANUP_SCRIPT.name),
    metaData: withoutOrigins(metaData ?? {}),
    files: lines.filter((line) => line.includes(DATA_FOLDER)),
  };
}
