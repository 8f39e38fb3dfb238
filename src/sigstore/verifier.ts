import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { checkPolicy, type ExpectedSigner, parsePolicy, type SignerPolicy, type VerifiedSigner } from './policy.ts';
import { type Provenance, parseProvenance } from './provenance.ts';
import type { Trust, TrustSource } from './trusted-root.ts';
import type { BundleContents } from './verify-bundle.ts';

/** A verifier of Sigstore bundles from one signer. It loads the trusted root once, when it is first needed. */
export class BundleVerifier {
  /** Absent if a key is trusted in place of an identity. */
  readonly #policy: SignerPolicy | undefined;
  readonly #source: TrustSource;
  readonly #context: Context;
  #trust: Promise<Trust> | undefined;

  /** Throws USAGE if the signer is malformed. */
  constructor(request: ExpectedSigner & TrustSource, context: Context) {
    this.#policy = request.bundleKey === undefined ? parsePolicy(request) : undefined;
    this.#source = request;
    this.#context = context;
  }

  /** Proves that the bundle signs this very file, and that the expected signer made it. A key gives no signer. */
  async verifySignature(path: string, bundlePath: string): Promise<VerifiedSigner | undefined> {
    const { identity = {} } = await this.#open(path, bundlePath);
    return this.#policy && checkPolicy(this.#policy, identity, path);
  }

  /** Proves that the bundle holds the expected signer's provenance of this very file, and gives what that says. */
  async verifyProvenance(path: string, bundlePath: string): Promise<Provenance> {
    const { identity, statement } = await this.#open(path, bundlePath);
    if (this.#policy) checkPolicy(this.#policy, identity ?? {}, bundlePath);
    const refuse = (problem: string): Error =>
      new DeltashipError('VERIFY_FAILED', `${bundlePath} is no sound provenance: ${problem}.`, 'Do not use the file.');
    if (!statement) throw refuse('it is only a signature');
    return parseProvenance(statement, identity, refuse);
  }

  async #open(path: string, bundlePath: string): Promise<BundleContents> {
    const { loadTrust, verifyBundle } = await import('./on-demand.ts');
    this.#trust ??= loadTrust(this.#source, this.#context);
    return verifyBundle(path, bundlePath, await this.#trust, this.#context);
  }
}
