import { readFile } from 'node:fs/promises';
import * as z from 'zod/mini';
import type { Environment } from '../core/context.ts';

/** What started a workflow's run. */
export interface WorkflowEvent {
  /** The tag that the run is for, if it is for one. */
  tag: string | undefined;
  /** False where that is not known, too. */
  isPublicRepository: boolean;
  /** Whether the run is for a pull request from a fork. */
  isFromFork: boolean;
}

// The head's repository is null once a fork is deleted.
const sideSchema = z.object({ repo: z.nullish(z.object({ full_name: z.optional(z.string()) })) });
const payloadSchema = z.object({
  repository: z.optional(z.object({ private: z.optional(z.boolean()) })),
  pull_request: z.optional(z.object({ head: z.optional(sideSchema), base: z.optional(sideSchema) })),
});

/** Reads what started the run, from the runner's variables and the event's file. */
export async function readEvent(env: Environment): Promise<WorkflowEvent> {
  const written = await readFile(env.GITHUB_EVENT_PATH ?? '', 'utf8')
    .then(JSON.parse)
    .catch(() => undefined);
  const { repository, pull_request: pullRequest } = payloadSchema.safeParse(written).data ?? {};
  const home = pullRequest?.base?.repo?.full_name ?? env.GITHUB_REPOSITORY;
  // That event runs the repository's own code, with its secrets.
  const head = env.GITHUB_EVENT_NAME === 'pull_request_target' ? undefined : pullRequest?.head;
  return {
    tag: env.GITHUB_REF_TYPE === 'tag' ? env.GITHUB_REF_NAME || env.GITHUB_REF?.replace('refs/tags/', '') : undefined,
    isPublicRepository: repository?.private === false,
    isFromFork: head !== undefined && head.repo?.full_name !== home,
  };
}
