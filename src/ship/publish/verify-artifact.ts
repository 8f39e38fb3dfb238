import { stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { ArtifactHead } from '../../artifact/reader.ts';
import { readArtifact } from '../../artifact/reader.ts';
import { sidecarPaths } from '../../artifact/sidecars.ts';
import { isSignedBy, readPublicKey } from '../../artifact/signature.ts';
import { cacheFolder } from '../../cache/folder.ts';
import type { Context } from '../../core/context.ts';
import { DeltashipError } from '../../core/errors.ts';
import { readChunks } from '../../io/content.ts';
import { unlessMissing } from '../../io/files.ts';
import { hashChunks } from '../../io/hash.ts';
import { readText } from '../../io/text.ts';
import { readRecord } from '../../payload/record.ts';
import { verifyBundle } from '../../sigstore/verifier.ts';

/** Who must have signed an artifact. Giving `publicKey` or `workflow` makes that check a must. */
export interface TrustOptions {
  /** The file of the public key that devices have. */
  publicKey?: string;
  /** The workflow that signed: `.github/workflows/ship.yml`, or for a reusable one with `owner/repo/` before it. */
  workflow?: string;
  /** The `owner/repo` that called it. Default: `GITHUB_REPOSITORY`. */
  githubRepository?: string;
  issuer?: string;
  /** A file with Sigstore's trusted root. Default: `DELTASHIP_TRUSTED_ROOT`, or else the public one, by TUF. */
  trustedRoot?: string;
}

/** The checks that one artifact passed. */
export interface Verification {
  path: string;
  name: string;
  /** The version in its record, if deltaship built it. */
  version: string | null;
  /** A check that fails is an error, so each of these either passed or was not made. */
  checks: {
    check: 'format' | 'checksums' | 'sha256 file' | 'device signature' | 'sigstore';
    made: boolean;
    detail: string;
  }[];
}

type Check = Verification['checks'][number];

/** Checks an artifact's format and checksums, and each signature that `trust` asks for. Throws at the first failure. */
export async function verifyArtifact(path: string, trust: TrustOptions, context: Context): Promise<Verification> {
  const file = basename(path);
  const { name, seal, metaData } = await readArtifact(readChunks(path), file);
  const checks: Check[] = [
    { check: 'format', made: true, detail: 'a Mender artifact of format 3' },
    { check: 'checksums', made: true, detail: 'every part matches the manifest' },
    { check: 'sha256 file', ...(await checkChecksumFile(path)) },
    { check: 'device signature', ...(await checkDeviceSignature(path, seal, trust.publicKey)) },
    { check: 'sigstore', ...(await checkBundle(path, trust, context)) },
  ];
  return { path, name, version: readRecord(metaData, file)?.version ?? null, checks };
}

async function checkChecksumFile(path: string): Promise<Omit<Check, 'check'>> {
  const listed = await unlessMissing(readText(sidecarPaths(path).checksum));
  if (listed === undefined) return { made: false, detail: 'there is none' };
  if (listed.slice(0, 64).toLowerCase() !== (await hashChunks(readChunks(path))).sha256) {
    throw verifyFailed(path, 'does not match its .sha256 file', 'Download both again.');
  }
  return { made: true, detail: 'it matches' };
}

async function checkDeviceSignature(
  path: string,
  { manifest, signature }: ArtifactHead['seal'],
  publicKey: string | undefined,
): Promise<Omit<Check, 'check'>> {
  if (!publicKey) return { made: false, detail: signature === undefined ? 'there is none' : 'add --public-key' };
  const key = await readPublicKey(publicKey);
  if (signature === undefined) {
    throw verifyFailed(path, 'has no device signature', 'Do not install it, or sign it with --key.');
  }
  if (!isSignedBy(manifest, signature, key))
    throw verifyFailed(path, `is not signed by ${publicKey}`, 'Do not install it.');
  return { made: true, detail: `by ${publicKey}` };
}

async function checkBundle(path: string, trust: TrustOptions, context: Context): Promise<Omit<Check, 'check'>> {
  const { env } = context;
  const bundlePath = sidecarPaths(path).bundle;
  const hasBundle = (await unlessMissing(stat(bundlePath))) !== undefined;
  if (trust.workflow === undefined) {
    return { made: false, detail: hasBundle ? 'add --workflow and --repository' : 'there is no bundle' };
  }
  if (!hasBundle) {
    const hint = `Get ${basename(bundlePath)} from where the artifact came from.`;
    throw verifyFailed(path, 'has no Sigstore bundle beside it', hint);
  }
  const request = {
    path,
    bundlePath,
    repository: trust.githubRepository ?? env.GITHUB_REPOSITORY ?? '',
    workflow: trust.workflow,
    issuer: trust.issuer,
    serverUrl: env.GITHUB_SERVER_URL,
    trustedRoot: trust.trustedRoot ?? (env.DELTASHIP_TRUSTED_ROOT || undefined),
    tufCache: join(cacheFolder(undefined, env), 'tuf'),
  };
  const { workflow, repository, ref } = await verifyBundle(request, context);
  return { made: true, detail: `by ${workflow}, for ${repository}${ref ? ` at ${ref}` : ''}` };
}

function verifyFailed(path: string, problem: string, hint: string): Error {
  return new DeltashipError('VERIFY_FAILED', `${basename(path)} ${problem}.`, hint);
}
