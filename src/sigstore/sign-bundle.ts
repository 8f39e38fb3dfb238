// The `sigstore` package only wraps the packages that are used here. It holds a file in memory, reads no signing config
// and cannot write to Rekor v2, so its steps are taken one by one.
import { createHash, createSign, generateKeyPairSync, type KeyPairKeyObjectResult, sign } from 'node:crypto';
import { type Bundle, bundleToJSON, toDSSEBundle, toMessageSignatureBundle } from '@sigstore/bundle';
import { dsse, pem, X509Certificate } from '@sigstore/core';
import { FulcioSigner, RekorWitness, type Signer, TSAWitness } from '@sigstore/sign';
import type { Context } from '../core/context.ts';
import { DeltashipError, errorMessage } from '../core/errors.ts';
import { firstPauseMs, MAX_ATTEMPTS } from '../http/retry.ts';
import { readChunks } from '../io/content.ts';
import { type CertifiedIdentity, readIdentity } from './certificate.ts';
import { getIdentityToken } from './identity-token.ts';
import { STATEMENT_MEDIA_TYPE } from './provenance.ts';
import type { SigningServices } from './signing-config.ts';

const TIMEOUT_MS = 60_000;

/** Signs a file under a short-lived certificate, has that logged and timestamped, and gives the bundle as JSON. */
export async function signFile(path: string, services: SigningServices, context: Context): Promise<object> {
  const hash = createHash('sha256');
  const signing = createSign('sha256');
  // The file comes first, as the token and the certificate last only minutes.
  for await (const chunk of readChunks(path)) {
    context.signal?.throwIfAborted();
    hash.update(chunk);
    signing.update(chunk);
  }
  const session = new SigningSession(path, services, context);
  const certificate = await session.certify();
  const signature = signing.sign(session.keys.privateKey);
  const bundle = toMessageSignatureBundle({ digest: hash.digest(), signature, certificate });
  return session.witness(bundle, bundle, certificate);
}

/** Signs an in-toto statement in a DSSE envelope, as `signFile` signs a file. `create` is told who is certified. */
export async function signStatement(
  create: (identity: CertifiedIdentity) => object,
  services: SigningServices,
  context: Context,
): Promise<object> {
  const session = new SigningSession('the provenance', services, context);
  const certificate = await session.certify();
  const payload = Buffer.from(JSON.stringify(create(readIdentity(X509Certificate.parse(certificate)))));
  const signed = dsse.preAuthEncoding(STATEMENT_MEDIA_TYPE, payload);
  const signature = sign('sha256', signed, session.keys.privateKey);
  const digest = createHash('sha256').update(signed).digest();
  return session.witness(
    toDSSEBundle({ artifact: payload, artifactType: STATEMENT_MEDIA_TYPE, signature, certificate }),
    toMessageSignatureBundle({ digest, signature, certificate }),
    certificate,
  );
}

/** The calls to Sigstore for one signature, whose key is used once. */
class SigningSession {
  readonly keys: KeyPairKeyObjectResult = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  readonly #label: string;
  readonly #services: SigningServices;
  readonly #context: Context;
  readonly #http: { retry: { retries: number; minTimeout: number }; timeout: number };

  constructor(label: string, services: SigningServices, context: Context) {
    this.#label = label;
    this.#services = services;
    this.#context = context;
    this.#http = { retry: { retries: MAX_ATTEMPTS - 1, minTimeout: firstPauseMs(context.env) }, timeout: TIMEOUT_MS };
  }

  /** Gets Fulcio's certificate for the key, in DER. */
  async certify(): Promise<Buffer<ArrayBuffer>> {
    const { token } = await getIdentityToken(this.#context);
    const { fulcioUrl: fulcioBaseURL } = this.#services;
    const publicKey = this.keys.publicKey.export({ type: 'spki', format: 'pem' }).toString();
    const keyHolder: Signer = {
      sign: async (data) => ({
        signature: sign('sha256', data, this.keys.privateKey),
        key: { $case: 'publicKey', publicKey },
      }),
    };
    const identityProvider = { getToken: async () => token };
    const fulcio = new FulcioSigner({ ...this.#http, fulcioBaseURL, identityProvider, keyHolder });
    async function request(): Promise<Buffer<ArrayBuffer>> {
      // Only the certificate is wanted; the signature of nothing is dropped.
      const { key } = await fulcio.sign(Buffer.alloc(0));
      if (key.$case !== 'x509Certificate') throw new Error('it gave no certificate');
      return pem.toDER(key.certificate);
    }
    return this.#ask(`Fulcio (${fulcioBaseURL})`, request, token);
  }

  /**
   * Adds timestamps and log entries to a bundle, and gives it as JSON. Rekor v2 takes no envelope, so it gets `hashed`:
   * the same signature, with the digest of the bytes that were signed.
   */
  async witness(bundle: Bundle, hashed: Bundle, certificate: Buffer): Promise<object> {
    const material = bundle.verificationMaterial;
    // Timestamps come first, as a log entry cannot be taken back.
    for (const tsaBaseURL of this.#services.timestampUrls) {
      const { rfc3161Timestamps = [] } = await this.#ask(`the timestamp authority (${tsaBaseURL})`, () =>
        new TSAWitness({ ...this.#http, tsaBaseURL }).testify(bundle.content),
      );
      material.timestampVerificationData ??= { rfc3161Timestamps: [] };
      material.timestampVerificationData.rfc3161Timestamps.push(...rfc3161Timestamps);
    }
    for (const { url: rekorBaseURL, version } of this.#services.logs) {
      const rekor = new RekorWitness({ ...this.#http, rekorBaseURL, majorApiVersion: version });
      const { tlogEntries = [] } = await this.#ask(`Rekor (${rekorBaseURL})`, () =>
        rekor.testify((version === 2 ? hashed : bundle).content, pem.fromDER(certificate)),
      );
      material.tlogEntries.push(...tlogEntries);
    }
    return bundleToJSON(bundle);
  }

  async #ask<T>(service: string, call: () => Promise<T>, token?: string): Promise<T> {
    this.#context.signal?.throwIfAborted();
    try {
      return await call();
    } catch (error) {
      // The library's errors and a server's replies may quote the token, so the cause is not kept.
      const text = errorMessage((error instanceof Error && error.cause) || error);
      const reason = token ? text.replaceAll(token, '***') : text;
      const hint = "Check the address, any proxy, and that the service accepts this job's identity; then run it again.";
      throw new DeltashipError('SIGNING_FAILED', `Signing ${this.#label} failed at ${service}: ${reason}.`, hint);
    }
  }
}
