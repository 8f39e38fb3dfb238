import type { Context } from '../../core/context.ts';
import { DeltashipError } from '../../core/errors.ts';
import { parseChoice } from '../../core/validate.ts';
import { readCaCertificate } from '../../http/ca-certificate.ts';
import { parseReference } from '../../image/reference.ts';
import { Registries } from '../../image/registry/registries.ts';
import {
  fetchTagDigest,
  fetchTaggedManifest,
  listTags,
  pushTag,
  type RegistryRepository,
} from '../../image/registry/tags.ts';
import { parseVersion } from '../../version/version.ts';
import { openProduct, type TrainOptions } from './product.ts';
import { readState, requireFinished, requireMember, requireTrain } from './state.ts';
import { compareVersionNames, listSpellings, readLeadingV, spellLike, toFinalVersion, toSeries } from './versions.ts';

/** The options of `train.images`. */
export interface TrainImagesOptions extends TrainOptions {
  /** The one tag to move, `X.Y` or `latest`. Default: both. */
  only?: 'series' | 'latest';
  /** Move a tag even from a newer version. */
  allowBackwards?: boolean;
  caCert?: string;
}

/** What happened to the `X.Y` or `latest` tag of one image. */
export interface TrainImageTag {
  image: string;
  tag: string;
  version: string;
  /** The digest of the image's manifest at `version`. */
  digest: string;
  /** The version that the tag pointed at, if it matched one. */
  previous: string | null;
  /** `kept` is a tag that was left alone because it would have gone backwards. */
  outcome: 'moved' | 'current' | 'kept';
}

/** The image tags that were looked at, each with its outcome. */
export interface TrainImagesResult {
  tags: TrainImageTag[];
  dryRun: boolean;
}

/**
 * Points the `X.Y` and `latest` tags of each component's images at its released version. No tag moves until all have
 * been looked up.
 */
export async function moveImageTags(options: TrainImagesOptions, context: Context): Promise<TrainImagesResult> {
  const only = options.only && parseChoice(options.only, ['series', 'latest'], '--only');
  const product = await openProduct(options, context);
  const train = requireTrain(product, await readState(product));
  if (toFinalVersion(train.version) !== train.version) {
    const message = `${train.version} is a pre-release, which X.Y and latest never point at.`;
    throw new DeltashipError('TRAIN_STATE', message, 'Run "deltaship train promote", and finish the final release.');
  }
  requireFinished(train);
  const registries = new Registries(context, await readCaCertificate(options.caCert));
  const tags: TrainImageTag[] = [];
  const moves: (() => Promise<void>)[] = [];
  for (const { name, settings } of product.components) {
    const gitTag = requireMember(train, name).version;
    const pinned = spellLike(train.lastBuild?.at(-1)?.pins?.[name] ?? gitTag, gitTag);
    if (toFinalVersion(gitTag) !== gitTag) {
      context.log.warn(`${name} is at the pre-release ${gitTag}, so its image tags stay.`);
      continue;
    }
    for (const image of settings.images ?? []) {
      const repository = await registries.open(parseReference(image));
      const version = await findImageVersion(repository, pinned);
      const manifest = await fetchTaggedManifest(repository, version);
      const { digest } = manifest;
      for (const tag of [only !== 'latest' && toSeriesTag(version), only !== 'series' && 'latest']) {
        if (!tag) continue;
        const now = await fetchTagDigest(repository, tag);
        const { previous, mayBeNewer } =
          now === digest ? { previous: version } : await identifyTaggedVersion(repository, tag, now, version);
        const outcome = now === digest ? 'current' : mayBeNewer && !options.allowBackwards ? 'kept' : 'moved';
        tags.push({ image, tag, version, digest, previous, outcome });
        if (outcome === 'moved') moves.push(() => pushTag(repository, tag, manifest));
      }
    }
  }
  if (!product.dryRun) for (const move of moves) await move();
  return { tags, dryRun: product.dryRun };
}

/** Finds the tag that an image has for a version, with or without a leading `v`. With none, it gives the version. */
async function findImageVersion(repository: RegistryRepository, version: string): Promise<string> {
  for (const tag of listSpellings(version)) if (await fetchTagDigest(repository, tag)) return tag;
  return version;
}

/** Gives the `X.Y` tag that goes with an image's version: `v1.2.3` gives `v1.2`. */
function toSeriesTag(version: string): string {
  return readLeadingV(version) + toSeries(version);
}

/** Finds the highest version with the digest that `tag` has. With none, any newer version may have been rebuilt. */
async function identifyTaggedVersion(
  repository: RegistryRepository,
  tag: string,
  digest: string | undefined,
  version: string,
): Promise<{ previous: string | null; mayBeNewer?: boolean }> {
  if (!digest) return { previous: null };
  const candidates = (await listTags(repository))
    .filter((each) => parseVersion(each) && (tag === 'latest' || toSeriesTag(each) === tag))
    .sort((a, b) => compareVersionNames(b, a));
  for (const candidate of candidates) {
    if ((await fetchTagDigest(repository, candidate)) !== digest) continue;
    return { previous: candidate, mayBeNewer: compareVersionNames(candidate, version) > 0 };
  }
  return { previous: null, mayBeNewer: candidates.some((each) => compareVersionNames(each, version) > 0) };
}
