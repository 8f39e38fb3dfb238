import { tmpdir } from 'node:os';
import { DEFAULT_MIRROR_URL, initTUF } from '@sigstore/tuf';
import type { Context } from '../core/context.ts';
import { DeltashipError, errorMessage } from '../core/errors.ts';
import { readProxySettings } from '../http/proxy.ts';
import { firstPauseMs } from '../http/retry.ts';
import { withScratch } from '../io/scratch.ts';

const TIMEOUT_MS = 30_000;

/** The TUF repository through which a Sigstore instance publishes its trusted root and its signing config. */
export interface TufSource {
  /** The folder for TUF's metadata. Default: one that is removed afterwards. */
  tufCache?: string;
  /** Default: Sigstore's public one. Any other needs its first `root.json` in the cache already. */
  tufMirror?: string;
}

/** Gets the text of a file from a TUF repository, checked against that repository's signatures. */
export async function fetchTufTarget(name: string, source: TufSource, context: Context): Promise<string> {
  const { tufCache: cachePath, tufMirror: mirrorURL = DEFAULT_MIRROR_URL } = source;
  if (cachePath === undefined) {
    return withScratch(tmpdir(), context.signal, (scratch) =>
      fetchTufTarget(name, { ...source, tufCache: scratch.newPath() }, context),
    );
  }
  const { EnvHttpProxyAgent, getGlobalDispatcher, setGlobalDispatcher } = (await import('undici')).default;
  // The TUF client calls the global `fetch`, which knows of a proxy only through the global dispatcher.
  const previous = getGlobalDispatcher();
  setGlobalDispatcher(new EnvHttpProxyAgent(readProxySettings(context.env)));
  try {
    const retry = { retries: 2, minTimeout: firstPauseMs(context.env) };
    return await (await initTUF({ cachePath, mirrorURL, retry, timeout: TIMEOUT_MS })).getTarget(name);
  } catch (cause) {
    const reason = errorMessage((cause instanceof Error && cause.cause) || cause);
    const message = `Sigstore's ${name} could not be had from ${mirrorURL}: ${reason}.`;
    const hint = `Check the network, any proxy and the cache in ${cachePath}, or give it as a file.`;
    throw new DeltashipError('NETWORK', message, hint, { cause });
  } finally {
    setGlobalDispatcher(previous);
  }
}
