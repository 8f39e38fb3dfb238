import { X509Certificate } from 'node:crypto';
import { DeltashipError } from '../core/errors.ts';
import { readText } from '../io/text.ts';

/** Says whether a value is PEM text itself, and not the path of a file. */
export function isPemText(value: string): boolean {
  return value.includes('-----BEGIN ');
}

/** Reads the PEM certificates of a private authority, given as a file's path or as text. */
export async function readCaCertificate(given: string | undefined): Promise<string | undefined> {
  if (!given) return undefined;
  const pem = isPemText(given) ? given : await readText(given);
  try {
    new X509Certificate(pem);
  } catch (cause) {
    throw new DeltashipError(
      'USAGE',
      `${isPemText(given) ? 'The text of --ca-cert' : given} holds no PEM certificate.`,
      'Give --ca-cert the certificate of the authority.',
      { cause },
    );
  }
  return pem;
}
