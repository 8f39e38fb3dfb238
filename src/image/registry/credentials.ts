import * as z from 'zod/mini';
import { DeltashipError } from '../../core/errors.ts';
import type { ErrorFactory } from '../../core/validate.ts';

/** A login for one registry. */
export interface Credentials {
  /** Where they were found, for messages. */
  origin: string;
  /** `username:password` in base64. */
  basic?: string;
  /** An OAuth refresh token, which the token service exchanges. */
  identityToken?: string;
  /** A bearer token that the registry takes as it is. */
  registryToken?: string;
}

const text = z.nullish(z.string());
/** The shape of an entry under `auths`, in Docker's `config.json` and Podman's `auth.json`. */
export const loginSchema = z.object({
  auth: text,
  username: text,
  password: text,
  identitytoken: text,
  registrytoken: text,
});

/** An entry under `auths`. */
export type Login = z.infer<typeof loginSchema>;

/** Lists every form in which credentials could show up in a message. */
export function listSecrets({ basic, identityToken, registryToken }: Omit<Credentials, 'origin'>): string[] {
  const pair = Buffer.from(basic ?? '', 'base64').toString();
  const forms = [
    basic,
    formatTokenAsPassword({ basic, identityToken }),
    pair.slice(pair.indexOf(':') + 1),
    identityToken,
    registryToken,
  ];
  return [...new Set([...forms, encodeURIComponent(identityToken ?? '')])].filter((form): form is string => !!form);
}

/** Gives `username:identity token` in base64, for a token service that has no OAuth. */
export function formatTokenAsPassword({ basic = '', identityToken }: Omit<Credentials, 'origin'>): string | undefined {
  const [username] = Buffer.from(basic, 'base64').toString().split(':');
  return identityToken && Buffer.from(`${username || '<token>'}:${identityToken}`).toString('base64');
}

/** Reads an entry's credentials, if it has any. `origin` says where it was found. */
export function parseLogin(login: Login, origin: string): Credentials | undefined {
  const typed = login.username && login.password ? `${login.username}:${login.password}` : '';
  // `echo user:password | base64` leaves a line break at the end.
  const decoded = Buffer.from(login.auth ?? '', 'base64').toString();
  const pair = login.auth ? decoded.replace(/\r?\n$/, '') : typed;
  if (login.auth && !pair.includes(':')) throw unreadableErrors(origin)('"auth" is not USERNAME:PASSWORD in base64');
  if (!pair && !login.identitytoken && !login.registrytoken) return undefined;
  return {
    origin,
    basic: Buffer.from(pair).toString('base64') || undefined,
    identityToken: login.identitytoken?.trim() || undefined,
    registryToken: login.registrytoken?.trim() || undefined,
  };
}

/** Gives the factory of errors for credentials from `origin` that cannot be read. */
export function unreadableErrors(origin: string): ErrorFactory {
  const hint = 'Use the form that `docker login` writes: {"auths": {"HOST": {"auth": "USERNAME:PASSWORD in base64"}}}.';
  return (problem) =>
    new DeltashipError('REGISTRY_AUTH', `The credentials from ${origin} cannot be read: ${problem}.`, hint);
}
