import { createPublicKey, type KeyObject } from 'node:crypto';
import { p256 } from '@noble/curves/nist.js';
import { sha256 } from '../io/hash.ts';
import type { ArtifactHead } from './reader.ts';
import { isSignedBy } from './signature.ts';

type Seal = ArtifactHead['seal'];

const BARE_ECDSA_BYTES = 64;
/** The length of a P-256 signature in DER. Every RSA signature is longer. */
const MAX_ECDSA_BYTES = 72;

/** Says whether an artifact was signed with this private key. */
export function isSealedWith({ manifest, signature }: Seal, key: KeyObject): boolean {
  return signature !== undefined && isSignedBy(manifest, signature, createPublicKey(key));
}

/**
 * Says whether two signed artifacts have one signer, when there is no key to ask. An RSA signature gives nothing of its
 * key away, so for two of one length over different manifests the answer is `unknown`.
 */
export function compareSigners(a: Seal, b: Seal): 'same' | 'other' | 'unknown' {
  const [first, second] = [decodeSignature(a), decodeSignature(b)];
  const isSameManifest = Buffer.compare(a.manifest, b.manifest) === 0;
  if (isSameManifest && first.equals(second)) return 'same';
  if (first.length > MAX_ECDSA_BYTES) return isSameManifest || first.length !== second.length ? 'other' : 'unknown';
  const keys = recoverPublicKeys(a);
  return recoverPublicKeys(b).some((key) => keys.includes(key)) ? 'same' : 'other';
}

function decodeSignature({ signature = '' }: Seal): Buffer {
  return Buffer.from(signature, 'base64');
}

/** Lists, in hex, the two public keys for which a P-256 signature is valid. Anything else has none. */
function recoverPublicKeys(seal: Seal): string[] {
  const bytes = decodeSignature(seal);
  const hash = Buffer.from(sha256(seal.manifest), 'hex');
  try {
    const signature = p256.Signature.fromBytes(bytes, bytes.length === BARE_ECDSA_BYTES ? 'compact' : 'der');
    return [0, 1].map((bit) => signature.addRecoveryBit(bit).recoverPublicKey(hash).toHex());
  } catch {
    return [];
  }
}
