// The parts of GitHub's REST replies that are used, under their names there.
import * as z from 'zod/mini';

export const assetSchema = z.object({
  id: z.number(),
  name: z.string(),
  size: z.number(),
  /** `uploaded`, or `starter` for what a failed upload leaves behind. */
  state: z.string(),
  digest: z.nullish(z.string()),
});

export const releaseSchema = z.object({
  id: z.number(),
  tag_name: z.string(),
  body: z.nullish(z.string()),
  draft: z.boolean(),
  html_url: z.string(),
  upload_url: z.string(),
  assets: z.array(assetSchema),
});

export const repositorySchema = z.object({ full_name: z.string() });

export const runSchema = z.object({ html_url: z.string() });

export const errorSchema = z.object({
  message: z.string(),
  errors: z.optional(z.array(z.unknown())),
});

export type StoredAsset = z.infer<typeof assetSchema>;
export type StoredRelease = z.infer<typeof releaseSchema>;

/** Older Enterprise servers, and older assets anywhere, have no digest. */
export function assetSha256({ digest }: StoredAsset): string | undefined {
  return /^sha256:([0-9a-f]{64})$/.exec(digest ?? '')?.[1];
}
