import { X509Certificate } from 'node:crypto';
import { DeltashipError } from '../core/errors.ts';
import { readText } from '../io/text.ts';

/** Reads the PEM certificates of a private authority. */
export async function readCaCertificate(path: string | undefined): Promise<string | undefined> {
  if (!path) return undefined;
  const pem = await readText(path);
  try {
    new X509Certificate(pem);
  } catch (cause) {
    throw new DeltashipError(
      'USAGE',
      `${path} holds no PEM certificate.`,
      'Give --ca-cert the certificate of the authority.',
      { cause },
    );
  }
  return pem;
}
