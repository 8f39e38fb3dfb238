import { readFile } from 'node:fs/promises';
import type { ConnectionOptions } from 'node:tls';
import type { Dispatcher } from 'undici';
import type { Environment } from '../core/context.ts';
import { chooseProxy } from './proxy.ts';

/** How to connect to a server. */
export interface ConnectOptions {
  /** PEM certificates to trust beside those that Node trusts. */
  ca?: string;
  /** Also trusts the authorities of the operating system, as Docker and Podman do. */
  trustsSystem?: boolean;
  /** The PEM certificate and key to show a server that asks for one. */
  clientCertificate?: { cert: string; key: string };
  /** Says whether the user has waived TLS for a host, so that any certificate will do, and so will plain HTTP. */
  isInsecure?(url: URL): Promise<boolean>;
  /** A Unix socket or named pipe to talk to instead of the URL's host. */
  socketPath?: string;
}

const IDLE_TIMEOUT_MS = 300_000;

/** Creates the pool of connections to a URL's origin, directly or through a proxy. */
export async function createDispatcher(url: URL, options: ConnectOptions, env: Environment): Promise<Dispatcher> {
  // undici is large, and a job that builds from local files never needs it.
  const { Agent, ProxyAgent } = (await import('undici')).default;
  const timeouts = { headersTimeout: IDLE_TIMEOUT_MS, bodyTimeout: IDLE_TIMEOUT_MS };
  const { socketPath } = options;
  if (socketPath) return new Agent({ ...timeouts, connect: { socketPath } });
  const tls = url.protocol === 'https:' ? await createTlsOptions(options, env) : {};
  if (url.protocol === 'https:' && (await options.isInsecure?.(url))) tls.rejectUnauthorized = false;
  const uri = chooseProxy(url, env);
  if (!uri) return new Agent({ ...timeouts, connect: tls });
  const proxyTls = uri.startsWith('https:')
    ? await createTlsOptions({ ...options, clientCertificate: undefined }, env)
    : {};
  return new ProxyAgent({ ...timeouts, uri, requestTls: tls, proxyTls });
}

/** Builds the options for TLS. Node forgets every authority once it is given one, so its own are given again. */
async function createTlsOptions(
  { ca, trustsSystem, clientCertificate }: ConnectOptions,
  env: Environment,
): Promise<Pick<ConnectionOptions, 'secureContext' | 'rejectUnauthorized'>> {
  if (!ca && !trustsSystem && !clientCertificate) return {};
  const tls = (await import('node:tls')).default;
  // Node 20 can list neither what it trusts nor what the system does, so the variables' files are read here too.
  const usual = tls.getCACertificates?.('default') ?? tls.rootCertificates;
  const system = trustsSystem ? (tls.getCACertificates?.('system') ?? []) : [];
  const paths = [env.NODE_EXTRA_CA_CERTS, trustsSystem && env.SSL_CERT_FILE];
  const named = await Promise.all(paths.map((path) => (path ? readFile(path, 'utf8').catch(() => '') : '')));
  const all = [...new Set([...usual, ...system, ...named, ca ?? ''])].filter(Boolean);
  return { secureContext: tls.createSecureContext({ ca: all, ...clientCertificate }) };
}
