import type {
  ArtifactFile,
  WriteModuleOptions,
  WriteOptions,
  WriteRemovalOptions,
  WriteRootfsOptions,
} from '../../index.ts';
import type { Command, OptionFlags } from '../command.ts';
import { shipFlags } from '../flags/ship.ts';
import { formatArtifactFile } from '../format/artifact-file.ts';

const flags: OptionFlags<WriteOptions> = {
  artifactName: {
    long: 'artifact-name',
    short: 'n',
    kind: 'text',
    value: 'NAME',
    required: true,
    description: "The artifact's name.",
  },
  deviceTypes: shipFlags.deviceTypes,
  files: { long: 'file', short: 'f', kind: 'list', value: 'FILE', description: 'A file of the payload.' },
  outputPath: {
    long: 'output-path',
    short: 'o',
    kind: 'text',
    value: 'FILE',
    description: 'Default: artifact.mender.',
  },
  compression: { ...shipFlags.compression, choices: ['gzip', 'xz', 'lzma', 'zstd', 'none'] },
  key: shipFlags.key,
  scripts: {
    long: 'script',
    short: 's',
    kind: 'list',
    value: 'PATH',
    description: 'A state script, or a folder of them.',
  },
  provides: {
    long: 'provides',
    short: 'p',
    kind: 'list',
    value: 'KEY:VALUE',
    description: 'What the device has afterwards.',
  },
  depends: {
    long: 'depends',
    short: 'd',
    kind: 'list',
    value: 'KEY:VALUE',
    description: 'What the device must have before.',
  },
  clearsProvides: {
    long: 'clears-provides',
    kind: 'list',
    value: 'PATTERN',
    description: 'Keys that the device forgets.',
  },
  providesGroup: {
    long: 'provides-group',
    short: 'g',
    kind: 'text',
    value: 'GROUP',
    description: "The artifact's group.",
  },
  artifactNameDepends: {
    long: 'artifact-name-depends',
    short: 'N',
    kind: 'list',
    value: 'NAME',
    description: 'An artifact that the device may be running.',
  },
  dependsGroups: {
    long: 'depends-groups',
    short: 'G',
    kind: 'list',
    value: 'GROUP',
    description: 'An artifact group that the device may be in.',
  },
  softwareFilesystem: shipFlags.softwareFilesystem,
  softwareName: {
    long: 'software-name',
    kind: 'text',
    value: 'NAME',
    description: 'The name that the version is recorded under.',
  },
  softwareVersion: {
    long: 'software-version',
    kind: 'text',
    value: 'VERSION',
    description: "Default: the artifact's name.",
  },
  defaultSoftwareVersion: {
    long: 'no-default-software-version',
    kind: 'switch',
    description: 'Provide no version, and clear nothing by default.',
  },
  defaultClearsProvides: {
    long: 'no-default-clears-provides',
    kind: 'switch',
    description: 'Clear nothing by default.',
  },
};

const writeModuleCommand: Command<WriteModuleOptions, ArtifactFile> = {
  name: 'write module-image',
  summary: 'Write an artifact for any update module, as mender-artifact does.',
  example: 'deltaship write module-image -T script -n hello-1 -t raspberrypi4 -f hello.sh -o hello.mender',
  operands: [],
  flags: {
    type: {
      long: 'type',
      short: 'T',
      kind: 'text',
      value: 'MODULE',
      required: true,
      description: 'The update module.',
    },
    metaData: {
      long: 'meta-data',
      short: 'm',
      kind: 'text',
      value: 'FILE',
      description: 'A JSON object for the module.',
    },
    ...flags,
  },
  run: async (options, context) => (await import('../../index.ts')).writeModuleImage(options, context),
  format: formatArtifactFile,
};

const writeRootfsCommand: Command<WriteRootfsOptions, ArtifactFile> = {
  name: 'write rootfs-image',
  summary: 'Write an artifact of a root file system, as mender-artifact does.',
  example: 'deltaship write rootfs-image -n os-2.0 -t raspberrypi4 -f rootfs.ext4 -o os.mender',
  operands: [],
  flags: {
    ...flags,
    checksumProvide: {
      long: 'no-checksum-provide',
      kind: 'switch',
      description: 'Do not provide rootfs-image.checksum.',
    },
  },
  run: async (options, context) => (await import('../../index.ts')).writeRootfsImage(options, context),
  format: formatArtifactFile,
};

const writeRemovalCommand: Command<WriteRemovalOptions, ArtifactFile> = {
  name: 'write removal',
  summary: 'Write an artifact that takes an application off devices that have the deltaship module.',
  example: 'deltaship write removal -m shop -t raspberrypi4',
  operands: [],
  flags: {
    manifestName: { ...shipFlags.manifestName, required: true, description: "The application's name." },
    deviceTypes: shipFlags.deviceTypes,
    volumes: {
      long: 'volumes',
      kind: 'switch',
      description: "Remove its volumes, the files that it wrote and the device's settings for it too.",
    },
    softwareFilesystem: { ...shipFlags.softwareFilesystem, description: 'As the application was shipped with.' },
    outputPath: { ...flags.outputPath, description: "Default: the artifact's name, with .mender." },
    key: shipFlags.key,
  },
  takesDefaults: true,
  run: async (options, context) => (await import('../../index.ts')).writeRemoval(options, context),
  format: formatArtifactFile,
};

/** The `write` commands, which write artifacts that hold no release. */
export const writeCommands: Command[] = [writeModuleCommand, writeRootfsCommand, writeRemovalCommand];
