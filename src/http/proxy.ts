import type { Environment } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { isInRange } from './address-range.ts';
import { isLoopback } from './url.ts';

/** Reads the usual proxy variables, as the options of undici's `EnvHttpProxyAgent`. Loopback is always left out. */
export function readProxySettings(env: Environment): { httpProxy: string; httpsProxy: string; noProxy: string } {
  const listed = (env.no_proxy ?? env.NO_PROXY ?? '').split(/[,\s]+/).filter(Boolean);
  return {
    httpProxy: addScheme(env.http_proxy ?? env.HTTP_PROXY),
    httpsProxy: addScheme(env.https_proxy ?? env.HTTPS_PROXY),
    noProxy: listed.includes('*') ? '*' : [...listed, 'localhost', '127.0.0.1', '[::1]'].join(),
  };
}

/** Chooses the proxy for a URL, or gives `undefined` if its host is reached directly. */
export function chooseProxy(url: URL, env: Environment): string | undefined {
  const { httpProxy, httpsProxy, noProxy } = readProxySettings(env);
  const proxy = (url.protocol === 'https:' && httpsProxy) || httpProxy;
  if (!proxy || isLoopback(url) || noProxy.split(',').some((entry) => coversHost(entry, url))) return undefined;
  if (URL.canParse(proxy)) return proxy;
  // The value is not shown, as it may hold a password.
  const message = `${proxy === httpProxy ? 'HTTP_PROXY' : 'HTTPS_PROXY'} is not the address of a proxy.`;
  throw new DeltashipError('USAGE', message, 'Write it as http://HOST:PORT, or unset it.');
}

/** Says whether an entry of NO_PROXY covers a URL. It is a domain, an address or a range, perhaps with a port. */
function coversHost(entry: string, { hostname, port, protocol }: URL): boolean {
  if (entry === '*' || isInRange(hostname, entry)) return true;
  const [, name = '', onlyPort] = /^(?:\*?\.)?(.*?)(?::(\d+))?$/.exec(entry.toLowerCase()) ?? [];
  if (onlyPort && onlyPort !== (port || (protocol === 'https:' ? '443' : '80'))) return false;
  return hostname === name || hostname.endsWith(`.${name}`);
}

/** Completes a bare `host:port`, which Docker and curl take for an HTTP proxy. */
function addScheme(proxy = ''): string {
  const text = proxy.trim();
  return !text || text.includes('://') ? text : `http://${text}`;
}
