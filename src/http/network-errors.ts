import { DeltashipError, errorMessage, systemCode } from '../core/errors.ts';
import { isPlainHttpReply, isTlsFailure, RefusedRedirect } from './failures.ts';
import { displayUrl } from './url.ts';

/** The remedies that depend on the kind of server. */
export interface HttpHints {
  /** Says how to allow plain HTTP to a host. */
  allowPlainHttp(host: string): string;
  /** Says how to give the certificate that a host asks of its clients. */
  giveClientCertificate(host: string): string;
}

/** Builds the error for a request that got no reply, or only a part of one. */
export function connectionError(cause: unknown, method: string, url: URL, hints?: HttpHints): DeltashipError {
  const [reason, hint] = explainFailure(cause, url, hints);
  return new DeltashipError('NETWORK', `${method} ${displayUrl(url)} failed: ${reason}.`, hint, { cause });
}

/** Builds the error for a redirect from HTTPS to plain HTTP. */
export function insecureRedirectError(from: URL, to: URL, hints?: HttpHints): DeltashipError {
  const message = `${displayUrl(from)} redirects from HTTPS to plain HTTP at ${to.origin}, which is not followed.`;
  const remedy = 'Have the server name an https address. Behind a proxy, it may need the header X-Forwarded-Proto.';
  const hint = hints ? `${remedy} ${hints.allowPlainHttp(to.host)}` : remedy;
  return new DeltashipError('NETWORK', message, hint, { cause: new RefusedRedirect() });
}

/** Builds the error for redirects that do not end. */
export function redirectLoopError(url: URL, limit: number): DeltashipError {
  const message = `${displayUrl(url)} redirects more than ${limit} times.`;
  const hint = 'Check the address that the server believes it has, and any proxy in front of it.';
  return new DeltashipError('NETWORK', message, hint, { cause: new RefusedRedirect() });
}

function explainFailure(cause: unknown, { host, protocol }: URL, hints?: HttpHints): [reason: string, hint: string] {
  const code = systemCode(cause) ?? '';
  if (isPlainHttpReply(cause)) {
    const allow = hints?.allowPlainHttp(host) ?? `To do without encryption, write the address as http://${host}.`;
    return [`${host} speaks plain HTTP, not HTTPS`, `Check the port, and the scheme of any proxy. ${allow}`];
  }
  if (/ALERT_(CERTIFICATE_REQUIRED|BAD_CERTIFICATE)$/.test(code)) {
    const hint = hints?.giveClientCertificate(host) ?? 'Use an address of the server that asks for none.';
    return [`${host} asks for a client certificate that it trusts`, hint];
  }
  // OpenSSL puts its reason between the names of its own functions and files.
  const reason = /:SSL routines:[^:]*:([^:]+)/.exec(errorMessage(cause))?.[1] ?? (errorMessage(cause) || code);
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID') return [reason, 'Call the server by a name that its certificate has.'];
  if (/^CERT_(HAS_EXPIRED|NOT_YET_VALID)$/.test(code)) {
    return [reason, "Check this machine's clock, or renew the server's certificate."];
  }
  if (isTlsFailure(cause))
    return [reason, 'If the server has a private certificate authority, name its certificate with --ca-cert.'];
  const hint = 'Check the address, the network and any proxy, then run the job again.';
  // Under TLS 1.3, Node sees only a closed connection when a server misses the client's certificate.
  if (!hints || protocol !== 'https:' || !['UND_ERR_SOCKET', 'ECONNRESET'].includes(code)) return [reason, hint];
  return [reason, `${hint} The server may also want a client certificate. ${hints.giveClientCertificate(host)}`];
}
