import { readFile } from 'node:fs/promises';
import * as z from 'zod/mini';
import type { Environment } from '../../core/context.ts';

const eventSchema = z.object({
  pull_request: z.object({
    number: z.int(),
    head: z.optional(z.object({ sha: z.optional(z.string()) })),
  }),
});

/** The pull request that a workflow runs for. */
export interface PullRequest {
  number: number;
  /** The last commit of its branch. */
  commit: string | undefined;
}

/** Reads the pull request from the event that started the workflow. Gives nothing if the event is not about one. */
export async function readPullRequest({ GITHUB_EVENT_PATH: path }: Environment): Promise<PullRequest | undefined> {
  if (!path) return undefined;
  const event = await readFile(path, 'utf8')
    .then(JSON.parse)
    .catch(() => undefined);
  const found = eventSchema.safeParse(event).data?.pull_request;
  return found && { number: found.number, commit: found.head?.sha };
}
