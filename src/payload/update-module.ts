import type { ArtifactPayload } from '../artifact/writer.ts';
import type { Image } from '../image/image.ts';
import type { Chunks, Content } from '../io/content.ts';
import type { Compression } from '../io/decompress.ts';
import type { Scratch } from '../io/scratch.ts';
import type { TarEntry } from '../io/tar-writer.ts';
import type { Base } from './base.ts';
import type { LayerPatcher } from './layer-patcher.ts';
import type { LayerTransfer } from './layer-transfer.ts';

export const MODULE_NAMES = ['app', 'docker-compose', 'docker', 'deltaship'] as const;
export type ModuleName = (typeof MODULE_NAMES)[number];

export interface ShippedImage extends Image {
  /** Our tag for it, as the Compose file names it. */
  tag: string;
  /** Where it can be pulled, as `repository@digest`. */
  origin?: string;
}

export interface PayloadRequest {
  /** The Compose project's name. */
  project: string;
  version: string;
  platform: string;
  images: ShippedImage[];
  /** The project's folder. */
  files: TarEntry[];
  base?: Base;
  compression: Compression;
  /** The devices have Docker older than 25. */
  legacyDocker: boolean;
  /** How many seconds the services have to become healthy. */
  healthTimeout: number;
}

export interface PayloadTools {
  scratch: Scratch;
  patcher: LayerPatcher;
  /** With the request's compression, and as much effort as this artifact deserves. */
  compress(content: Content): Chunks;
}

export interface BuiltPayload extends ArtifactPayload {
  metaData: Record<string, unknown>;
  /** At least one for each layer of the images. */
  transfers: LayerTransfer[];
}

/** What differs between the update modules that we build for. */
export interface UpdateModule {
  name: ModuleName;
  /** The module removes a failed release's tags, so two releases must not share one. */
  needsTagPerRelease: boolean;
  /** Data written into the project's folder is lost at the next update. */
  replacesFolder: boolean;
  /** The project's folder moves after the start, which breaks relative mounts. */
  renamesFolder: boolean;
  /** The device pulls the images itself and reads no Compose file, so there are no deltas and no files. */
  pullsImages: boolean;
  build(request: PayloadRequest, tools: PayloadTools): Promise<BuiltPayload>;
}
