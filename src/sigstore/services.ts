import type { Context } from '../core/context.ts';
import { DeltashipError, hasCode } from '../core/errors.ts';
import { unlessMissing } from '../io/files.ts';
import { readText } from '../io/text.ts';
import { chooseServices, hasSigningConfig, type SigningServices } from './signing-config.ts';
import type { TufSource } from './tuf.ts';

const TUF_TARGET = 'signing_config.v0.2.json';

/** The services of the public Sigstore that need no signing config to be found. */
export const PUBLIC_SERVICES: SigningServices = {
  fulcioUrl: 'https://fulcio.sigstore.dev',
  logs: [{ url: 'https://rekor.sigstore.dev', version: 1 }],
  timestampUrls: [],
};

/** The Sigstore services that sign. Default: those in the public instance's signing config. */
export interface SigstoreOptions {
  /** A file with a signing config. Default: `DELTASHIP_SIGNING_CONFIG`. */
  signingConfig?: string;
  fulcioUrl?: string;
  /** A log with version 1 of Rekor's API. */
  rekorUrl?: string;
}

/** Reads the services that the user has chosen, or gives `undefined` if that is left to the public instance. */
export async function readChosenServices(
  { signingConfig, fulcioUrl, rekorUrl }: SigstoreOptions,
  { env }: Context,
): Promise<SigningServices | undefined> {
  const path = signingConfig || env.DELTASHIP_SIGNING_CONFIG;
  if (!path && !fulcioUrl && !rekorUrl) return readServicesOfRoot(env.DELTASHIP_TRUSTED_ROOT);
  const listed = path ? chooseServices(await readText(path), path) : PUBLIC_SERVICES;
  return checkUrls({
    ...listed,
    ...(fulcioUrl && { fulcioUrl }),
    ...(rekorUrl && { logs: [{ url: rekorUrl, version: 1 }] }),
  });
}

/** Gets the services from the signing config that is published with the trusted root. */
export async function fetchServices(source: TufSource, context: Context): Promise<SigningServices> {
  const { fetchTufTarget } = await import('./on-demand.ts');
  try {
    return checkUrls(chooseServices(await fetchTufTarget(TUF_TARGET, source, context), `TUF's ${TUF_TARGET}`));
  } catch (error) {
    if (!hasCode(error, 'NETWORK')) throw error;
    // A runner's firewall may let it reach only Fulcio and Rekor.
    context.log.warn(`${error.message} Signing with the public Fulcio and Rekor v1, and with no timestamp.`);
    return PUBLIC_SERVICES;
  }
}

async function readServicesOfRoot(path: string | undefined): Promise<SigningServices | undefined> {
  const text = path && (await unlessMissing(readText(path)));
  return text && hasSigningConfig(text) ? checkUrls(chooseServices(text, path)) : undefined;
}

function checkUrls({ fulcioUrl, logs, timestampUrls }: SigningServices): SigningServices {
  return {
    fulcioUrl: parseServiceUrl('Fulcio', fulcioUrl),
    logs: logs.map(({ url, version }) => ({ url: parseServiceUrl('Rekor', url), version })),
    timestampUrls: timestampUrls.map((url) => parseServiceUrl('timestamp', url)),
  };
}

function parseServiceUrl(service: string, address: string): string {
  const url = URL.parse(address);
  if (url && /^https?:$/.test(url.protocol) && url.href === url.origin + url.pathname) {
    return url.href.replace(/\/+$/, '');
  }
  const shown = address.replace(/[^/]*@/, '***@').replace(/\?.*/, '?***');
  throw new DeltashipError(
    'SIGNING_FAILED',
    `The ${service} URL cannot be ${JSON.stringify(shown)}.`,
    `Give one such as https://${service.toLowerCase()}.example.com, with no credentials or query.`,
  );
}
