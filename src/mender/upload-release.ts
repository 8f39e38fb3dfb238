import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import type { MenderClient } from './client.ts';
import { cutToFit } from './limits.ts';
import { checkUpload, type LocalArtifact, uploadArtifact } from './upload.ts';

/** How a release is named and labelled on the Mender server. */
export interface PublishOptions {
  /** Gives deltas the release's own name. Only for servers that match depends to devices: hosted Mender and Enterprise. */
  sameName?: boolean;
  releaseNotes?: string;
  /** Added to the tags that the release has. */
  releaseTags?: string[];
}

/** An artifact that the server now has. */
export interface UploadedArtifact {
  id: string;
  name: string;
  path: string;
  /** False if the server already had it. */
  uploaded: boolean;
}

const MAX_NOTES_BYTES = 1024;
const MAX_TAGS = 20;

/** Fails on release tags that the server would refuse, so that this shows before any work. */
export function checkReleaseTags({ releaseTags = [] }: PublishOptions): void {
  const wrong = releaseTags.find((tag, index) => !/^[\w.-]+$/.test(tag) || index >= MAX_TAGS);
  if (wrong === undefined) return;
  const hint = `Give at most ${MAX_TAGS}, each of letters, digits and "_.-".`;
  throw new DeltashipError('USAGE', `--release-tag cannot be ${JSON.stringify(wrong)}.`, hint);
}

/**
 * Uploads artifacts, and sets their releases' notes and tags. It uploads none if any is in conflict with the server's.
 */
export async function uploadArtifacts(
  client: MenderClient,
  artifacts: LocalArtifact[],
  options: PublishOptions,
  context: Context,
): Promise<UploadedArtifact[]> {
  for (const artifact of artifacts) await checkUpload(client, artifact, options);
  const uploads: UploadedArtifact[] = [];
  for (const artifact of artifacts) {
    uploads.push({
      ...(await uploadArtifact(client, artifact, context, options)),
      name: artifact.name,
      path: artifact.path,
    });
  }
  // The server takes notes as one line.
  const line = options.releaseNotes?.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  const notes = line && cutToFit(line, MAX_NOTES_BYTES);
  if (notes !== line)
    context.log.warn(`The release notes are cut to the ${MAX_NOTES_BYTES} bytes that the server takes.`);
  const tags = options.releaseTags?.map((tag) => tag.toLowerCase()) ?? [];
  for (const name of new Set(artifacts.map((artifact) => artifact.name))) {
    if (notes) await client.setReleaseNotes(name, notes);
    if (tags.length > 0)
      await client.setReleaseTags(name, [...new Set([...((await client.release(name))?.tags ?? []), ...tags])]);
  }
  return uploads;
}
