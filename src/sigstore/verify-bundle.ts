import { createHash, createVerify, type Verify } from 'node:crypto';
import { type Bundle, bundleFromJSON } from '@sigstore/bundle';
import { HashAlgorithm } from '@sigstore/protobuf-specs';
import { toSignedEntity, Verifier } from '@sigstore/verify';
import type { Context } from '../core/context.ts';
import { DeltashipError, errorMessage, systemCode } from '../core/errors.ts';
import { collect, readChunks } from '../io/content.ts';
import { type CertifiedIdentity, readIdentity } from './certificate.ts';
import { parseSubjects, STATEMENT_MEDIA_TYPE } from './provenance.ts';
import type { Trust } from './trusted-root.ts';

const MAX_BUNDLE = 4 << 20;
const OTHER_HASHES: Partial<Record<HashAlgorithm, string>> = {
  [HashAlgorithm.SHA2_384]: 'sha384',
  [HashAlgorithm.SHA2_512]: 'sha512',
};

/** What a sound bundle holds. */
export interface BundleContents {
  /** Whoever signed, who may be anyone. It is absent if the trusted key signed. */
  identity?: CertifiedIdentity;
  /** The provenance statement, if the bundle signs one that names the file, and not the file itself. */
  statement?: Buffer;
}

/** Checks that a bundle is about this very file, and that its signature, certificate, log entries and times hold. */
export async function verifyBundle(
  path: string,
  bundlePath: string,
  trust: Trust,
  context: Context,
): Promise<BundleContents> {
  const bundle = await readBundle(bundlePath);
  const { content } = bundle;
  const isEnvelope = content.$case === 'dsseEnvelope';
  const algorithm = (!isEnvelope && OTHER_HASHES[content.messageSignature.messageDigest.algorithm]) || 'sha256';
  const hash = createHash(algorithm);
  const verifying = isEnvelope ? undefined : createVerify(algorithm);
  for await (const chunk of readChunks(path)) {
    context.signal?.throwIfAborted();
    hash.update(chunk);
    verifying?.update(chunk);
  }
  const [expected, found] = [listSignedDigests(bundle, bundlePath), hash.digest('hex')];
  if (!expected.includes(found)) {
    const digests = `${algorithm.replace('sha', 'SHA-')} ${expected.join(' or ') || 'none'}`;
    throw verifyError(`${path} is not the file that ${bundlePath} signs: expected ${digests}, found ${found}.`);
  }
  const identity = checkSignature(bundle, bundlePath, trust, verifying);
  return { identity, statement: isEnvelope ? content.dsseEnvelope.payload : undefined };
}

function listSignedDigests({ content }: Bundle, path: string): string[] {
  if (content.$case === 'messageSignature') return [content.messageSignature.messageDigest.digest.toString('hex')];
  const refuse = (problem: string): Error => verifyError(`${path} holds no SLSA v1 provenance: ${problem}.`);
  if (content.dsseEnvelope.payloadType !== STATEMENT_MEDIA_TYPE) throw refuse('it is no in-toto statement');
  return parseSubjects(content.dsseEnvelope.payload, refuse).flatMap(({ digest }) => digest?.sha256 ?? []);
}

/** `file` has been fed the signed file, unless the bundle has an envelope. */
function checkSignature(
  bundle: Bundle,
  path: string,
  { material, source }: Trust,
  file: Verify | undefined,
): CertifiedIdentity | undefined {
  const hasCertificate = bundle.verificationMaterial.content.$case !== 'publicKey';
  if (hasCertificate === (source.bundleKey !== undefined)) {
    const problem = hasCertificate ? `a certificate, not with ${source.bundleKey}` : 'a key, which names no signer';
    throw verifyError(`${path} was signed with ${problem}.`, 'Do not use the file, unless you trust that signer.');
  }
  try {
    const entity = toSignedEntity(bundle);
    // The library's own check needs the whole file in memory.
    if (file) entity.signature.verifySignature = (key) => file.verify(key, entity.signature.signature);
    new Verifier(material).verify(entity);
    return entity.key.$case === 'certificate' ? readIdentity(entity.key.certificate) : undefined;
  } catch (cause) {
    const signature = hasCertificate ? 'certified and logged' : `by ${source.bundleKey}, logged`;
    const root = source.trustedRoot || "Sigstore's public root";
    throw verifyError(
      `${path} does not verify: expected a signature ${signature} under ${root}, found: ${errorMessage(cause)}.`,
      'Do not use the file. If another Sigstore instance signed it, give the trusted root of that one.',
    );
  }
}

async function readBundle(path: string): Promise<Bundle> {
  const refuse = (found: string): Error => verifyError(`Expected a Sigstore bundle at ${path}, found ${found}.`);
  try {
    return bundleFromJSON(JSON.parse((await collect(readChunks(path), MAX_BUNDLE, 'it')).toString()));
  } catch (error) {
    if (systemCode(error) === 'ENOENT') throw refuse('no such file');
    // The parser's own message quotes the file, which may be the wrong one and hold a secret.
    if (error instanceof SyntaxError) throw refuse('a file that is not JSON');
    throw refuse(`a file that cannot be read as one (${errorMessage(error)})`);
  }
}

function verifyError(message: string, hint = 'Do not use the file. Download it and its bundle again.'): DeltashipError {
  return new DeltashipError('VERIFY_FAILED', message, hint);
}
