import type { ShipOptions } from '../../index.ts';
import { MODULE_NAMES } from '../../payload/update-module.ts';
import type { OptionFlags } from '../command.ts';

/** The flags that decide what is built, which `ship` and `plan` share. */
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
  settleTime: {
    long: 'settle-time',
    kind: 'duration',
    value: 'TIME',
    description: 'How long the deltaship module watches healthy services before it commits. Default: 5s.',
  },
  lockTimeout: {
    long: 'lock-timeout',
    kind: 'duration',
    value: 'TIME',
    description: 'How long the deltaship module waits while the application holds its lock. Default: 30m.',
  },

  build: {
    long: 'build',
    kind: 'boolean',
    description: "Build the services that have build: for the devices' platform, with docker buildx.",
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
  exclude: {
    long: 'exclude',
    kind: 'list',
    value: 'PATH',
    description: 'Leave this file or folder out of the mounted folder that holds it.',
  },
  deviceVariables: {
    long: 'device-variable',
    kind: 'list',
    value: 'NAME',
    description: 'A variable of the project that each device supplies itself.',
  },
  strict: { long: 'strict', kind: 'switch', description: 'Fail if the project has a warning.' },
  allowedWarnings: {
    long: 'allow-warning',
    kind: 'list',
    value: 'CODE',
    description: 'Leave out the warnings with this code.',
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
  buildId: {
    long: 'build-id',
    kind: 'text',
    value: 'UUID',
    description: "What a development build's version ends in. Give builds for several platforms the same one.",
  },
  previousVersion: {
    long: 'previous-version',
    kind: 'text',
    value: 'VERSION',
    description: 'The version or git ref to build the delta from.',
  },
  delta: { long: 'delta', kind: 'boolean', description: 'Build a delta where there is a base. Default: true.' },
  fileDelta: {
    long: 'file-delta',
    kind: 'boolean',
    description:
      'Put only changed project files into a delta. By default, devices that report version 2 of the deltaship module get that.',
  },
  codec: {
    long: 'codec',
    kind: 'text',
    value: 'CODEC',
    choices: ['vcdiff', 'native', 'auto'],
    description: 'Default: auto, which sends native patches to devices that read them.',
  },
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
    variables: ['DELTASHIP_CACHE_DIR', 'MENDER_HELPER_CACHE_DIR'],
    description: "Default: DELTASHIP_CACHE_DIR, MENDER_HELPER_CACHE_DIR, or deltaship in the user's cache folder.",
  },
} satisfies Partial<OptionFlags<ShipOptions>>;
