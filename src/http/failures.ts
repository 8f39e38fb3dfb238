import { hasCode, systemCode } from '../core/errors.ts';

/** Says whether an HTTP status means "not now" rather than "no". */
export function isTransientStatus(status: number): boolean {
  return status === 408 || status === 429 || (status >= 500 && status !== 501);
}

/** Says whether an error is a network failure that may pass. A certificate that is not trusted stays so. */
export function isTransientFailure(error: unknown): boolean {
  return hasCode(error, 'NETWORK') && !isTlsFailure(error.cause);
}

/** Says whether an error from Node is about TLS or a certificate. */
export function isTlsFailure(error: unknown): boolean {
  return /CERT|ERR_SSL|ERR_TLS|UNABLE_TO_VERIFY/.test(systemCode(error) ?? '');
}

/** Reads a Retry-After header, which holds seconds or a date, as milliseconds from now. */
export function parseRetryAfter(header = ''): number | undefined {
  const milliseconds = /^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return milliseconds >= 0 ? milliseconds : undefined;
}
