// The replies of Mender's management API, as far as they are read. Go writes an empty list or map as null.
import * as z from 'zod/mini';

function listOf<T>(item: z.ZodMiniType<T>): z.ZodMiniType<T[]> {
  return z.pipe(
    z.nullish(z.array(item)),
    z.transform((items) => items ?? []),
  );
}

const metaDataSchema = z.nullish(z.union([z.array(z.unknown()), z.record(z.string(), z.unknown())]));

const artifactSchema = z.object({
  id: z.string(),
  name: z.string(),
  size: z.optional(z.number()),
  signed: z.optional(z.boolean()),
  device_types_compatible: listOf(z.string()),
  clears_artifact_provides: listOf(z.string()),
  artifact_provides: z.nullish(z.record(z.string(), z.string())),
  artifact_depends: z.nullish(z.record(z.string(), z.union([z.string(), z.array(z.string())]))),
  updates: listOf(
    z.object({
      type_info: z.nullish(z.object({ type: z.nullish(z.string()) })),
      files: listOf(z.object({ name: z.string(), checksum: z.optional(z.string()) })),
      metadata: metaDataSchema,
      meta_data: metaDataSchema,
    }),
  ),
});
/** An artifact in a reply. */
export type WireArtifact = z.infer<typeof artifactSchema>;

/** Validates a release. */
export const releaseSchema = z.object({
  name: z.string(),
  artifacts: listOf(artifactSchema),
  tags: listOf(z.string()),
  notes: z.nullish(z.string()),
});
/** A release in a reply. */
export type WireRelease = z.infer<typeof releaseSchema>;
/** Validates a page of releases. */
export const releasesSchema = listOf(releaseSchema);

/** Validates a signed download link. */
export const linkSchema = z.object({ uri: z.url({ protocol: /^https?$/ }) });

/** Validates the token's owner. */
export const userSchema = z.object({ id: z.string() });

const inventorySchema = z.object({
  updated_ts: z.nullish(z.string()),
  id: z.string(),
  attributes: listOf(z.object({ scope: z.string(), name: z.string(), value: z.unknown() })),
});
/** Validates a page of devices. */
export const inventoriesSchema = listOf(inventorySchema);

/** Validates a deployment's counters. */
export const statisticsSchema = z.record(z.string(), z.number());

/** Validates a deployment. */
export const deploymentSchema = z.object({
  finished: z.nullish(z.string()),
  statistics: z.optional(
    z.pipe(
      z.nullable(z.object({ status: z.nullish(statisticsSchema) })),
      z.transform((all) => all?.status ?? {}),
    ),
  ),
  created: z.nullish(z.string()),
  max_devices: z.nullish(z.number()),
  id: z.string(),
  name: z.string(),
  artifact_name: z.string(),
  status: z.string(),
});
/** Validates a page of deployments. */
export const deploymentsSchema = listOf(deploymentSchema);

const deviceStatusSchema = z.object({
  id: z.string(),
  status: z.string(),
  started: z.nullish(z.string()),
  finished: z.nullish(z.string()),
});
/** Validates a page of a deployment's devices. */
export const deviceStatusesSchema = listOf(deviceStatusSchema);

/** Validates the list of ids that a deployment is for. */
export const deviceIdsSchema = listOf(z.string());

/** Validates the body of an error. */
export const errorSchema = z.object({ error: z.string() });
