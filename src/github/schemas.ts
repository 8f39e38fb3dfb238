// The parts of GitHub's REST replies that are used, under their names there.
import * as z from 'zod/mini';

/** The schema of a release's asset. */
export const assetSchema = z.object({
  id: z.number(),
  name: z.string(),
  size: z.number(),
  /** `uploaded`, or `starter` for what a failed upload leaves behind. */
  state: z.string(),
  digest: z.nullish(z.string()),
});

/** The schema of a release, published or draft. */
export const githubReleaseSchema = z.object({
  id: z.number(),
  tag_name: z.string(),
  body: z.nullish(z.string()),
  draft: z.boolean(),
  /** Older Enterprise servers have no immutable releases. */
  immutable: z.optional(z.boolean()),
  html_url: z.string(),
  upload_url: z.string(),
  assets: z.array(assetSchema),
});

/** The schema of a repository. */
export const repositorySchema = z.object({ full_name: z.string() });

/** The schema of the workflow run that a dispatch started. */
export const runSchema = z.object({ html_url: z.string() });

/** The schema of the body of an unsuccessful reply. */
export const errorReplySchema = z.object({
  message: z.string(),
  errors: z.optional(z.array(z.unknown())),
});

/** An asset as GitHub's API describes it. */
export type AssetReply = z.infer<typeof assetSchema>;
/** A release as GitHub's API describes it. */
export type ReleaseReply = z.infer<typeof githubReleaseSchema>;

/**
 * Gives an asset's SHA-256 in hex, if GitHub lists one. Older Enterprise servers, and older assets anywhere, have no
 * digest.
 */
export function parseAssetSha256({ digest }: AssetReply): string | undefined {
  return /^sha256:([0-9a-f]{64})$/.exec(digest ?? '')?.[1];
}
