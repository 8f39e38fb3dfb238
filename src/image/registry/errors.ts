import * as z from 'zod/mini';
import { DeltashipError } from '../../core/errors.ts';
import { parseJson } from '../../core/validate.ts';
import type { HttpResponse } from '../../http/client.ts';
import type { Credentials } from './credentials.ts';

/** The registry that a request went to, and the login that it used. */
export interface Caller {
  registry: string;
  credentials: Credentials | undefined;
  /** Removes credentials from what the registry says. */
  redact(text: string): string;
}

const MAX_REPLY_BYTES = 1_000_000;
const text = z.nullish(z.string());
// Registries list errors. Docker Hub's token service gives `details`, and OAuth ones an `error_description`.
const replySchema = z.object({
  errors: z.nullish(z.array(z.object({ code: text, message: text }))),
  details: text,
  error_description: text,
});

/** Reads a registry's unsuccessful reply, and builds the error for it. `label` names what was asked for. */
export async function readRegistryError(
  response: HttpResponse,
  label: string,
  caller: Caller,
): Promise<DeltashipError> {
  const { status } = response;
  const { registry, credentials } = caller;
  const reason = caller.redact(await readReason(response)).slice(0, 300);
  const message = `${registry} answered ${status} for ${label}${reason && `: ${JSON.stringify(reason)}`}.`;
  const logIn = `run \`docker login ${registry}\` or set DOCKER_CONFIG_JSON`;
  if (status === 401 || status === 403) {
    const access = credentials
      ? `Then check that the credentials from ${credentials.origin} are current and give access to it.`
      : `If the image is private, ${logIn}.`;
    const hint = `Check the name: many registries answer so for a repository that does not exist. ${access}`;
    return new DeltashipError('REGISTRY_AUTH', message, hint);
  }
  if (status === 404) {
    const hint = 'Check the name and the tag, push the image, or give it as a file with -f SERVICE FILE.';
    return new DeltashipError('IMAGE_NOT_FOUND', message, hint);
  }
  if (status === 429) {
    const remedy = credentials ? 'use an account with a higher one' : `${logIn} for a higher one`;
    const hint = `The registry's rate limit${formatRateLimit(response)} is used up. Run the job again later, or ${remedy}.`;
    return new DeltashipError('REGISTRY_FAILED', message, hint);
  }
  return new DeltashipError('REGISTRY_FAILED', message, 'Check that the registry is healthy, then run the job again.');
}

async function readReason(response: HttpResponse): Promise<string> {
  let body = '';
  try {
    body = (await response.bytes(MAX_REPLY_BYTES)).toString().trim();
    const { errors, details, error_description } = parseJson(body, replySchema, Error);
    return errors?.map(({ code, message }) => message || code).join('; ') || details || error_description || '';
  } catch {
    // Markup is a proxy's page, or a storage service's reply, which repeats the signature of its URL.
    return /[<{]/.test(body) ? '' : body;
  }
}

/** Words the rate limit for a hint. Docker Hub states it as `PULLS;w=SECONDS`. */
function formatRateLimit(response: HttpResponse): string {
  const [, pulls, seconds] = /^(\d{1,9});w=(\d{1,9})/.exec(response.header('ratelimit-limit') ?? '') ?? [];
  return pulls ? ` of ${pulls} pulls in ${Math.ceil(Number(seconds) / 60)} minutes` : '';
}
