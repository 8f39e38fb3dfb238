import {
  createHash,
  createSign,
  generateKeyPairSync,
  type KeyPairKeyObjectResult,
  sign,
  X509Certificate,
} from 'node:crypto';
import { bundleToJSON, toMessageSignatureBundle } from '@sigstore/bundle';
import { FulcioSigner, type FulcioSignerOptions, RekorWitness, type Signer } from '@sigstore/sign';
import type { Context } from '../core/context.ts';
import { DeltashipError, errorMessage } from '../core/errors.ts';
import { firstPauseMs, MAX_ATTEMPTS } from '../http/retry.ts';
import { readChunks } from '../io/content.ts';
import { getIdentityToken } from './identity-token.ts';

const TIMEOUT_MS = 60_000;

/**
 * Signs a file with a short-lived Fulcio certificate, logs that in Rekor, and gives the bundle as a JSON value. The
 * library's own bundle builders need the whole file in memory, so their steps are taken here one by one.
 */
export async function signFile(
  path: string,
  { fulcioUrl, rekorUrl }: { fulcioUrl: string; rekorUrl: string },
  context: Context,
): Promise<object> {
  const keys = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const hash = createHash('sha256');
  const signing = createSign('sha256');
  // The file comes first, as the token and the certificate last only minutes.
  for await (const chunk of readChunks(path)) {
    context.signal?.throwIfAborted();
    hash.update(chunk);
    signing.update(chunk);
  }
  const token = await getIdentityToken(context);
  const retry = { retries: MAX_ATTEMPTS - 1, minTimeout: firstPauseMs(context.env) };
  const http = { retry, timeout: TIMEOUT_MS };

  async function ask<T>(service: string, call: () => Promise<T>): Promise<T> {
    context.signal?.throwIfAborted();
    try {
      return await call();
    } catch (error) {
      // The library's errors and a server's replies may quote the token, so the cause is not kept.
      const reason = errorMessage((error instanceof Error && error.cause) || error).replaceAll(token, '***');
      const hint = "Check the address, any proxy, and that the service accepts this job's identity; then run it again.";
      throw new DeltashipError('SIGNING_FAILED', `Signing ${path} failed at ${service}: ${reason}.`, hint);
    }
  }

  const certificate = await ask(`Fulcio (${fulcioUrl})`, () =>
    certify(keys, { ...http, fulcioBaseURL: fulcioUrl, identityProvider: { getToken: async () => token } }),
  );
  const signature = signing.sign(keys.privateKey);
  const bundle = toMessageSignatureBundle({ digest: hash.digest(), signature, certificate: certificate.raw });
  const { tlogEntries = [] } = await ask(`Rekor (${rekorUrl})`, () =>
    new RekorWitness({ ...http, rekorBaseURL: rekorUrl }).testify(bundle.content, certificate.toString()),
  );
  bundle.verificationMaterial.tlogEntries = tlogEntries;
  return bundleToJSON(bundle);
}

async function certify(keys: KeyPairKeyObjectResult, options: FulcioSignerOptions): Promise<X509Certificate> {
  const publicKey = keys.publicKey.export({ type: 'spki', format: 'pem' }).toString();
  const keyHolder: Signer = {
    sign: async (data) => ({
      signature: sign('sha256', data, keys.privateKey),
      key: { $case: 'publicKey', publicKey },
    }),
  };
  // Only the certificate is wanted; the signature of nothing is dropped.
  const { key } = await new FulcioSigner({ ...options, keyHolder }).sign(Buffer.alloc(0));
  if (key.$case !== 'x509Certificate') throw new Error('it gave no certificate');
  return new X509Certificate(key.certificate);
}
