import * as z from 'zod/mini';
import { DeltashipError } from '../core/errors.ts';
import { type ErrorFactory, parseJson } from '../core/validate.ts';
import { computeDigest, digestSchema } from './digest.ts';
import type { Digest } from './image.ts';
import { checkLimit, MAX_LAYERS } from './limits.ts';
import { normalizePlatform, type Platform } from './platform.ts';

// The JSON documents of the OCI image specification. Docker's differ only in their media types.

/** The media types of an index: OCI's, then Docker's. */
export const INDEX_TYPES = [
  'application/vnd.oci.image.index.v1+json',
  'application/vnd.docker.distribution.manifest.list.v2+json',
];
/** The media types of an image manifest: OCI's, then Docker's. */
export const MANIFEST_TYPES = [
  'application/vnd.oci.image.manifest.v1+json',
  'application/vnd.docker.distribution.manifest.v2+json',
];

const platformFields = {
  os: z.optional(z.string()),
  architecture: z.optional(z.string()),
  variant: z.nullish(z.string()),
};

const descriptorSchema = z.object({
  mediaType: z.optional(z.string()),
  artifactType: z.optional(z.string()),
  digest: digestSchema,
  size: z.int().check(z.gte(0)),
  platform: z.nullish(z.object(platformFields)),
  annotations: z.nullish(z.record(z.string(), z.string())),
  urls: z.nullish(z.array(z.string())),
});

// An index may list content under any algorithm, which must not hide the images beside it.
const otherAlgorithmSchema = z.pipe(
  z.object({ digest: z.string().check(z.regex(/^(?!sha256:)[a-z0-9+._-]+:[\w=-]+$/)) }),
  z.transform(() => undefined),
);
const entriesSchema = z.pipe(
  z.array(z.union([otherAlgorithmSchema, descriptorSchema])),
  z.transform((entries) => entries.filter((entry) => entry !== undefined)),
);

const manifestSchema = z.object({
  schemaVersion: z.optional(z.number()),
  artifactType: z.optional(z.string()),
  manifests: z.nullish(entriesSchema),
  config: z.optional(descriptorSchema),
  layers: z.nullish(z.array(descriptorSchema)),
});

const configSchema = z.object({
  ...platformFields,
  rootfs: z.object({ diff_ids: z.nullish(z.array(digestSchema)) }),
});

/** An OCI descriptor, which points to a manifest, a configuration or a layer by digest. */
export type Descriptor = z.infer<typeof descriptorSchema>;

/** An image manifest if it has `config`, and otherwise an index. */
export type Manifest = z.infer<typeof manifestSchema>;

/** An image's configuration: its exact bytes, and the parts of it that deltaship reads. */
export interface ImageConfig {
  bytes: Uint8Array;
  digest: Digest;
  platform: Platform;
  diffIds: Digest[];
}

/** Gives the factory of IMAGE_INVALID errors for the image or document that `label` names. */
export function invalidImageErrors(label: string): ErrorFactory {
  const hint = 'Build, save or push the image again with a current tool.';
  return (problem) => new DeltashipError('IMAGE_INVALID', `${label} cannot be used: ${problem}.`, hint);
}

/** Parses an image manifest or an index. `label` names it in errors. */
export function parseManifest(bytes: Uint8Array, label: string): Manifest {
  const refuse = invalidImageErrors(label);
  const manifest = parseJson(bytes, manifestSchema, refuse);
  if (manifest.schemaVersion === 1) throw refuse("it has Docker's retired schema 1");
  // Tools would disagree about which image such a document stands for.
  if (manifest.config && manifest.manifests) throw refuse('it is both an index and a manifest');
  if (!manifest.config && manifest.manifests === undefined) throw refuse('it is neither an index nor a manifest');
  return manifest;
}

/** Parses an image's configuration. `label` names it in errors. */
export function parseConfig(bytes: Uint8Array, label: string): ImageConfig {
  const config = parseJson(bytes, configSchema, invalidImageErrors(label));
  const diffIds = config.rootfs.diff_ids ?? [];
  checkLimit(diffIds.length, MAX_LAYERS, 'layers', label);
  return { bytes, digest: computeDigest(bytes), platform: normalizePlatform(config), diffIds };
}

/** Pairs each diff ID of a configuration with the layer that a manifest lists in the same place. */
export function pairLayers<T>(config: ImageConfig, layers: readonly T[], label: string): [Digest, T][] {
  const { diffIds } = config;
  if (layers.length === diffIds.length) return diffIds.map((diffId, position) => [diffId, layers[position] as T]);
  throw invalidImageErrors(label)(
    `its manifest and its configuration count ${layers.length} and ${diffIds.length} layers`,
  );
}
