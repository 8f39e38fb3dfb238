import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import type { ArtifactHead } from '../../artifact/reader.ts';
import { readArtifact } from '../../artifact/reader.ts';
import { sidecarPaths } from '../../artifact/sidecars.ts';
import { isSignedBy, readPublicKey } from '../../artifact/signature.ts';
import { DeltashipError } from '../../core/errors.ts';
import { readChunks } from '../../io/content.ts';
import { unlessMissing } from '../../io/files.ts';
import { hashChunks } from '../../io/hash.ts';
import { readText } from '../../io/text.ts';
import { type ReleaseRecord, readRecord } from '../../payload/record.ts';
import { findBuiltCommit, findUnnamedDependency } from '../provenance.ts';
import type { TrustRequirements } from './trust.ts';

const ADD_SIGNER = 'add --workflow and --repository, or --identity';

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
  /** The check of its SLSA provenance, with the commit that it was built from. */
  provenance: { made: boolean; detail: string; commit: string | null };
}

type Check = Verification['checks'][number];

/**
 * Checks an artifact's format and checksums, and the signatures and provenance that `trust` asks for. It throws at the
 * first failure, and otherwise gives the checks and the artifact's record.
 */
export async function verifyArtifact(
  path: string,
  trust: TrustRequirements,
): Promise<{ verification: Verification; record: ReleaseRecord | undefined }> {
  const file = basename(path);
  const { name, seal, metaData } = await readArtifact(readChunks(path), file);
  const checks: Check[] = [
    { check: 'format', made: true, detail: 'a Mender artifact of format 3' },
    { check: 'checksums', made: true, detail: 'every part matches the manifest' },
    { check: 'sha256 file', ...(await checkChecksumFile(path)) },
    { check: 'device signature', ...(await checkDeviceSignature(path, seal, trust.publicKey)) },
    { check: 'sigstore', ...(await checkBundle(path, trust)) },
  ];
  const record = readRecord(metaData, file);
  const provenance = await checkProvenance(path, record, trust);
  return { verification: { path, name, version: record?.version ?? null, checks, provenance }, record };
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

async function checkBundle(path: string, { verifier, bundleKey }: TrustRequirements): Promise<Omit<Check, 'check'>> {
  const bundlePath = sidecarPaths(path).bundle;
  const hasBundle = (await unlessMissing(stat(bundlePath))) !== undefined;
  if (!verifier) return { made: false, detail: hasBundle ? ADD_SIGNER : 'there is no bundle' };
  if (!hasBundle) throw missingSidecarError(path, 'Sigstore bundle', bundlePath);
  const { workflow = bundleKey, repository, ref } = (await verifier.verifySignature(path, bundlePath)) ?? {};
  return { made: true, detail: `by ${workflow}${repository ? `, for ${repository}` : ''}${ref ? ` at ${ref}` : ''}` };
}

async function checkProvenance(
  path: string,
  record: ReleaseRecord | undefined,
  { verifier, requireProvenance }: TrustRequirements,
): Promise<Verification['provenance']> {
  const bundlePath = sidecarPaths(path).provenance;
  if (!(await unlessMissing(stat(bundlePath)))) {
    if (requireProvenance) throw missingSidecarError(path, 'provenance', bundlePath);
    return { made: false, detail: 'there is none', commit: null };
  }
  if (!verifier) return { made: false, detail: ADD_SIGNER, commit: null };
  const provenance = await verifier.verifyProvenance(path, bundlePath);
  const unnamed = findUnnamedDependency({ path, record }, provenance);
  if (unnamed) throw verifyFailed(path, `was built from ${unnamed}, which its provenance lacks`, 'Do not install it.');
  const commit = findBuiltCommit(provenance) ?? null;
  return { made: true, detail: `built by ${provenance.builder}${commit ? ` from ${commit}` : ''}`, commit };
}

function missingSidecarError(path: string, label: string, sidecar: string): Error {
  return verifyFailed(path, `has no ${label} beside it`, `Get ${basename(sidecar)} from where the artifact came from.`);
}

function verifyFailed(path: string, problem: string, hint: string): Error {
  return new DeltashipError('VERIFY_FAILED', `${basename(path)} ${problem}.`, hint);
}
