import { setMaxListeners } from 'node:events';
import { resolve } from 'node:path';
import pLimit from 'p-limit';
import type { Context } from '../core/context.ts';
import { DeltashipError, hasCode } from '../core/errors.ts';
import { Memo } from '../core/memo.ts';
import { type ArchiveFiles, ArchiveOpener } from './archive/archive-files.ts';
import { readArchiveImage } from './archive/archive-image.ts';
import type { BlobStore } from './blob-store.ts';
import type { SourceImage, SourceLayer } from './candidates.ts';
import type { DaemonAddress } from './daemon/address.ts';
import { listDaemonChoices } from './daemon/choices.ts';
import { connectDaemon, type Daemon } from './daemon/client.ts';
import { readDaemonImage } from './daemon/daemon-image.ts';
import { completeFromRegistry } from './daemon/incomplete-image.ts';
import type { Image, Layer, StoredBlob } from './image.ts';
import { formatPlatform, type Platform } from './platform.ts';
import { formatReference, type ImageReference, qualifiedName } from './reference.ts';
import { pullImage } from './registry/pull.ts';
import { Registries } from './registry/registries.ts';

const CONCURRENT_LOADS = 4;

/**
 * The places where one job finds images: files, the local engine and registries. Within the job, a reference always
 * stands for the same image. Call `close` when done.
 */
export class ImageSources {
  readonly #store: BlobStore;
  readonly #context: Context;
  readonly #registries: Registries;
  readonly #opener: ArchiveOpener;
  readonly #closing = new AbortController();
  readonly #limit = pLimit(CONCURRENT_LOADS);
  readonly #running = new Set<Promise<unknown>>();
  readonly #images = new Memo<Image>();
  readonly #archives = new Memo<ArchiveFiles>();
  readonly #daemons = new Memo<Daemon | undefined>();
  readonly #built = new Map<string, ImageReference>();
  #daemonChoices: Promise<DaemonAddress[][]> | undefined;

  /** `ca` holds PEM certificates that registries may be signed by, beside the built-in ones. */
  constructor(store: BlobStore, context: Context, options: { ca?: string } = {}) {
    const signal = AbortSignal.any([this.#closing.signal, ...(context.signal ? [context.signal] : [])]);
    setMaxListeners(0, signal);
    this.#store = store;
    this.#context = { ...context, signal };
    this.#registries = new Registries(this.#context, options.ca);
    this.#opener = new ArchiveOpener(store, this.#context);
  }

  /** Notes that the job has built an image, which the engine has as `loadedAs`. A registry's is then older, and never taken. */
  markAsBuilt(reference: ImageReference, platform: Platform, loadedAs: ImageReference): void {
    this.#built.set(formatImageKey(reference, platform), loadedAs);
  }

  /** Says whether the job has built an image of this name. */
  wasBuilt(reference: ImageReference): boolean {
    return [...this.#built.keys()].some((key) => key.startsWith(`${formatName(reference)} `));
  }

  /** Reads an image from the local engine if that has it for the platform, and otherwise from its registry. */
  fromDaemonOrRegistry(reference: ImageReference, platform: Platform): Promise<Image> {
    return this.#images.get(`any ${formatImageKey(reference, platform)}`, async () => {
      const built = this.#built.get(formatImageKey(reference, platform));
      let mismatch: DeltashipError | undefined;
      this.#daemonChoices ??= listDaemonChoices(this.#context);
      for (const [position, addresses] of (await this.#daemonChoices).entries()) {
        try {
          const daemon = await this.#daemons.get(String(position), () => connectDaemon(addresses, this.#context));
          const image = daemon && (await this.#track(this.#fromDaemon(daemon, built ?? reference, platform)));
          if (image) return this.#toImage(image);
        } catch (error) {
          if (!hasCode(error, 'PLATFORM_MISMATCH')) throw error;
          if (built) throw error;
          this.#context.log.info(`${error.message} Asking ${reference.registry}.`);
          mismatch = error;
        }
      }
      if (built) {
        const message = `${formatReference(reference)} was built, but the local Docker engine does not give it.`;
        throw new DeltashipError('IMAGE_NOT_FOUND', message, 'Point DOCKER_HOST at the engine that docker uses.');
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
    return this.#images.get(`registry ${formatImageKey(reference, platform)}`, async () =>
      this.#toImage(await this.#pull(reference, platform)),
    );
  }

  /**
   * Reads an image from an archive or an OCI folder. `preferredTag` only chooses among several images, and need not be
   * there.
   */
  async fromFile(path: string, platform: Platform, preferredTag?: ImageReference): Promise<Image> {
    const files = await this.#archives.get(resolve(path), () => this.#track(this.#opener.openPath(path)));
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

  #pull(reference: ImageReference, platform: Platform): Promise<SourceImage> {
    return this.#track(pullImage(this.#registries, reference, platform, this.#context));
  }

  async #fromDaemon(daemon: Daemon, reference: ImageReference, platform: Platform): Promise<SourceImage | undefined> {
    const inspected = await daemon.inspect(reference);
    if (!inspected) return undefined;
    const name = formatReference(reference);
    const read = async (): Promise<SourceImage> => {
      const label = `${name} in the local Docker engine`;
      const image = await readDaemonImage(daemon, inspected, label, platform, this.#store, this.#opener);
      this.#context.log.info(`Using ${name} from the local Docker engine.`);
      return image;
    };
    return completeFromRegistry(
      read,
      { reference, inspected, pull: (wanted) => this.#pull(wanted, platform) },
      this.#context,
    );
  }

  /** Gives a source's image layers that load into the store. */
  #toImage({ config, registryDigest, layers }: SourceImage): Image {
    return {
      configDigest: config.digest,
      config: config.bytes,
      ...(registryDigest && { registryDigest }),
      layers: layers.map(
        (layer): Layer => ({
          diffId: layer.diffId,
          load: () => this.#track(this.#load(layer)),
          findStored: () => this.#store.find(layer.diffId),
        }),
      ),
    };
  }

  async #load({ diffId, read, label, findElsewhere }: SourceLayer): Promise<StoredBlob> {
    const stored = await this.#store.find(diffId);
    if (stored) return stored;
    try {
      return await this.#limit(() => {
        this.#context.signal?.throwIfAborted();
        return this.#store.obtain(diffId, read, label);
      });
    } catch (error) {
      if (!findElsewhere || !(error instanceof DeltashipError) || this.#context.signal?.aborted) throw error;
      return this.#load(await findElsewhere(error));
    }
  }

  /** Notes running work, so that `close` can wait for it. */
  #track<T>(work: Promise<T>): Promise<T> {
    this.#running.add(work);
    return work.finally(() => this.#running.delete(work));
  }
}

function formatImageKey(reference: ImageReference, platform: Platform): string {
  return `${formatName(reference)} ${formatPlatform(platform)}`;
}

function formatName(reference: ImageReference): string {
  return `${qualifiedName(reference)} ${reference.digest ?? reference.tag ?? 'latest'}`;
}
