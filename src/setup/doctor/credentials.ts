import * as z from 'zod/mini';
import { readSigningKey } from '../../artifact/signature.ts';
import { asDeltashipError, DeltashipError, hasCode } from '../../core/errors.ts';
import { parseJson } from '../../core/validate.ts';
import { plural } from '../../core/wording.ts';
import type { MenderClient } from '../../mender/client.ts';
import { connectMender, type ServerOptions } from '../../mender/connect.ts';
import type { SigningOptions } from '../../ship/sign.ts';
import type { CheckReport } from './report.ts';

const DAY_MS = 86_400_000;
const MIN_DAYS_LEFT = 14;
const claimsSchema = z.object({ exp: z.number() });

/** Checks the key that artifacts are signed with, if there is one. */
export async function checkKey(options: SigningOptions, report: CheckReport): Promise<void> {
  await report.attempt(async () => {
    const key = await readSigningKey(options, report.context).catch((thrown: unknown) => {
      const { code, message, hint } = asDeltashipError(thrown);
      throw new DeltashipError(code, `The signing key cannot be used: ${message}`, hint);
    });
    const kind = key?.asymmetricKeyType === 'rsa' ? 'an RSA' : 'a P-256';
    report.add('ok', key ? `Artifacts are signed with ${kind} key.` : 'No key is set, so artifacts are not signed.');
  });
  if (options.sigstore) report.add('skipped', 'Signing with Sigstore can be checked only by the job that signs.');
}

/** Checks that the server answers and takes the token, and gives a client if so. `isNeeded` if there is a target. */
export async function checkServer(
  options: ServerOptions,
  isNeeded: boolean,
  reports: { server: CheckReport; token: CheckReport },
): Promise<MenderClient | undefined> {
  const { server, token } = reports;
  const text = (options.menderPat || server.context.env.MENDER_PAT)?.trim();
  if (!text) {
    server.add('skipped', 'The server cannot be asked without a token.');
    const message = `MENDER_PAT is not set, so a release would ${isNeeded ? 'fail' : 'be built, and not uploaded'}.`;
    token.add(isNeeded ? 'error' : 'warning', message, 'Set it to a personal access token of the Mender server.');
    return undefined;
  }
  const client = await server.attempt(() => connectMender(options, server.context, 'A release'));
  const failure = await client?.checkToken().catch(asDeltashipError);
  const isRefused = hasCode(failure, 'MENDER_AUTH');
  if (client && (!failure || isRefused)) server.add('ok', `${client.url} answers.`);
  if (failure) (isRefused ? token : server).addError(failure);
  else if (client) reportLifetime(text, client.now(), token);
  return failure ? undefined : client;
}

function reportLifetime(token: string, now: number, report: CheckReport): void {
  const days = Math.floor((readExpiry(token) - now) / DAY_MS);
  if (days >= MIN_DAYS_LEFT) report.add('ok', 'The server takes the token.');
  else {
    const time = days > 0 ? `in ${plural(days, 'day')}` : 'within a day';
    report.add(
      'warning',
      `The server takes the token, but it expires ${time}.`,
      'Make a new one, for the workflow too.',
    );
  }
}

/** A token that is not a JWT does not say when it expires. */
function readExpiry(token: string): number {
  try {
    return 1000 * parseJson(Buffer.from(token.split('.')[1] ?? '', 'base64url'), claimsSchema, Error).exp;
  } catch {
    return Infinity;
  }
}
