import { listArtifactFiles } from '../artifact/files.ts';
import type { Context } from '../core/context.ts';
import { publicJob } from '../core/job.ts';
import { parseTrust, type TrustOptions } from '../ship/publish/trust.ts';
import type { Verification } from '../ship/publish/verify-artifact.ts';
import { verifyArtifact } from '../ship/publish/verify-artifact.ts';

/** The options of `verify`. */
export interface VerifyOptions extends TrustOptions {
  files: string[];
}

/** Checks the format, checksums, signatures and provenance of artifacts, and says which checks were made. */
export const verify = publicJob(
  async (options: VerifyOptions, context: Context): Promise<{ artifacts: Verification[] }> => {
    const caller = { repository: options.githubRepository, defaultRepository: context.env.GITHUB_REPOSITORY };
    const trust = parseTrust(options, caller, context);
    const artifacts: Verification[] = [];
    for (const path of await listArtifactFiles(options.files))
      artifacts.push((await verifyArtifact(path, trust)).verification);
    return { artifacts };
  },
);
