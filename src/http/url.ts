import type { Logger } from '../core/logger.ts';

/** Formats a URL for a message. Credentials and the query, which may be a signature, are left out. */
export function displayUrl(url: URL): string {
  return `${url.origin}${url.pathname}`;
}

/** Says whether a URL names this machine. */
export function isLoopback({ hostname }: URL): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}

/** Warns if a token is about to leave this machine unencrypted. `tokenLabel` names it, as in "the GitHub token". */
export function warnOfPlainHttp(url: URL, tokenLabel: string, log: Logger): void {
  if (url.protocol !== 'http:' || isLoopback(url)) return;
  log.warn(`${url.origin} is plain HTTP, so ${tokenLabel} travels unencrypted. Use https.`);
}
