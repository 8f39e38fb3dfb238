import * as z from 'zod/mini';
import { DeltashipError, hasCode } from '../core/errors.ts';
import { parseJson } from '../core/validate.ts';
import { digestSchema } from '../image/digest.ts';
import { type Digest, hexToDigest } from '../image/image.ts';
import { sha256 } from '../io/hash.ts';

const RECORD_FORMAT = 1;
/** The key in an artifact's meta-data. Its value is JSON text, as Mender client 4.0.0 takes no nested objects. */
const RECORD_KEY = 'deltaship';

/** One image of a record. */
export interface RecordedImage {
  /** The tag that the device knows it by. */
  tag: string;
  config: Digest;
  /** Where it can be pulled again, as `repository@digest`, if it came from a registry. */
  origin?: string;
  layers: { diffId: Digest; size: number }[];
}

/**
 * The record of what an artifact installs, which travels in its meta-data. A later delta is built against this, never
 * against what a tag has come to mean.
 */
export interface ReleaseRecord {
  format: typeof RECORD_FORMAT;
  name: string;
  version: string;
  module: string;
  platform: string;
  images: RecordedImage[];
  /** The digest of the Compose files and all that ships with them. */
  files: Digest;
  /** What the artifact is a delta from. */
  base: { version: string; images: Digest } | null;
}

/** Validates a record that was read from an artifact or the cache. */
export const recordSchema: z.ZodMiniType<ReleaseRecord> = z.object({
  format: z.literal(RECORD_FORMAT),
  name: z.string(),
  version: z.string(),
  module: z.string(),
  platform: z.string(),
  images: z.array(
    z.object({
      tag: z.string(),
      config: digestSchema,
      origin: z.optional(z.string()),
      layers: z.array(z.object({ diffId: digestSchema, size: z.int().check(z.gte(0)) })),
    }),
  ),
  files: digestSchema,
  base: z.nullable(z.object({ version: z.string(), images: digestSchema })),
});

/** Makes a record of the current format. */
export function createRecord(fields: Omit<ReleaseRecord, 'format'>): ReleaseRecord {
  return { format: RECORD_FORMAT, ...fields };
}

/** Gives the uncompressed size of each layer in a record, by diff ID. */
export function layerSizes({ images }: ReleaseRecord): Map<Digest, number> {
  return new Map(images.flatMap(({ layers }) => layers.map(({ diffId, size }) => [diffId, size])));
}

/** Encodes a record as the entry that it has in an artifact's meta-data. */
export function recordAsMetaData(record: ReleaseRecord): Record<string, string> {
  return { [RECORD_KEY]: JSON.stringify(record) };
}

/**
 * Reads the record in an artifact's meta-data. Another tool's artifact has none. `label` names the artifact in an
 * error.
 */
export function readRecord(metaData: Record<string, unknown> | undefined, label: string): ReleaseRecord | undefined {
  const text = metaData?.[RECORD_KEY];
  if (typeof text !== 'string') return undefined;
  return parseJson(text, recordSchema, (problem) => {
    const message = `The record in ${label} is damaged, or from a newer deltaship: ${problem}.`;
    return new DeltashipError('ARTIFACT_INVALID', message, 'Update deltaship.');
  });
}

/** Reads a record as `readRecord` does, but takes one that is damaged or of a later format as absent. */
export function findRecordInMetaData(metaData: Record<string, unknown> | undefined): ReleaseRecord | undefined {
  try {
    return readRecord(metaData, 'an artifact');
  } catch (error) {
    if (hasCode(error, 'ARTIFACT_INVALID')) return undefined;
    throw error;
  }
}

/**
 * Gives meta-data without its record's origins, for comparing two builds. An origin only says where an image can be had
 * again, and changes nothing that a device installs.
 */
export function withoutOrigins(metaData: Record<string, unknown>): Record<string, unknown> {
  const record = findRecordInMetaData(metaData);
  if (!record) return metaData;
  const images = record.images.map((image) => ({ ...image, origin: undefined }));
  return { ...metaData, ...recordAsMetaData({ ...record, images }) };
}

/**
 * Computes the digest that stands for a release's images, which an artifact provides as `<software>.images`. Devices
 * store it, so the way it is computed must never change.
 */
export function computeImagesDigest(release: {
  module: string;
  platform: string;
  images: readonly Pick<RecordedImage, 'tag' | 'config'>[];
}): Digest {
  const images = release.images.map(({ tag, config }) => `${tag} ${config}`).sort();
  return hexToDigest(sha256([release.module, release.platform, ...images].join('\n')));
}
