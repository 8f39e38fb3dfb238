import { publicJob } from '../core/job.ts';
import type { Inspection } from '../payload/inspect.ts';
import { inspectArtifact } from '../payload/inspect.ts';

/** Reads any Mender artifact of format 3, and checks all of it against its manifest. */
export const inspect = publicJob((path: string): Promise<Inspection> => inspectArtifact(path));
