import type { SigningOptions, TrustOptions } from '../../index.ts';
import type { OptionFlags } from '../command.ts';
import { githubFlags } from './github.ts';

/** The flags that say how artifacts are signed. */
export const signingFlags: OptionFlags<SigningOptions> = {
  key: {
    long: 'key',
    short: 'k',
    kind: 'text',
    value: 'FILE',
    variables: ['MENDER_SIGNING_KEY'],
    description: "A private key, RSA or P-256, to sign for the devices' own check. Default: MENDER_SIGNING_KEY.",
  },
  sigstore: {
    long: 'sigstore',
    kind: 'boolean',
    description:
      "Sign with the job's identity. Default: only in the action, in a public repository that grants id-token: write.",
  },
  attest: {
    long: 'attest',
    kind: 'switch',
    description: 'Also store the provenance as a GitHub attestation. It needs sigstore, and attestations: write.',
  },
  signingConfig: {
    long: 'signing-config',
    kind: 'text',
    value: 'FILE',
    variables: ['DELTASHIP_SIGNING_CONFIG'],
    description:
      "The signing config of your own Sigstore. Default: DELTASHIP_SIGNING_CONFIG, or else the public one's.",
  },
  fulcioUrl: {
    long: 'fulcio-url',
    kind: 'text',
    value: 'URL',
    description: 'A Sigstore certificate authority other than the public one.',
  },
  rekorUrl: { long: 'rekor-url', kind: 'text', value: 'URL', description: 'A Sigstore log other than the public one.' },
};

/** The flags that say which signatures an artifact must have. */
export const trustFlags: OptionFlags<TrustOptions> = {
  publicKey: {
    long: 'public-key',
    kind: 'text',
    value: 'FILE',
    description: 'Require a device signature by this key.',
  },
  workflow: {
    long: 'workflow',
    kind: 'text',
    value: 'PATH',
    description: 'Require a Sigstore bundle from this workflow, called by the repository.',
  },
  identity: {
    long: 'identity',
    kind: 'text',
    value: 'NAME',
    description: 'Require a Sigstore bundle from this signer, such as a GitLab pipeline. Give its issuer too.',
  },
  bundleKey: {
    long: 'bundle-key',
    kind: 'text',
    value: 'FILE',
    description: 'Require a Sigstore bundle that was signed with this key, in place of an identity.',
  },
  githubRepository: githubFlags.githubRepository,
  sourceRef: {
    long: 'source-ref',
    kind: 'text',
    value: 'REF',
    description: 'Require that the signing job ran on this ref, such as refs/heads/main or refs/tags/v*.',
  },
  requireProvenance: {
    long: 'require-provenance',
    kind: 'switch',
    description: 'Refuse an artifact that has no provenance. Without this, provenance is checked if it is there.',
  },
  issuer: {
    long: 'issuer',
    kind: 'text',
    value: 'URL',
    description: 'Who vouched for the signer. Default: GitHub Actions.',
  },
  trustedRoot: {
    long: 'trusted-root',
    kind: 'text',
    value: 'FILE',
    description: "Sigstore's trusted root, for your own instance or to work offline. Default: DELTASHIP_TRUSTED_ROOT.",
  },
};
