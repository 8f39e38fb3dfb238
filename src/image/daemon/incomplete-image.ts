import type { Context } from '../../core/context.ts';
import { DeltashipError, hasCode } from '../../core/errors.ts';
import { Memo } from '../../core/memo.ts';
import type { SourceImage, SourceLayer } from '../candidates.ts';
import type { ImageReference } from '../reference.ts';
import type { InspectedImage } from './client.ts';

/** An image of the local engine, and the way to its registry. */
interface LocalImage {
  reference: ImageReference;
  inspected: InspectedImage;
  pull(reference: ImageReference): Promise<SourceImage>;
}

/**
 * Reads an image from the engine, and takes from its registry what the engine cannot save. The containerd store can run
 * an image whose blobs it has dropped, or never fetched. Only the very same content is taken, whatever the tag means now.
 */
export async function completeFromRegistry(
  read: () => Promise<SourceImage>,
  { reference, inspected: { id }, pull }: LocalImage,
  { log }: Context,
): Promise<SourceImage> {
  const pulls = new Memo<SourceImage>();
  let hasTold = false;

  async function findInRegistry<T>(failure: unknown, pick: (image: SourceImage) => T | undefined): Promise<T> {
    if (!hasCode(failure, 'IMAGE_INVALID', 'DAEMON_FAILED')) throw failure;
    if (!hasTold) log.info(`${failure.message} Asking ${reference.registry}.`);
    hasTold = true;
    let problem: string | undefined;
    // On the containerd store an image's ID is its digest in the registry that it was pulled from.
    for (const wanted of [reference, { ...reference, digest: id }]) {
      try {
        const found = pick(await pulls.get(wanted.digest ?? '', () => pull(wanted)));
        if (found) return found;
        problem ??= `${reference.registry} has another image under that name.`;
      } catch (error) {
        if (!hasCode(error, 'IMAGE_NOT_FOUND', 'PLATFORM_MISMATCH', 'REGISTRY_AUTH', 'REGISTRY_FAILED', 'NETWORK'))
          throw error;
        problem ??= error.message;
        if (hasCode(error, 'NETWORK')) break;
      }
    }
    const hint =
      'Remove the image from the engine and pull or build it again, or give it as a file with -f SERVICE FILE.';
    throw new DeltashipError(failure.code, `${failure.message} ${problem}`, hint, { cause: failure });
  }

  const isSame = ({ registryDigest, manifestDigest, config }: SourceImage): boolean =>
    [registryDigest, manifestDigest, config.digest].includes(id);
  try {
    const image = await read();
    const layers = image.layers.map((layer) => ({
      ...layer,
      findElsewhere: (failure: DeltashipError): Promise<SourceLayer> =>
        findInRegistry(failure, (other) => other.layers.find(({ diffId }) => diffId === layer.diffId)),
    }));
    return { ...image, layers };
  } catch (error) {
    return findInRegistry(error, (image) => (isSame(image) ? image : undefined));
  }
}
