import { createHash, createVerify } from 'node:crypto';
import { type BundleWithMessageSignature, bundleFromJSON, isBundleWithMessageSignature } from '@sigstore/bundle';
import { type Signer, toSignedEntity, Verifier } from '@sigstore/verify';
import type { Context } from '../core/context.ts';
import { DeltashipError, errorMessage, systemCode } from '../core/errors.ts';
import { collect, readChunks } from '../io/content.ts';
import type { CertifiedIdentity } from './policy.ts';
import { loadTrust, type TrustSource } from './trusted-root.ts';

const MAX_BUNDLE = 1 << 20;
const FULCIO_OIDS = '1.3.6.1.4.1.57264.1';
const CALLER_OIDS = { repository: 12, commit: 13, ref: 14 };

/** Checks the signature, its certificate and its log entry, and gives whoever signed. That may be anyone. */
export async function verifyFile(
  { path, bundlePath, ...source }: { path: string; bundlePath: string } & TrustSource,
  context: Context,
): Promise<CertifiedIdentity> {
  const bundle = await readBundle(bundlePath);
  const trust = await loadTrust(source, context);
  const hash = createHash('sha256');
  const verifying = createVerify('sha256');
  for await (const chunk of readChunks(path)) {
    context.signal?.throwIfAborted();
    hash.update(chunk);
    verifying.update(chunk);
  }
  const { messageDigest, signature } = bundle.content.messageSignature;
  const [expected, found] = [messageDigest.digest.toString('hex'), hash.digest('hex')];
  if (found !== expected) {
    throw verifyError(
      `${path} is not the file that ${bundlePath} signs: expected SHA-256 ${expected}, found ${found}.`,
    );
  }
  try {
    const entity = toSignedEntity(bundle);
    // The library's own check needs the whole file in memory.
    entity.signature.verifySignature = (key) => verifying.verify(key, signature);
    return readIdentity(new Verifier(trust).verify(entity));
  } catch (cause) {
    const root = source.trustedRoot || "Sigstore's public root";
    throw verifyError(
      `${bundlePath} does not verify: expected a signature certified and logged under ${root}, found: ${errorMessage(cause)}.`,
      'Do not use the file. If another Sigstore instance signed it, give the trusted root of that one.',
    );
  }
}

async function readBundle(path: string): Promise<BundleWithMessageSignature> {
  const refuse = (found: string): Error => verifyError(`Expected a Sigstore bundle at ${path}, found ${found}.`);
  try {
    const bundle = bundleFromJSON(JSON.parse((await collect(readChunks(path), MAX_BUNDLE, 'it')).toString()));
    if (isBundleWithMessageSignature(bundle)) return bundle;
  } catch (error) {
    if (systemCode(error) === 'ENOENT') throw refuse('no such file');
    // The parser's own message quotes the file, which may be the wrong one and hold a secret.
    if (error instanceof SyntaxError) throw refuse('a file that is not JSON');
    throw refuse(`a file that cannot be read as one (${errorMessage(error)})`);
  }
  throw refuse('an attestation instead of the signature of a file');
}

function readIdentity({ identity }: Signer): CertifiedIdentity {
  function readExtension(number: number): string | undefined {
    const value = identity?.oids?.find(({ oid }) => oid?.id.join('.') === `${FULCIO_OIDS}.${number}`)?.value;
    return value && decodeDerText(value);
  }
  return {
    issuer: identity?.extensions?.issuer,
    workflow: identity?.subjectAlternativeName,
    repository: readExtension(CALLER_OIDS.repository),
    commit: readExtension(CALLER_OIDS.commit),
    ref: readExtension(CALLER_OIDS.ref),
  };
}

/** Decodes a DER UTF8String, whose length takes more bytes from 128 on. */
function decodeDerText(der: Buffer): string | undefined {
  const [tag, length = 0] = der;
  return tag === 0x0c ? der.toString('utf8', length < 0x80 ? 2 : 2 + (length & 0x7f)) : undefined;
}

function verifyError(message: string, hint = 'Do not use the file. Download it and its bundle again.'): DeltashipError {
  return new DeltashipError('VERIFY_FAILED', message, hint);
}
