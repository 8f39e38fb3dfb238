import { formatBytes } from '../../core/wording.ts';
import type { ShipOptions, ShipResult } from '../../index.ts';
import { MODULE_NAMES } from '../../payload/update-module.ts';
import type { Command, FlagsFor } from '../command.ts';
import { configFlag } from '../flags/config.ts';
import { publishFlags, rolloutFlags, serverFlags, targetFlags } from '../flags/server.ts';
import { githubFlags, signingFlags } from '../flags/signing.ts';
import { presentExplanation } from '../format/explanation.ts';
import { rolloutTable } from '../format/outcome.ts';
import { tables } from '../format/table.ts';

/** Those that decide what is built. */
export const buildFlags = {
  deviceTypes: {
    long: 'device-type',
    short: 't',
    kind: 'list',
    value: 'TYPE',
    required: true,
    description: 'A device type that can install the artifacts.',
  },
  platform: {
    long: 'platform',
    short: 'p',
    kind: 'text',
    value: 'PLATFORM',
    required: true,
    description: "The devices' platform, such as linux/arm/v7.",
  },
  manifestName: {
    long: 'manifest-name',
    short: 'm',
    kind: 'text',
    value: 'NAME',
    description: "The application's name. Default: the repository's folder and the Compose file's, joined by a hyphen.",
  },
  module: {
    long: 'module',
    kind: 'text',
    value: 'MODULE',
    choices: MODULE_NAMES,
    description: "The devices' update module. Default: app.",
  },
  compression: {
    long: 'compression',
    kind: 'text',
    value: 'KIND',
    choices: ['gzip', 'xz', 'zstd', 'none'],
    description: 'Default: gzip, which every client reads.',
  },
  softwareFilesystem: {
    long: 'software-filesystem',
    kind: 'text',
    value: 'NAME',
    description:
      "Where the version is recorded. Use data-partition if Docker's data outlives a rootfs update. Default: rootfs-image.",
  },
  legacyDocker: {
    long: 'legacy-docker',
    kind: 'switch',
    description: 'Build app deltas for devices with Docker older than 25.',
  },
  healthTimeout: {
    long: 'health-timeout',
    kind: 'duration',
    value: 'TIME',
    description: 'How long the deltaship module waits for the services to be healthy. Default: 2m.',
  },

  serviceFiles: {
    long: 'service-file',
    short: 'f',
    kind: 'pairs',
    value: 'SERVICE FILE',
    description: "Take a service's image from an archive or OCI folder.",
  },
  serviceImages: {
    long: 'service-image',
    short: 'i',
    kind: 'pairs',
    value: 'SERVICE IMAGE',
    description: 'Give a service another image.',
  },
  overrides: {
    long: 'override',
    kind: 'list',
    value: 'FILE',
    description: 'Another Compose file, merged over the first.',
  },
  profiles: { long: 'profile', kind: 'list', value: 'NAME', description: 'A Compose profile to run on the devices.' },
  include: {
    long: 'include',
    kind: 'list',
    value: 'PATH',
    description: 'Ship this file or folder even if git ignores it.',
  },

  release: { long: 'release', short: 'r', kind: 'boolean', description: 'Build a release, not a development build.' },
  tag: {
    long: 'tag',
    kind: 'text',
    value: 'TAG',
    description: 'The tag being released. Default: the release tag on HEAD.',
  },
  tagPrefix: {
    long: 'tag-prefix',
    kind: 'text',
    value: 'PREFIX',
    description: "What this application's release tags start with, in a monorepo.",
  },
  previousVersion: {
    long: 'previous-version',
    kind: 'text',
    value: 'VERSION',
    description: 'The version or git ref to build the delta from.',
  },
  delta: { long: 'delta', kind: 'boolean', description: 'Build a delta where there is a base. Default: true.' },
  full: { long: 'full', kind: 'boolean', description: 'Build a full artifact beside a delta. Default: for a release.' },
  maxBases: {
    long: 'max-bases',
    kind: 'count',
    value: 'N',
    description: 'Build deltas from at most this many of the releases that the devices run. Default: 5.',
  },
  bases: {
    long: 'base',
    kind: 'list',
    value: 'FILE',
    description: 'An earlier artifact to take as the base. For a chain, give the oldest first.',
  },

  cache: { long: 'no-cache', kind: 'switch', description: 'Read no record of earlier artifacts from the cache.' },
  cacheDir: {
    long: 'cache-dir',
    kind: 'text',
    value: 'DIR',
    description: "Default: DELTASHIP_CACHE_DIR, MENDER_HELPER_CACHE_DIR, or deltaship in the user's cache folder.",
  },
} satisfies Partial<FlagsFor<ShipOptions>>;

export const shipFlags: FlagsFor<ShipOptions, 'composeFile' | 'menderPat' | 'githubToken'> = {
  ...buildFlags,
  outputDir: {
    long: 'output-dir',
    kind: 'text',
    value: 'DIR',
    description: 'Where artifacts go. Default: the current folder.',
  },
  artifactFilename: {
    long: 'artifact-filename',
    short: 'a',
    kind: 'text',
    value: 'FILE',
    description: "The delta's file. A full artifact beside it gets .full before the extension.",
  },
  explain: {
    long: 'explain',
    kind: 'boolean',
    description: "Also show where the delta's bytes go, as diff does. Default: only in the action.",
  },
  dryRun: { long: 'dry-run', kind: 'switch', description: 'Say what would happen, and change nothing.' },

  upload: { long: 'no-upload', kind: 'switch', description: 'Only build, even if there is a token.' },
  deploy: {
    long: 'no-deploy',
    kind: 'switch',
    description: 'Build and upload what the target needs, but leave the rollout to deploy.',
  },
  githubRelease: {
    long: 'github-release',
    kind: 'switch',
    description: 'Publish a release on GitHub, and take bases from the earlier ones there.',
  },
  ...githubFlags,
  ...signingFlags,
  ...serverFlags,
  ...publishFlags,
  ...targetFlags,
  ...rolloutFlags,
};

export const shipCommand: Command<ShipOptions, ShipResult> = {
  name: 'ship',
  summary: 'Build the artifacts of a Compose application, and upload and deploy them.',
  example: 'deltaship -m shop -t raspberrypi4 -p linux/arm64 --release -g production app/compose.yaml',
  operands: [
    {
      key: 'composeFile',
      name: 'COMPOSE_FILE',
      input: 'manifest-file',
      description: "The application's Compose file.",
    },
  ],
  flags: { ...shipFlags, config: configFlag },
  takesDefaults: true,
  run: async (options, context) => (await import('../../index.ts')).ship(options, context),
  present(result) {
    const rows = result.artifacts.map(({ kind, bytes, name }) => [kind, formatBytes(bytes), name]);
    const lines = tables([['Kind', 'Size', 'Artifact'], ...rows], rolloutTable(result));
    return result.explanation ? [...lines, '', ...presentExplanation(result.explanation)] : lines;
  },
};
