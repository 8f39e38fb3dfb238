import { stat } from 'node:fs/promises';
import { listArtifactFiles } from '../artifact/files.ts';
import { readArtifact } from '../artifact/reader.ts';
import type { Context } from '../core/context.ts';
import { publicJob } from '../core/job.ts';
import { readChunks } from '../io/content.ts';
import { connectMender, type ServerOptions } from '../mender/connect.ts';
import { checkReleaseTags, type PublishOptions, type UploadedArtifact } from '../mender/upload-release.ts';
import { checkAndUpload, type OutgoingArtifact } from '../ship/publish/checked-upload.ts';

/** The options of `upload`. */
export interface UploadFilesOptions extends ServerOptions, PublishOptions {
  files: string[];
  description?: string;
}

/** Uploads artifacts from any tool to the Mender server, but for those that it has. Each is checked first. */
export const upload = publicJob(
  async (options: UploadFilesOptions, context: Context): Promise<{ artifacts: UploadedArtifact[] }> => {
    checkReleaseTags(options);
    const client = await connectMender(options, context, 'An upload');
    const artifacts: OutgoingArtifact[] = [];
    for (const path of await listArtifactFiles(options.files)) {
      const { group, dependsOnNames, dependsOnGroups, ...contents } = await readArtifact(readChunks(path), path);
      // The server merges the two levels of the header.
      const provides = { ...contents.provides, ...(group && { artifact_group: group }) };
      const depends = {
        ...contents.depends,
        ...(dependsOnNames && { artifact_name: dependsOnNames }),
        ...(dependsOnGroups && { artifact_group: dependsOnGroups }),
      };
      artifacts.push({
        ...contents,
        provides,
        depends,
        path,
        bytes: (await stat(path)).size,
        description: options.description,
      });
    }
    return { artifacts: await checkAndUpload(client, artifacts, options, context) };
  },
);
