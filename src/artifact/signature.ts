import { createPrivateKey, createPublicKey, type KeyObject, sign, verify } from 'node:crypto';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { normalizePem } from '../io/pem.ts';
import { readText } from '../io/text.ts';

// The signature that a device checks: over the manifest, with RSA PKCS#1 v1.5, or with ECDSA as 64 bare bytes.

/** The option that names the key with which artifacts are signed for devices. */
export interface KeyOptions {
  /** The file of a private key, RSA or P-256. Default: the PEM text in `MENDER_SIGNING_KEY`. */
  key?: string;
}

/**
 * Reads the private key from its file or from `MENDER_SIGNING_KEY`, and gives `undefined` if there is none. An
 * encrypted key needs `MENDER_SIGNING_KEY_PASSPHRASE`.
 */
export async function readSigningKey({ key: path }: KeyOptions, { env, log }: Context): Promise<KeyObject | undefined> {
  if (path?.includes('-----BEGIN')) {
    for (const line of path.split('\n')) log.secret(line.trim());
    throw new DeltashipError(
      'USAGE',
      '--key takes a file, and was given a key.',
      'Put the text in MENDER_SIGNING_KEY.',
    );
  }
  const text = path ? await readText(path) : env.MENDER_SIGNING_KEY;
  if (!path && !text?.trim()) return undefined;
  const pem = normalizePem(text ?? '');
  const passphrase = env.MENDER_SIGNING_KEY_PASSPHRASE ?? '';
  for (const line of [passphrase, ...pem.split('\n').filter((each) => each.length > 16 && !each.startsWith('-----'))])
    log.secret(line);
  const hint = pem.includes('ENCRYPTED')
    ? 'It is encrypted: check MENDER_SIGNING_KEY_PASSPHRASE.'
    : 'Give the private key in PEM form: PKCS#1, SEC1 or PKCS#8.';
  const label = path ?? 'MENDER_SIGNING_KEY';
  const key = loadKey(() => createPrivateKey({ key: pem, passphrase }), label, hint);
  if (hasMatchingHalves(key)) return key;
  throw new DeltashipError('KEY_INVALID', `${label} is damaged: its signatures do not verify.`, 'Copy it again.');
}

/** Says whether a private key's signatures verify with its own public half. */
function hasMatchingHalves(key: KeyObject): boolean {
  const probe = Buffer.from('probe');
  try {
    return isSignedBy(probe, signManifest(probe, key), createPublicKey(key));
  } catch {
    return false;
  }
}

/** Reads a public key, RSA or P-256, from a PEM file. */
export async function readPublicKey(path: string): Promise<KeyObject> {
  const pem = normalizePem(await readText(path));
  return loadKey(() => createPublicKey(pem), path, 'Give the public key in PEM form.');
}

/** Runs `read`, and refuses a key that it cannot read or that devices cannot check. */
function loadKey(read: () => KeyObject, label: string, hint: string): KeyObject {
  let key: KeyObject;
  try {
    key = read();
  } catch (cause) {
    throw new DeltashipError('KEY_INVALID', `${label} cannot be read as a key.`, hint, { cause });
  }
  const kind = key.asymmetricKeyDetails?.namedCurve ?? key.asymmetricKeyType;
  if (kind === 'rsa' || kind === 'prime256v1') return key;
  throw new DeltashipError(
    'KEY_INVALID',
    `${label} is of the kind ${kind}, which devices cannot check.`,
    'Use RSA or P-256.',
  );
}

/** Signs a manifest, and gives the content of `manifest.sig`. Clients from 4.0 on refuse a newline after it. */
export function signManifest(manifest: Uint8Array, key: KeyObject): string {
  return sign('sha256', manifest, { key, dsaEncoding: 'ieee-p1363' }).toString('base64');
}

/** Says whether the content of a `manifest.sig` is this key's signature of the manifest. */
export function isSignedBy(manifest: Uint8Array, signature: string, key: KeyObject): boolean {
  const bytes = Buffer.from(signature, 'base64');
  // Signatures from a key service are DER, which clients also take.
  return (['ieee-p1363', 'der'] as const).some((dsaEncoding) =>
    verify('sha256', manifest, { key, dsaEncoding }, bytes),
  );
}
