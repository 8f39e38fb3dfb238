import { TrustedRoot } from '@sigstore/protobuf-specs';
import { DEFAULT_MIRROR_URL, getTrustedRoot } from '@sigstore/tuf';
import { type TrustMaterial, toTrustMaterial } from '@sigstore/verify';
import * as z from 'zod/mini';
import type { Context } from '../core/context.ts';
import { DeltashipError, errorMessage } from '../core/errors.ts';
import { parseJson } from '../core/validate.ts';
import { readProxySettings } from '../http/proxy.ts';
import { readText } from '../io/text.ts';

const TUF_TIMEOUT_MS = 30_000;

/** The place that Sigstore's trusted root comes from: a file, or a TUF mirror. */
export interface TrustSource {
  /** A `trusted_root.json`, with which no network is needed. Without one, the root comes through TUF. */
  trustedRoot?: string;
  /** The folder for TUF's metadata. */
  tufCache: string;
  /** Default: Sigstore's public one. Any other needs its first `root.json` in the cache already. */
  tufMirror?: string;
}

const rootFileSchema = z.looseObject({ certificateAuthorities: z.array(z.unknown()) });

/** Loads the authorities and logs to trust, from the given file or else through TUF. */
export async function loadTrust(source: TrustSource, context: Context): Promise<TrustMaterial> {
  return source.trustedRoot ? readTrust(source.trustedRoot) : fetchTrust(source, context);
}

async function readTrust(path: string): Promise<TrustMaterial> {
  const hint = 'Give the trusted_root.json of the Sigstore instance.';
  const refuse = (problem: string): Error =>
    new DeltashipError('USAGE', `${path} is not a Sigstore trusted root: ${problem}.`, hint);
  const json = parseJson(await readText(path), rootFileSchema, refuse);
  try {
    return toTrustMaterial(TrustedRoot.fromJSON(json));
  } catch (error) {
    throw refuse(errorMessage(error));
  }
}

async function fetchTrust({ tufCache, tufMirror }: TrustSource, { env }: Context): Promise<TrustMaterial> {
  const { EnvHttpProxyAgent, getGlobalDispatcher, setGlobalDispatcher } = (await import('undici')).default;
  const mirrorURL = tufMirror ?? DEFAULT_MIRROR_URL;
  // The TUF client calls the global `fetch`, which knows of a proxy only through the global dispatcher.
  const previous = getGlobalDispatcher();
  setGlobalDispatcher(new EnvHttpProxyAgent(readProxySettings(env)));
  try {
    return toTrustMaterial(await getTrustedRoot({ cachePath: tufCache, mirrorURL, timeout: TUF_TIMEOUT_MS }));
  } catch (cause) {
    const reason = errorMessage((cause instanceof Error && cause.cause) || cause);
    const message = `Sigstore's trusted root could not be had from ${mirrorURL}: ${reason}.`;
    const hint = `Check the network, any proxy and the cache in ${tufCache}, or give a trusted root as a file.`;
    throw new DeltashipError('NETWORK', message, hint, { cause });
  } finally {
    setGlobalDispatcher(previous);
  }
}
