import type { RecordCache } from '../../cache/records.ts';
import type { GitHubClient } from '../../github/client.ts';
import type { MenderClient } from '../../mender/client.ts';
import type { ShippedArtifact } from '../../payload/unpack.ts';
import type { Application } from '../application.ts';
import type { Checkout } from '../checkout.ts';
import { cacheSource } from './cache.ts';
import { fileSource } from './files.ts';
import { githubSource } from './github.ts';
import { menderServerSource } from './mender-server.ts';
import type { BaseSource } from './source.ts';

/** The application whose earlier releases are wanted, and the places that a job can reach. */
export interface BaseScope {
  application: Application;
  checkout: Checkout;
  records: RecordCache;
  mender: MenderClient | undefined;
  github: GitHubClient | undefined;
}

/**
 * Lists a job's base sources, the most trusted first. `files` are those given with `--base`. The cache comes last, as it
 * also holds trial builds that no device ever got.
 */
export function listBaseSources(
  { application, records, mender, github }: BaseScope,
  files: (ShippedArtifact | undefined)[],
  tagPrefix: string | undefined,
): BaseSource[] {
  return [
    fileSource('--base', files),
    ...(mender ? [menderServerSource(mender, application)] : []),
    ...(github ? [githubSource(github, application, tagPrefix)] : []),
    cacheSource(records),
  ];
}
