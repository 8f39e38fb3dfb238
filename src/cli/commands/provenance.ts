import type {
  ArtifactFile,
  FetchOptions,
  FetchResult,
  GitHubReleaseResult,
  PublishToGitHubOptions,
  SignOptions,
  Verification,
  VerifyOptions,
} from '../../index.ts';
import type { Command } from '../command.ts';
import { artifactOperands, githubFlags, signingFlags, trustFlags } from '../flags/signing.ts';
import { table } from '../format/table.ts';
import { shipFlags } from './ship.ts';

export const signCommand: Command<SignOptions, { artifacts: ArtifactFile[] }> = {
  name: 'sign',
  summary: 'Sign artifacts in place for devices, or beside them with Sigstore.',
  example: 'deltaship sign --key private.pem shop-1.1.0-linux-arm64.mender',
  operands: artifactOperands,
  flags: {
    ...signingFlags,
    force: { long: 'force', kind: 'switch', description: 'Replace a device signature that is there.' },
  },
  run: async (options, context) => (await import('../../index.ts')).sign(options, context),
  present: ({ artifacts }) => artifacts.map(({ path }) => `Signed ${path}.`),
};

function presentChecks({ artifacts }: { artifacts: Verification[] }): string[] {
  return artifacts.flatMap(({ path, checks }) => [
    path,
    ...table(checks.map(({ check, made, detail }) => ['', made ? 'passed' : 'not checked', check, detail])),
  ]);
}

export const verifyCommand: Command<VerifyOptions, { artifacts: Verification[] }> = {
  name: 'verify',
  summary: 'Check the format, checksums and signatures of artifacts, and say which checks were made.',
  example: 'deltaship verify --public-key public.pem shop-1.1.0-linux-arm64.mender',
  operands: artifactOperands,
  flags: trustFlags,
  run: async (options, context) => (await import('../../index.ts')).verify(options, context),
  present: presentChecks,
};

export const publishCommand: Command<PublishToGitHubOptions, GitHubReleaseResult> = {
  name: 'publish',
  summary: 'Publish the artifacts of all platforms as one GitHub Release. Run it in the checkout.',
  example: 'deltaship publish --repository "$REPOSITORY" shop-1.1.0-linux-arm64.mender',
  operands: artifactOperands,
  flags: { ...githubFlags, tag: shipFlags.tag, tagPrefix: shipFlags.tagPrefix },
  run: async (options, context) => (await import('../../index.ts')).publish(options, context),
  present: ({ url }) => [url],
};

export const fetchCommand: Command<FetchOptions, FetchResult> = {
  name: 'fetch',
  summary: "Download a GitHub Release's artifacts. They appear only once they are verified.",
  example: 'deltaship fetch --repository "$REPOSITORY" --public-key public.pem --output-dir downloads',
  operands: [{ key: 'tag', name: 'TAG', input: 'tag', description: 'Default: the latest release.', optional: true }],
  flags: {
    ...githubFlags,
    ...trustFlags,
    platform: { ...shipFlags.platform, required: false, description: 'Fetch only the artifacts for this platform.' },
    outputDir: shipFlags.outputDir,
  },
  run: async (options, context) => (await import('../../index.ts')).fetchRelease(options, context),
  present: presentChecks,
};
