import { errorMessage, hasCode, systemCode } from '../core/errors.ts';

/** The cause of a NETWORK error for a redirect that was not followed. */
export class RefusedRedirect extends Error {}

/** Says whether an HTTP status means "not now" rather than "no". */
export function isTransientStatus(status: number): boolean {
  return status === 408 || status === 429 || (status >= 500 && status !== 501);
}

/** Says whether an error is a network failure that may pass. A certificate that is not trusted stays so. */
export function isTransientFailure(error: unknown): boolean {
  return hasCode(error, 'NETWORK') && !isTlsFailure(error.cause) && !(error.cause instanceof RefusedRedirect);
}

/** Says whether an error from Node is about TLS or a certificate. */
export function isTlsFailure(error: unknown): boolean {
  return /CERT|ERR_SSL|ERR_TLS|UNABLE_TO_VERIFY/.test(systemCode(error) ?? '') || isPlainHttpReply(error);
}

/** Says whether an error from Node means that a server answered the start of TLS in plain text. */
export function isPlainHttpReply(error: unknown): boolean {
  const isFromTls = /^(ERR_SSL|EPROTO$)/.test(systemCode(error) ?? '');
  return isFromTls && /wrong version number|packet length too long/.test(errorMessage(error));
}

/** Reads a Retry-After header, which holds seconds or a date, as milliseconds from now. */
export function parseRetryAfter(header = ''): number | undefined {
  const milliseconds = /^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return milliseconds >= 0 ? milliseconds : undefined;
}
