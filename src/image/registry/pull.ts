import type { Context } from '../../core/context.ts';
import { DeltashipError, hasCode } from '../../core/errors.ts';
import type { SourceImage, SourceLayer } from '../candidates.ts';
import type { Platform } from '../platform.ts';
import { formatReference, type ImageReference } from '../reference.ts';
import type { Registries } from './registries.ts';
import { readRegistryImage } from './registry-image.ts';
import type { RegistryRepository } from './tags.ts';

/**
 * Reads an image from the first mirror that has it, or else from its registry. A layer that a mirror cannot give comes
 * from the next place that has the same image.
 */
export async function pullImage(
  registries: Registries,
  reference: ImageReference,
  platform: Platform,
  context: Context,
): Promise<SourceImage> {
  const { log, signal } = context;
  const name = formatReference(reference);
  const { mirrors, primary } = await registries.planPull(reference);

  async function read(place: RegistryRepository, digest: ImageReference['digest']): Promise<SourceImage> {
    const image = await readRegistryImage(
      place.session,
      { ...place.reference, ...(digest && { digest }) },
      platform,
      context,
    );
    log.info(`Using ${name} from the ${place === primary ? 'registry' : 'mirror'} ${place.session.registry}.`);
    return image;
  }

  function noteFailure({ session }: RegistryRepository, error: DeltashipError): void {
    const level = hasCode(error, 'IMAGE_NOT_FOUND', 'PLATFORM_MISMATCH') ? 'info' : 'warn';
    log[level](`The mirror ${session.registry} did not give ${name}: ${error.message}`);
  }

  async function readFrom(
    [mirror, ...others]: RegistryRepository[],
    digest?: ImageReference['digest'],
  ): Promise<SourceImage> {
    if (!mirror) return read(primary, digest);
    let image: SourceImage;
    try {
      image = await read(mirror, digest);
    } catch (error) {
      if (!(error instanceof DeltashipError) || signal?.aborted) throw error;
      noteFailure(mirror, error);
      return readFrom(others, digest);
    }
    let next: Promise<SourceImage> | undefined;
    const layers = image.layers.map((layer, position) => ({
      ...layer,
      async findElsewhere(failure: DeltashipError): Promise<SourceLayer> {
        if (!next) noteFailure(mirror, failure);
        // By digest, as the tag may have moved on since the mirror saw it.
        next ??= readFrom(others, image.registryDigest);
        return (await next).layers[position] as SourceLayer;
      },
    }));
    return { ...image, layers };
  }
  return readFrom(mirrors);
}
