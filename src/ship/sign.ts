import type { KeyObject } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { formatChecksumLine, sidecarPaths } from '../artifact/sidecars.ts';
import type { KeyOptions } from '../artifact/signature.ts';
import { readSigningKey } from '../artifact/signature.ts';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { checkCanAttest, storeAttestation } from '../github/attestations.ts';
import { connectGitHub, type GitHubClient, type GitHubOptions } from '../github/client.ts';
import { writeAtomically } from '../io/files.ts';
import type { SigstoreOptions } from '../sigstore/services.ts';
import { type KeylessSigner, prepareKeylessSigning } from '../sigstore/signer.ts';
import { describeBuild, type RecordedFile } from './provenance.ts';

/** How artifacts are signed: with a key for the devices, with Sigstore, or both. */
export interface SigningOptions extends KeyOptions, SigstoreOptions {
  /** Sign with the job's identity, and write provenance. That makes the repository's name public for good. */
  sigstore?: boolean;
  /** Also store the provenance as a GitHub attestation. It needs `sigstore`. */
  attest?: boolean;
}

/** What a job needs to sign with Sigstore. */
export interface KeylessSigning {
  signer: KeylessSigner;
  /** The commit that is checked out, if the job builds from one. */
  commit: string | undefined;
  /** The repository that stores the provenance as an attestation, if that was asked for. */
  attestations: GitHubClient | undefined;
}

/** What a job signs with. Each is absent unless it was asked for. */
export interface Signers {
  key: KeyObject | undefined;
  keyless: KeylessSigning | undefined;
}

/** Reads the key and checks the Sigstore identity, so that signing that cannot work fails before the build. */
export async function prepareSigners(
  options: SigningOptions & GitHubOptions,
  context: Context,
  { commit, ca }: { commit?: string; ca?: string } = {},
): Promise<Signers> {
  const key = await readSigningKey(options, context);
  if (options.attest && !options.sigstore) {
    const hint = 'Add --sigstore, which makes the name of the repository public, or leave out --attest.';
    throw new DeltashipError('USAGE', '--attest stores provenance, which only signing with Sigstore makes.', hint);
  }
  if (!options.sigstore) return { key, keyless: undefined };
  const signer = await prepareKeylessSigning(options, context);
  const attestations = options.attest ? connectForAttestations(options, signer, context, ca) : undefined;
  return { key, keyless: { signer, commit, attestations } };
}

/**
 * Signs artifacts with Sigstore, and writes a bundle, a checksum file and the provenance beside each. One statement names
 * them all. Each has a copy, so that it can be moved, merged with other platforms' files or downloaded alone.
 */
export async function signKeyless(
  files: RecordedFile[],
  { signer, commit, attestations }: KeylessSigning,
  { log }: Context,
): Promise<void> {
  if (files.length === 0) return;
  const provenance = await signer.signProvenance(describeBuild(files, commit));
  for (const { path, sha256 } of files) {
    const sidecars = sidecarPaths(path);
    const texts = [
      [sidecars.bundle, JSON.stringify(await signer.sign(path))],
      [sidecars.provenance, `${JSON.stringify(provenance)}\n`],
      [sidecars.checksum, formatChecksumLine(basename(path), sha256)],
    ] as const;
    for (const [file, text] of texts) await writeAtomically(file, (partial) => writeFile(partial, text));
    log.info(`Signed ${basename(path)} with Sigstore, and wrote its provenance.`);
  }
  if (attestations) log.info(`Stored the provenance on GitHub: ${await storeAttestation(attestations, provenance)}`);
}

/** Connects to the repository that the job runs for. GitHub takes its attestations in no other. */
function connectForAttestations(
  options: GitHubOptions,
  { githubRepository }: KeylessSigner,
  context: Context,
  ca: string | undefined,
): GitHubClient {
  if (!githubRepository) {
    const message = 'GitHub stores only attestations that were signed in GitHub Actions.';
    throw new DeltashipError('USAGE', message, 'Leave out --attest.');
  }
  const client = connectGitHub({ ...options, githubRepository }, context, { ca });
  checkCanAttest(client);
  return client;
}
