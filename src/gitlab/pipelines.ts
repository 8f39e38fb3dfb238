import * as z from 'zod/mini';
import type { Context } from '../core/context.ts';
import { DeltashipError, errorMessage } from '../core/errors.ts';
import { parseJson } from '../core/validate.ts';
import { HttpClient } from '../http/client.ts';
import { isTransientFailure } from '../http/failures.ts';
import { warnOfPlainHttp } from '../http/url.ts';
import { memoryContent } from '../io/content.ts';

/** A request to start a GitLab pipeline. */
export interface PipelineRequest {
  /** The server, such as `https://gitlab.example.com`. */
  url: string;
  /** The project's path, such as `group/shop`, or its number. */
  project: string;
  ref: string;
  variables: Record<string, string>;
  ca?: string;
}

const MAX_REPLY_BYTES = 1_000_000;
/** New projects on GitLab.com let nobody set pipeline variables. */
const VARIABLES_REFUSED = /insufficient permissions to set pipeline variables/i;
/** A project that is hidden from the token gives 404. */
const TOKEN_STATUSES = [401, 403, 404];
const pipelineSchema = z.object({ web_url: z.string() });

/** Starts a pipeline. It is never sent twice, as nothing tells whether the first one counted. */
export async function startPipeline(
  { url: server, project, ref, variables, ca }: PipelineRequest,
  context: Context,
): Promise<{ url: string }> {
  const token = context.env.GITLAB_TOKEN?.trim() ?? '';
  if (token) context.log.secret(token);
  if (!/^[!-~]+$/.test(token)) {
    throw new DeltashipError(
      'USAGE',
      'GITLAB_TOKEN holds no token.',
      'Set it to an access token with the "api" scope.',
    );
  }
  if (!/^https?:\/\/[^@?#]+$/.test(server) || !URL.canParse(server)) {
    const hint = 'Give an https URL with no user name or query, such as https://gitlab.example.com.';
    throw new DeltashipError('CONFIG_INVALID', '"build.gitlab.url" is not the address of a server.', hint);
  }
  const url = new URL(`${server.replace(/\/+$/, '')}/api/v4/projects/${encodeURIComponent(project)}/pipeline`);
  warnOfPlainHttp(url, 'the GitLab token', context.log);
  const inDoubtError = (reason: string): Error =>
    new DeltashipError(
      'GITLAB_FAILED',
      `The pipeline may or may not have started: ${reason.replace(/\.$/, '')}.`,
      `Look at the pipelines of ${project} before you start it again.`,
    );
  const pairs = Object.entries(variables).map(([key, value]) => ({ key, value }));
  const { status, bytes } = await new HttpClient(context, { ca })
    .send({
      method: 'POST',
      url,
      authorization: `Bearer ${token}`,
      headers: { 'content-type': 'application/json' },
      body: memoryContent(JSON.stringify({ ref, variables: pairs })),
      once: true,
    })
    .then(async (response) => ({ status: response.status, bytes: await response.bytes(MAX_REPLY_BYTES) }))
    .catch((error) => Promise.reject(isTransientFailure(error) ? inDoubtError(errorMessage(error)) : error));
  if (status === 201) return { url: parseJson(bytes, pipelineSchema, inDoubtError).web_url };
  if (status >= 500) throw inDoubtError(`GitLab answered ${status}`);
  const reason = bytes
    .toString()
    .replaceAll(token, '***')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .slice(0, 300);
  if (VARIABLES_REFUSED.test(reason)) {
    const message = `${project} refuses pipeline variables from this user, so ${Object.keys(variables).join(', ')} cannot be set.`;
    const hint =
      'Lower "Minimum role to use pipeline variables" in its Settings > CI/CD > Variables, or send no parameters.';
    throw new DeltashipError('GITLAB_FAILED', message, hint);
  }
  const hint =
    TOKEN_STATUSES.includes(status) || /permission/i.test(reason)
      ? 'Check the project and the ref, and that GITLAB_TOKEN has the "api" scope and may run pipelines there.'
      : "Correct what GitLab's reason names, then start the build again.";
  throw new DeltashipError(
    'GITLAB_FAILED',
    `GitLab answered ${status} for a pipeline of ${project} on ${ref}: ${reason}`,
    hint,
  );
}
