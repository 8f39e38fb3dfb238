import { listArtifactFiles } from '../artifact/files.ts';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { publicJob } from '../core/job.ts';
import type { TrustOptions, Verification } from '../ship/publish/verify-artifact.ts';
import { verifyArtifact } from '../ship/publish/verify-artifact.ts';

/** The options of `verify`. */
export interface VerifyOptions extends TrustOptions {
  files: string[];
}

/** Checks the format, checksums and signatures of artifacts, and says which checks were made. */
export const verify = publicJob(
  async (options: VerifyOptions, context: Context): Promise<{ artifacts: Verification[] }> => {
    if (options.githubRepository && !options.workflow) {
      throw new DeltashipError('USAGE', 'A repository alone does not say who may sign.', 'Add --workflow.');
    }
    const artifacts: Verification[] = [];
    for (const path of await listArtifactFiles(options.files))
      artifacts.push(await verifyArtifact(path, options, context));
    return { artifacts };
  },
);
