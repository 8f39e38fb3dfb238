import type { KeyObject } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { formatChecksumLine, sidecarPaths } from '../artifact/sidecars.ts';
import type { KeyOptions } from '../artifact/signature.ts';
import { readSigningKey } from '../artifact/signature.ts';
import type { Context } from '../core/context.ts';
import { writeAtomically } from '../io/files.ts';
import type { KeylessSigner, SigstoreOptions } from '../sigstore/signer.ts';
import { prepareKeylessSigning } from '../sigstore/signer.ts';

/** How artifacts are signed: with a key for the devices, with Sigstore, or both. */
export interface SigningOptions extends KeyOptions, SigstoreOptions {
  /** Sign with the job's identity, which makes the repository's name public for good. */
  sigstore?: boolean;
}

/** What a job signs with. Each is absent unless it was asked for. */
export interface Signers {
  key: KeyObject | undefined;
  keyless: KeylessSigner | undefined;
}

/** Reads the key and checks the Sigstore identity, so that signing that cannot work fails before the build. */
export async function prepareSigners(options: SigningOptions, context: Context): Promise<Signers> {
  const key = await readSigningKey(options, context);
  return { key, keyless: options.sigstore ? await prepareKeylessSigning(options, context) : undefined };
}

/** Signs an artifact with Sigstore, and writes its bundle and its checksum file beside it. */
export async function signKeyless(
  { path, sha256 }: { path: string; sha256: string },
  signer: KeylessSigner,
  { log }: Context,
): Promise<void> {
  const { checksum, bundle } = sidecarPaths(path);
  const texts = [
    [bundle, JSON.stringify(await signer.sign(path))],
    [checksum, formatChecksumLine(basename(path), sha256)],
  ] as const;
  for (const [file, text] of texts) await writeAtomically(file, (partial) => writeFile(partial, text));
  log.info(`Signed ${basename(path)} with Sigstore.`);
}
