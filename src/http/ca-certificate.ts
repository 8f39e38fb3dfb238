import { X509Certificate } from 'node:crypto';
import { DeltashipError } from '../core/errors.ts';
import { normalizePem } from '../io/pem.ts';
import { readText } from '../io/text.ts';

/** Says whether a value is PEM text itself, and not the path of a file. */
export function isPemText(value: string): boolean {
  return value.includes('-----BEGIN ');
}

/** Reads the PEM certificates of a private authority, given as a file's path or as text. */
export async function readCaCertificate(given: string | undefined): Promise<string | undefined> {
  if (!given) return undefined;
  const pem = normalizePem(isPemText(given) ? given : await readText(given));
  const label = isPemText(given) ? 'The text of --ca-cert' : given;
  const certificates = pem.split(/^(?=-----BEGIN )/m).filter((part) => /^-----BEGIN .*CERTIFICATE-/.test(part));
  if (certificates.length === 0) {
    const hint = 'Give --ca-cert the certificate of the authority.';
    throw new DeltashipError('USAGE', `${label} holds no PEM certificate.`, hint);
  }
  // TLS stops at a damaged certificate, and says nothing of it.
  for (const [index, certificate] of certificates.entries()) {
    try {
      new X509Certificate(certificate);
    } catch (cause) {
      const message = `${label} is damaged: certificate ${index + 1} cannot be read.`;
      throw new DeltashipError('USAGE', message, 'Copy it again.', { cause });
    }
  }
  return pem;
}
