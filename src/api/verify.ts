import { stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { listArtifactFiles } from '../artifact/files.ts';
import { readArtifact } from '../artifact/reader.ts';
import { isSignedBy, readPublicKey } from '../artifact/signature.ts';
import { cacheFolder } from '../cache/folder.ts';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { readChunks } from '../io/content.ts';
import { unlessMissing } from '../io/files.ts';
import { hashChunks } from '../io/hash.ts';
import { readText } from '../io/text.ts';
import { readRecord } from '../payload/record.ts';
import { verifyBundle } from '../sigstore/verifier.ts';
import { sidecarsOf } from './sign.ts';

/** What an artifact must be signed by. Each that is given makes its check a must. */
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

export interface VerifyOptions extends TrustOptions {
  files: string[];
}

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

export async function verify(options: VerifyOptions, context: Context): Promise<{ artifacts: Verification[] }> {
  if (options.githubRepository && !options.workflow) {
    throw new DeltashipError('USAGE', 'A repository alone does not say who may sign.', 'Add --workflow.');
  }
  const artifacts: Verification[] = [];
  for (const path of await listArtifactFiles(options.files)) artifacts.push(await verifyFile(path, options, context));
  return { artifacts };
}

export async function verifyFile(path: string, trust: TrustOptions, context: Context): Promise<Verification> {
  const file = basename(path);
  const refuse = (problem: string, hint: string): Error =>
    new DeltashipError('VERIFY_FAILED', `${file} ${problem}.`, hint);
  const { name, seal, metaData } = await readArtifact(readChunks(path), file);
  const sidecars = sidecarsOf(path);
  const checks: Verification['checks'] = [
    { check: 'format', made: true, detail: 'a Mender artifact of format 3' },
    { check: 'checksums', made: true, detail: 'every part matches the manifest' },
  ];

  const listed = await unlessMissing(readText(sidecars.checksum));
  if (listed !== undefined && listed.slice(0, 64).toLowerCase() !== (await hashChunks(readChunks(path))).sha256) {
    throw refuse('does not match its .sha256 file', 'Download both again.');
  }
  checks.push({
    check: 'sha256 file',
    made: listed !== undefined,
    detail: listed === undefined ? 'there is none' : 'it matches',
  });

  if (trust.publicKey) {
    const key = await readPublicKey(trust.publicKey);
    if (seal.signature === undefined)
      throw refuse('has no device signature', 'Do not install it, or sign it with --key.');
    if (!isSignedBy(seal.manifest, seal.signature, key))
      throw refuse(`is not signed by ${trust.publicKey}`, 'Do not install it.');
    checks.push({ check: 'device signature', made: true, detail: `by ${trust.publicKey}` });
  } else {
    checks.push({
      check: 'device signature',
      made: false,
      detail: seal.signature === undefined ? 'there is none' : 'add --public-key',
    });
  }

  const hasBundle = (await unlessMissing(stat(sidecars.bundle))) !== undefined;
  if (trust.workflow !== undefined) {
    if (!hasBundle)
      throw refuse(
        'has no Sigstore bundle beside it',
        `Get ${basename(sidecars.bundle)} from where the artifact came from.`,
      );
    const { env } = context;
    const signer = await verifyBundle(
      {
        path,
        bundlePath: sidecars.bundle,
        repository: trust.githubRepository ?? env.GITHUB_REPOSITORY ?? '',
        workflow: trust.workflow,
        issuer: trust.issuer,
        serverUrl: env.GITHUB_SERVER_URL,
        trustedRoot: trust.trustedRoot ?? (env.DELTASHIP_TRUSTED_ROOT || undefined),
        tufCache: join(cacheFolder(undefined, env), 'tuf'),
      },
      context,
    );
    checks.push({
      check: 'sigstore',
      made: true,
      detail: `by ${signer.workflow}, for ${signer.repository}${signer.ref ? ` at ${signer.ref}` : ''}`,
    });
  } else {
    checks.push({
      check: 'sigstore',
      made: false,
      detail: hasBundle ? 'add --workflow and --repository' : 'there is no bundle',
    });
  }
  return { path, name, version: readRecord(metaData, file)?.version ?? null, checks };
}
