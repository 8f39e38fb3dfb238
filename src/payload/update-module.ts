import type { ArtifactPayload } from '../artifact/writer.ts';
import type { ErrorFactory } from '../core/validate.ts';
import type { Digest, Image } from '../image/image.ts';
import type { Chunks, Content } from '../io/content.ts';
import type { Compression } from '../io/decompress.ts';
import type { Scratch } from '../io/scratch.ts';
import type { TarEntry } from '../io/tar-writer.ts';
import type { Base } from './base.ts';
import type { FileChanges } from './file-delta.ts';
import type { LayerPatcher } from './layer-patcher.ts';
import type { LayerTransfer } from './layer-transfer.ts';

/** The values of `--module`. Each has a file in `modules/`, and an entry in `modules.ts`. */
export const MODULE_NAMES = ['app', 'docker-compose', 'docker', 'deltaship'] as const;
/** The name of an update module that deltaship builds for. */
export type ModuleName = (typeof MODULE_NAMES)[number];

/** An image of a release, with the tag that devices know it by. */
export interface ShippedImage extends Image {
  /** Our tag for it, as the Compose file names it. */
  tag: string;
  /** Where it can be pulled, as `repository@digest`. */
  origin?: string;
}

/** The seconds that our module gives the services to become healthy, unless the user says otherwise. */
export const DEFAULT_HEALTH_TIMEOUT_S = 120;

/** How long our module waits on a device, in seconds. What is absent is left to the device's own configuration. */
export interface UpdateTimes {
  /** For the services to become healthy. */
  healthTimeout: number;
  /** For healthy services to show a fault, before the commit. */
  settleTime?: number;
  /** For the application to let go of its lock. */
  lockTimeout?: number;
}

/** What an update module is asked to put into a payload. */
export interface PayloadRequest {
  /** The Compose project's name. */
  project: string;
  version: string;
  platform: string;
  images: ShippedImage[];
  /** The files of the project's folder on the device. */
  files: TarEntry[];
  /** What the device is known to hold. Absent for a full artifact. */
  base?: Base;
  compression: Compression;
  /** The devices have Docker older than 25. */
  legacyDocker: boolean;
  times: UpdateTimes;
}

/** What an update module builds a payload with. */
export interface PayloadTools {
  scratch: Scratch;
  patcher: LayerPatcher;
  /** Compresses with the request's compression, and with as much effort as this artifact deserves. */
  compress(content: Content): Chunks;
}

/** One of the project's files, as an artifact carries it. */
export interface CarriedFile {
  name: string;
  how: 'whole' | 'patch';
  /** The file, or its patch. */
  content: Content;
}

/** A payload that is ready to go into an artifact. */
export interface BuiltPayload extends ArtifactPayload {
  metaData: Record<string, unknown>;
  /**
   * How each layer of the images reaches the device. A layer that several images share may be listed more than once.
   */
  transfers: LayerTransfer[];
  /** Only in a file delta: the project's files that it carries. Any other payload has all of them, whole. */
  carriedFiles?: CarriedFile[];
}

/** A file of a payload, as it streams out of an artifact. */
export interface StreamedPayloadFile {
  name: string;
  chunks: Chunks;
  /** The meta-data of its artifact. */
  metaData: Record<string, unknown> | undefined;
}

/** Takes what a module finds in a payload. It ignores any digest that the artifact's record does not list. */
export interface LayerSink {
  /** Names the artifact in errors. */
  label: string;
  /** Builds the error for a payload that is malformed. */
  refuse: ErrorFactory;
  /** Takes a whole layer, or an image's configuration. */
  addBlob(digest: Digest, chunks: Chunks): Promise<void>;
  /** Takes the patch that rebuilds a layer. */
  addPatch(diffId: Digest, chunks: Chunks): Promise<void>;
  /** Takes the layers that the patch of `diffId` copies from, in order. */
  setPatchSources(diffId: Digest, sources: Digest[]): void;
}

/** What an artifact holds of the Compose project, apart from its images. */
export interface PackedProject {
  /** Names the artifact in errors. */
  label: string;
  /** Builds the error for a payload that is malformed. */
  refuse: ErrorFactory;
  metaData: Record<string, unknown> | undefined;
  /** Streams one of the module's `projectFileNames`. */
  open(name: string): Chunks;
}

/** The part of a `PayloadRequest` that only the payload remembers. A module that does not wait gives no times. */
export interface ShippedProject extends Pick<PayloadRequest, 'project' | 'files'> {
  times?: UpdateTimes;
  /** In a file delta, `files` are only those that it carries whole, and this says how to get the rest. */
  changes?: FileChanges;
}

/**
 * One Mender update module, the program that installs a payload on the device: how it behaves there, and how its
 * payload is built and read back.
 */
export interface UpdateModule {
  /** The value of `--module`. It is also the artifact's payload type, so the device's executable must have this name. */
  name: ModuleName;
  /** The module removes a failed release's tags, so two releases must not share one. */
  needsTagPerRelease: boolean;
  /** Data written into the project's folder is lost at the next update. */
  replacesFolder: boolean;
  /** The project's folder moves after the start, which breaks relative mounts. */
  renamesFolder: boolean;
  /** The module watches the new services, and honours the `UpdateTimes`. */
  watchesServices: boolean;
  /** A file that is private at the source is private on the device too. */
  keepsModes: boolean;
  /** A delta can take the project's files from its base. */
  readsFileDeltas?: boolean;
  /** A delta can have native patches. */
  readsNative?: boolean;
  /** The device pulls the images itself and reads no Compose file, so there are no deltas and no files. */
  pullsImages: boolean;
  /** The payload has files whose names end in `.gz`, which some Mender clients leave out of their signature check. */
  hasGzipFiles: boolean;
  /** The files of the payload that `readProject` needs. */
  projectFileNames: string[];
  /** Lays out the payload of a full artifact or, if the request has a base, of a delta. */
  build(request: PayloadRequest, tools: PayloadTools): Promise<BuiltPayload>;
  /** Reads one file of a payload that `build` made, and hands the layers, configurations and patches in it to `sink`. */
  unpack(file: StreamedPayloadFile, sink: LayerSink): Promise<void>;
  /** Reads back the project's files and settings, as `build` was given them. */
  readProject(packed: PackedProject, scratch: Scratch): Promise<ShippedProject>;
}

/** What the name starts with of an artifact that installs our module itself. */
export const MODULE_ARTIFACT_PREFIX = 'deltaship-module-';
