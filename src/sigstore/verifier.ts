import type { Context } from '../core/context.ts';
import { checkPolicy, type ExpectedSigner, parsePolicy, type VerifiedSigner } from './policy.ts';
import type { TrustSource } from './trusted-root.ts';

/** A file to verify, with its Sigstore bundle, the expected signer and the root to trust. */
export interface BundleRequest extends ExpectedSigner, TrustSource {
  path: string;
  bundlePath: string;
}

/** Proves that the bundle signs this very file, and that the expected workflow made it for the expected repository. */
export async function verifyBundle(request: BundleRequest, context: Context): Promise<VerifiedSigner> {
  const policy = parsePolicy(request);
  const { verifyFile } = await import('./on-demand.ts');
  return checkPolicy(policy, await verifyFile(request, context), request.path);
}
