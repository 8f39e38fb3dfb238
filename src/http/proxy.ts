import type { Environment } from '../core/context.ts';

/** Reads the usual proxy variables, as the options of undici's `EnvHttpProxyAgent`. */
export function readProxySettings(env: Environment): { httpProxy: string; httpsProxy: string; noProxy: string } {
  return {
    httpProxy: env.http_proxy ?? env.HTTP_PROXY ?? '',
    httpsProxy: env.https_proxy ?? env.HTTPS_PROXY ?? '',
    noProxy: env.no_proxy ?? env.NO_PROXY ?? 'localhost,127.0.0.1,[::1]',
  };
}
