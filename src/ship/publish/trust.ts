import { join } from 'node:path';
import { cacheFolder } from '../../cache/folder.ts';
import type { Context } from '../../core/context.ts';
import { DeltashipError } from '../../core/errors.ts';
import type { ExpectedSigner } from '../../sigstore/policy.ts';
import { BundleVerifier } from '../../sigstore/verifier.ts';

/** Who must have signed an artifact. Giving `publicKey`, `workflow`, `identity` or `bundleKey` makes that check a must. */
export interface TrustOptions {
  /** The file of the public key that devices have. */
  publicKey?: string;
  /** The workflow that signed: `.github/workflows/ship.yml`, or for a reusable one with `owner/repo/` before it. */
  workflow?: string;
  /** The signer of any other kind, as its certificate names it, such as a GitLab pipeline. It needs `issuer`. */
  identity?: string;
  /** The file of a public key that signed the Sigstore bundle in place of an identity, as cosign can. */
  bundleKey?: string;
  /** The `owner/repo` that called the workflow. Default: `GITHUB_REPOSITORY`. */
  githubRepository?: string;
  /** The ref that the signing job ran on, such as `refs/heads/main` or `refs/tags/v*`. */
  sourceRef?: string;
  /** Refuse an artifact that has no provenance. Default: provenance is checked if it is there. */
  requireProvenance?: boolean;
  issuer?: string;
  /** A file with Sigstore's trusted root. Default: `DELTASHIP_TRUSTED_ROOT`, or else the public one, by TUF. */
  trustedRoot?: string;
}

/** What an artifact must have to pass. */
export interface TrustRequirements extends Pick<TrustOptions, 'publicKey' | 'bundleKey' | 'requireProvenance'> {
  /** Absent unless a Sigstore signer is required. */
  verifier: BundleVerifier | undefined;
}

/** Checks the options that say who must have signed. One that would have no effect is refused, as the user relies on it. */
export function parseTrust(
  options: Omit<TrustOptions, 'githubRepository'>,
  { repository, defaultRepository }: Pick<ExpectedSigner, 'repository' | 'defaultRepository'>,
  context: Context,
): TrustRequirements {
  const { publicKey, workflow, identity, bundleKey, sourceRef, requireProvenance, issuer, trustedRoot } = options;
  const signers = listGiven({ workflow, identity, 'bundle-key': bundleKey });
  if (signers.length > 1) {
    throw new DeltashipError('USAGE', `${signers.join(' and ')} each say who must have signed.`, 'Give one of them.');
  }
  const ofCertificate = listGiven({ repository: repository || undefined, 'source-ref': sourceRef, issuer });
  if (signers.length === 0) {
    const [idle] = [
      ...ofCertificate,
      ...listGiven({ 'require-provenance': requireProvenance, 'trusted-root': trustedRoot }),
    ];
    if (!idle) return { publicKey, verifier: undefined };
    throw new DeltashipError('USAGE', `${idle} alone does not say who may sign.`, 'Add --workflow or --identity.');
  }
  if (bundleKey !== undefined && ofCertificate[0]) {
    const message = `${ofCertificate[0]} cannot be checked, as a bundle that a key signed has no certificate.`;
    throw new DeltashipError('USAGE', message, 'Leave it out, or use --workflow or --identity.');
  }
  const { env } = context;
  const signer = { workflow, identity, bundleKey, repository, defaultRepository, sourceRef, issuer };
  const request = {
    ...signer,
    serverUrl: env.GITHUB_SERVER_URL,
    trustedRoot: trustedRoot ?? (env.DELTASHIP_TRUSTED_ROOT || undefined),
    tufCache: join(cacheFolder(undefined, env), 'tuf'),
  };
  return { publicKey, bundleKey, requireProvenance, verifier: new BundleVerifier(request, context) };
}

function listGiven(values: Record<string, string | boolean | undefined>): string[] {
  return Object.entries(values).flatMap(([flag, value]) => (value === undefined || value === false ? [] : `--${flag}`));
}
