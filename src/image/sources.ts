import { setMaxListeners } from 'node:events';
import { resolve } from 'node:path';
import pLimit from 'p-limit';
import type { Context } from '../core/context.ts';
import { DeltashipError, hasCode } from '../core/errors.ts';
import { HttpClient } from '../http/client.ts';
import { type ArchiveFiles, ArchiveOpener } from './archive/archive-files.ts';
import { readArchiveImage } from './archive/archive-image.ts';
import type { BlobStore } from './blob-store.ts';
import type { SourceImage } from './candidates.ts';
import { connectDaemon, type Daemon } from './daemon/client.ts';
import { readDaemonImage } from './daemon/daemon-image.ts';
import type { Image, Layer, StoredBlob } from './image.ts';
import { formatPlatform, type Platform } from './platform.ts';
import { formatReference, type ImageReference, qualifiedName } from './reference.ts';
import { readRegistryImage } from './registry/registry-image.ts';
import { RegistrySession } from './registry/session.ts';

const CONCURRENT_LOADS = 4;

/**
 * The places where one job finds images: files, the local engine and registries. Within the job, a reference always
 * stands for the same image. Call `close` when done.
 */
export class ImageSources {
  readonly #store: BlobStore;
  readonly #context: Context;
  readonly #http: HttpClient;
  readonly #opener: ArchiveOpener;
  readonly #closing = new AbortController();
  readonly #limit = pLimit(CONCURRENT_LOADS);
  readonly #running = new Set<Promise<unknown>>();
  readonly #images = new Map<string, Promise<Image>>();
  readonly #archives = new Map<string, Promise<ArchiveFiles>>();
  readonly #sessions = new Map<string, RegistrySession>();
  #daemon: Promise<Daemon | undefined> | undefined;

  /** `ca` holds PEM certificates that registries may be signed by, beside the built-in ones. */
  constructor(store: BlobStore, context: Context, options: { ca?: string } = {}) {
    const signal = AbortSignal.any([this.#closing.signal, ...(context.signal ? [context.signal] : [])]);
    setMaxListeners(0, signal);
    this.#store = store;
    this.#context = { ...context, signal };
    this.#http = new HttpClient(this.#context, { ca: options.ca });
    this.#opener = new ArchiveOpener(store, this.#context);
  }

  /** Reads an image from the local engine if that has it for the platform, and otherwise from its registry. */
  fromDaemonOrRegistry(reference: ImageReference, platform: Platform): Promise<Image> {
    return getOrCreate(this.#images, `any ${formatImageKey(reference, platform)}`, async () => {
      let mismatch: DeltashipError | undefined;
      try {
        const image = await this.#track(this.#fromDaemon(reference, platform));
        if (image) return image;
      } catch (error) {
        if (!hasCode(error, 'PLATFORM_MISMATCH')) throw error;
        this.#context.log.info(`${error.message} Asking ${reference.registry}.`);
        mismatch = error;
      }
      return this.fromRegistry(reference, platform).catch((cause) => {
        // An image that was built here for the wrong platform is in no registry, and the platform is what to fix.
        if (!mismatch || !hasCode(cause, 'IMAGE_NOT_FOUND', 'REGISTRY_AUTH', 'NETWORK')) throw cause;
        throw new DeltashipError(mismatch.code, `${mismatch.message} ${cause.message}`, mismatch.hint, { cause });
      });
    });
  }

  /** Reads an image from its registry, without asking the local engine. */
  fromRegistry(reference: ImageReference, platform: Platform): Promise<Image> {
    const { registry } = reference;
    return getOrCreate(this.#images, `registry ${formatImageKey(reference, platform)}`, async () => {
      const session = getOrCreate(
        this.#sessions,
        registry,
        () => new RegistrySession(registry, this.#http, this.#context),
      );
      const image = await this.#track(readRegistryImage(session, reference, platform, this.#context));
      this.#context.log.info(`Using ${formatReference(reference)} from the registry ${registry}.`);
      return this.#toImage(image);
    });
  }

  /**
   * Reads an image from an archive or an OCI folder. `preferredTag` only chooses among several images, and need not be
   * there.
   */
  async fromFile(path: string, platform: Platform, preferredTag?: ImageReference): Promise<Image> {
    const files = await getOrCreate(this.#archives, resolve(path), () => this.#track(this.#opener.openPath(path)));
    const image = await readArchiveImage(files, path, platform, preferredTag);
    this.#context.log.info(`Using the image in ${path}.`);
    return this.#toImage(image);
  }

  /** Stops transfers and removes temporary files. Layers that were loaded stay in the store. */
  async close(): Promise<void> {
    this.#closing.abort();
    await Promise.allSettled(this.#running);
    await this.#opener.close();
  }

  async #fromDaemon(reference: ImageReference, platform: Platform): Promise<Image | undefined> {
    this.#daemon ??= connectDaemon(this.#context);
    const daemon = await this.#daemon;
    const image = daemon && (await readDaemonImage(daemon, reference, platform, this.#store, this.#opener));
    if (!image) return undefined;
    this.#context.log.info(`Using ${formatReference(reference)} from the local Docker engine.`);
    return this.#toImage(image);
  }

  /** Gives a source's image layers that load into the store. */
  #toImage({ config, registryDigest, layers }: SourceImage): Image {
    return {
      configDigest: config.digest,
      config: config.bytes,
      ...(registryDigest && { registryDigest }),
      layers: layers.map((layer): Layer => ({ diffId: layer.diffId, load: () => this.#track(this.#load(layer)) })),
    };
  }

  async #load({ diffId, read, label }: SourceImage['layers'][number]): Promise<StoredBlob> {
    const stored = await this.#store.find(diffId);
    if (stored) return stored;
    return this.#limit(() => {
      this.#context.signal?.throwIfAborted();
      return this.#store.obtain(diffId, read, label);
    });
  }

  /** Notes running work, so that `close` can wait for it. */
  #track<T>(work: Promise<T>): Promise<T> {
    this.#running.add(work);
    return work.finally(() => this.#running.delete(work));
  }
}

function formatImageKey(reference: ImageReference, platform: Platform): string {
  return `${qualifiedName(reference)} ${reference.digest ?? reference.tag ?? 'latest'} ${formatPlatform(platform)}`;
}

function getOrCreate<T>(known: Map<string, T>, key: string, create: () => T): T {
  const value = known.get(key) ?? create();
  known.set(key, value);
  return value;
}
