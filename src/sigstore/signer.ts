import type { Context, Environment } from '../core/context.ts';
import { getIdentityToken, hasActionsIdentity, type IdentityToken } from './identity-token.ts';
import { checkIssuer, refuseEnterpriseIssuer } from './issuers.ts';
import { type BuildFacts, createStatement } from './provenance.ts';
import { fetchServices, PUBLIC_SERVICES, readChosenServices, type SigstoreOptions } from './services.ts';
import type { TufSource } from './tuf.ts';

/** A signer that uses the job's OIDC identity in place of a key. Each bundle is of version 0.3, as a JSON value. */
export interface KeylessSigner extends Pick<IdentityToken, 'githubRepository'> {
  /** Reads the file once, and gives the bundle of its signature. */
  sign(path: string): Promise<object>;
  /** Gives the bundle of a build's SLSA provenance. */
  signProvenance(build: BuildFacts): Promise<object>;
}

/** Says whether the environment gives an OIDC identity to sign with. */
export function hasKeylessIdentity(env: Environment): boolean {
  return hasActionsIdentity(env) || Boolean(env.SIGSTORE_ID_TOKEN?.trim());
}

/**
 * Creates a keyless signer. It fails now, rather than after the build, if signing cannot work. Nothing about the job is
 * sent to Sigstore yet.
 */
export async function prepareKeylessSigning(
  options: SigstoreOptions & TufSource,
  context: Context,
): Promise<KeylessSigner> {
  const chosen = await readChosenServices(options, context);
  if (!chosen || chosen.fulcioUrl === PUBLIC_SERVICES.fulcioUrl) refuseEnterpriseIssuer(context.env);
  const { issuer, githubRepository } = await getIdentityToken(context);
  const services = chosen ?? (await fetchServices(options, context));
  if (issuer) await checkIssuer(services.fulcioUrl, issuer, context);
  const { signFile, signStatement } = await import('./on-demand.ts');
  return {
    githubRepository,
    sign: (path) => signFile(path, services, context),
    signProvenance: (build) => signStatement((identity) => createStatement(build, identity), services, context),
  };
}
