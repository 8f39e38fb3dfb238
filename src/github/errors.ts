import { DeltashipError, hasCode } from '../core/errors.ts';
import { parseJson } from '../core/validate.ts';
import type { HttpRequest, HttpResponse } from '../http/client.ts';
import { isTransientStatus } from '../http/failures.ts';
import { displayUrl } from '../http/url.ts';
import { errorReplySchema } from './schemas.ts';

/** The facts of an unsuccessful reply from GitHub, which its error carries as the cause. */
export interface ErrorReply {
  status: number;
  /** Whether the same call may succeed soon. */
  isTransient: boolean;
  waitSeconds?: number;
}

const MAX_ERROR_REPLY = 1 << 16;
const MAX_WAIT_SECONDS = 120;
const UNSTATED_WAIT_SECONDS = 60;

/** Gives the reply behind an error, if GitHub gave one. */
export function getErrorReply(error: unknown): ErrorReply | undefined {
  return hasCode(error, 'GITHUB_FAILED') ? (error.cause as ErrorReply | undefined) : undefined;
}

/** Reads an unsuccessful reply from GitHub, and builds the error for it. The token is hidden in the message. */
export async function readError(request: HttpRequest, response: HttpResponse, token?: string): Promise<DeltashipError> {
  const { status } = response;
  const text = await readReason(response);
  const reason = (token ? text.replaceAll(token, '***') : text).slice(0, 300);
  const call = `${request.method ?? 'GET'} ${displayUrl(request.url)}`;
  const message = `GitHub answered ${status}${reason && ` (${reason})`} to ${call}.`;
  const waitSeconds = parseWaitSeconds(response, reason);
  const mayPass = waitSeconds === undefined ? isTransientStatus(status) : waitSeconds <= MAX_WAIT_SECONDS;
  const advice = token ? '' : ', or set GITHUB_TOKEN for a higher limit';
  const hint =
    waitSeconds !== undefined && status < 500
      ? `The rate limit is used up. Run the job again in ${Math.ceil(waitSeconds / 60) || 1} min${advice}.`
      : chooseHint(status, findNeededPermission(request), token !== undefined);
  const cause: ErrorReply = { status, isTransient: mayPass, waitSeconds };
  return new DeltashipError('GITHUB_FAILED', message, hint, { cause });
}

/** Reads the reason that GitHub gives, if any. A gateway answers with HTML, or with nothing. */
async function readReason(response: HttpResponse): Promise<string> {
  try {
    const bytes = await response.bytes(MAX_ERROR_REPLY);
    const { message, errors } = parseJson(bytes, errorReplySchema, (problem) => new Error(problem));
    return `${message}${errors?.length ? `: ${JSON.stringify(errors)}` : ''}`.replace(/\p{Cc}+/gu, ' ');
  } catch {
    return '';
  }
}

/**
 * Gives the seconds that GitHub asks a client to wait, if it asks. A rate limit may come as 403, just as a missing
 * permission does.
 */
function parseWaitSeconds({ status, header }: HttpResponse, reason: string): number | undefined {
  if (status !== 403 && !isTransientStatus(status)) return undefined;
  const stated = Number(header('retry-after'));
  if (stated >= 0) return Math.ceil(stated);
  const reset = Number(header('x-ratelimit-reset'));
  if (header('x-ratelimit-remaining') === '0' && reset) return Math.max(0, Math.ceil(reset - Date.now() / 1000) + 1);
  return /rate limit/i.test(reason) ? UNSTATED_WAIT_SECONDS : undefined;
}

function findNeededPermission({ method = 'GET', url }: HttpRequest): string {
  if (/\/issues\/(\d+\/comments|comments\/\d+)$/.test(url.pathname)) return 'pull-requests: write';
  if (method === 'GET') return 'contents: read';
  if (url.pathname.endsWith('/attestations')) return 'attestations: write';
  return url.pathname.endsWith('/dispatches') ? 'actions: write' : 'contents: write';
}

function chooseHint(status: number, permission: string, hasToken: boolean): string {
  if (isTransientStatus(status)) return 'GitHub is busy or down. It is safe to run the job again.';
  if (status < 400) return "Check that GITHUB_API_URL is the address of GitHub's API.";
  if (![401, 403, 404].includes(status)) return "Correct what GitHub's reason names, then run the job again.";
  const grant = `the permission "${permission}"`;
  if (!hasToken) return `Check the repository's name. If it is private, set GITHUB_TOKEN to a token with ${grant}.`;
  if (status === 401) return `Check that the token has not expired or been revoked. It needs ${grant}.`;
  const check = `Check the names in that address, and that the token has ${grant} there.`;
  if (permission !== 'contents: write') return check;
  return `${check} To release a commit whose workflow files differ from the default branch's, it needs "workflows: write" too.`;
}
