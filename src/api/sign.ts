import type { KeyObject } from 'node:crypto';
import { rm, writeFile } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { listArtifactFiles } from '../artifact/files.ts';
import type { ArtifactFile } from '../artifact/header.ts';
import { readArtifact } from '../artifact/reader.ts';
import { type KeyOptions, readSigningKey, signManifest } from '../artifact/signature.ts';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { fileContent, memoryContent, readChunks } from '../io/content.ts';
import { writeAtomically, writeChunks } from '../io/files.ts';
import { hashChunks } from '../io/hash.ts';
import { indexTar } from '../io/tar-index.ts';
import { createTar } from '../io/tar-writer.ts';
import { type KeylessSigner, prepareKeylessSigning, type SigstoreOptions } from '../sigstore/signer.ts';

export interface SigningOptions extends KeyOptions, SigstoreOptions {
  /** Sign with the job's identity, which makes the repository's name public for good. */
  sigstore?: boolean;
}

export interface SignOptions extends SigningOptions {
  files: string[];
  /** Replace a device signature that is there. */
  force?: boolean;
}

export interface Signers {
  key: KeyObject | undefined;
  keyless: KeylessSigner | undefined;
}

/** Fails now, rather than after the build, if signing was asked for and cannot work. */
export async function prepareSigners(options: SigningOptions, context: Context): Promise<Signers> {
  const key = await readSigningKey(options, context);
  return { key, keyless: options.sigstore ? await prepareKeylessSigning(options, context) : undefined };
}

/** The files that may lie beside an artifact and vouch for it. */
export function sidecarsOf(path: string): { checksum: string; bundle: string } {
  return { checksum: `${path}.sha256`, bundle: `${path}.bundle` };
}

export function checksumLine(name: string, sha256: string): string {
  return `${sha256}  ${name}\n`;
}

/** For a file that was just written: what vouched for the one before it would now be wrong. */
export async function removeSidecars(path: string): Promise<void> {
  for (const sidecar of Object.values(sidecarsOf(path))) await rm(sidecar, { force: true });
}

export async function signKeyless(
  { path, sha256 }: { path: string; sha256: string },
  signer: KeylessSigner,
  { log }: Context,
): Promise<void> {
  const { checksum, bundle } = sidecarsOf(path);
  const texts = [
    [bundle, JSON.stringify(await signer.sign(path))],
    [checksum, checksumLine(basename(path), sha256)],
  ] as const;
  for (const [file, text] of texts) await writeAtomically(file, (partial) => writeFile(partial, text));
  log.info(`Signed ${basename(path)} with Sigstore.`);
}

/** Signs artifacts from any tool, in place. None is changed unless all are sound. */
export async function sign(options: SignOptions, context: Context): Promise<{ artifacts: ArtifactFile[] }> {
  const { key, keyless } = await prepareSigners(options, context);
  if (!key && !keyless)
    throw new DeltashipError(
      'USAGE',
      'There is nothing to sign with.',
      'Add --key or --sigstore, or set MENDER_SIGNING_KEY.',
    );
  const checked = [];
  for (const file of await listArtifactFiles(options.files)) {
    const { name, signed, seal } = await readArtifact(readChunks(file), file);
    if (key && signed && !options.force)
      throw new DeltashipError('USAGE', `${file} is signed already.`, 'Add --force to replace the signature.');
    checked.push({ name, path: resolve(file), manifest: seal.manifest });
  }
  const artifacts: ArtifactFile[] = [];
  for (const { name, path, manifest } of checked) {
    if (key) await insertSignature(path, signManifest(manifest, key), context);
    const { size, sha256 } = await hashChunks(readChunks(path));
    if (keyless) await signKeyless({ path, sha256 }, keyless, context);
    artifacts.push({ name, path, bytes: size, sha256 });
  }
  return { artifacts };
}

async function insertSignature(path: string, signature: string, { signal }: Context): Promise<void> {
  const kept = indexTar(path).entries.filter(({ name }) => name !== 'manifest.sig');
  const entries = kept.map(({ name, size, offset }) => ({ name, content: fileContent(path, size, offset) }));
  entries.splice(2, 0, { name: 'manifest.sig', content: memoryContent(signature) });
  await writeAtomically(path, (partial) => writeChunks(partial, createTar(entries).read(), signal));
  await removeSidecars(path);
}
