import type { Context, Environment } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { getIdentityToken, hasActionsIdentity } from './identity-token.ts';

const PUBLIC_FULCIO = 'https://fulcio.sigstore.dev';
const PUBLIC_REKOR = 'https://rekor.sigstore.dev';

/** The addresses of the Sigstore services that sign. Default: the public ones. */
export interface SigstoreOptions {
  fulcioUrl?: string;
  rekorUrl?: string;
}

/** A signer that uses the job's OIDC identity in place of a key. */
export interface KeylessSigner {
  /** Reads the file once, and gives its Sigstore bundle (v0.3) as a JSON value. */
  sign(path: string): Promise<object>;
}

/** Says whether the environment gives an OIDC identity to sign with. */
export function hasKeylessIdentity(env: Environment): boolean {
  return hasActionsIdentity(env) || Boolean(env.SIGSTORE_ID_TOKEN?.trim());
}

/**
 * Creates a keyless signer. It fails now, rather than after the build, if signing cannot work. Nothing is sent to
 * Fulcio or Rekor yet.
 */
export async function prepareKeylessSigning(options: SigstoreOptions, context: Context): Promise<KeylessSigner> {
  const fulcioUrl = parseServiceUrl('Fulcio', options.fulcioUrl || PUBLIC_FULCIO);
  const rekorUrl = parseServiceUrl('Rekor', options.rekorUrl || PUBLIC_REKOR);
  if (fulcioUrl === PUBLIC_FULCIO) refuseEnterpriseServer(context.env);
  await getIdentityToken(context);
  const { signFile } = await import('./on-demand.ts');
  return { sign: (path) => signFile(path, { fulcioUrl, rekorUrl }, context) };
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

function refuseEnterpriseServer(env: Environment): void {
  const host = URL.parse(env.GITHUB_SERVER_URL ?? '')?.hostname;
  if (!hasActionsIdentity(env) || !host || host === 'github.com' || host.endsWith('.ghe.com')) return;
  throw new DeltashipError(
    'SIGNING_FAILED',
    `The public Fulcio accepts no identity from GitHub Enterprise Server (${host}).`,
    'Give the URLs of your own Fulcio and Rekor, or turn keyless signing off.',
  );
}
