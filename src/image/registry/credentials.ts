import { exec, execFile } from 'node:child_process';
import { join } from 'node:path';
import * as z from 'zod/mini';
import type { Context } from '../../core/context.ts';
import { DeltashipError, systemCode } from '../../core/errors.ts';
import { type ErrorFactory, parseJson } from '../../core/validate.ts';
import { unlessMissing } from '../../io/files.ts';
import { readText } from '../../io/text.ts';
import { findDockerFolder } from '../docker-config.ts';
import { DOCKER_HUB } from '../reference.ts';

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
const loginSchema = z.object({ auth: text, username: text, password: text, identitytoken: text, registrytoken: text });
const configSchema = z.object({
  auths: z.nullish(z.record(z.string(), z.nullable(loginSchema))),
  credsStore: text,
  credHelpers: z.nullish(z.record(z.string(), z.string())),
});
const programReplySchema = z.object({ Username: text, Secret: text });

type Login = z.infer<typeof loginSchema>;

const HUB_ALIASES = ['index.docker.io', 'registry-1.docker.io', 'registry.hub.docker.com'];
const HUB_LOGIN_KEY = 'https://index.docker.io/v1/';
const PROGRAM_TIMEOUT_MS = 60_000;

/**
 * Finds the login for a registry. It looks in DOCKER_CONFIG_JSON, in DOCKER_AUTH_CONFIG, at the action's own login, and
 * then in Docker's config file.
 */
export async function findCredentials(registry: string, context: Context): Promise<Credentials | undefined> {
  const { env, log } = context;
  for (const name of ['DOCKER_CONFIG_JSON', 'DOCKER_AUTH_CONFIG', 'DELTASHIP_GHCR_LOGIN']) {
    const inline = env[name]?.trim();
    const found = inline && (await searchConfig(inline, name, registry, context));
    if (found) return found;
  }
  const folder = findDockerFolder(env);
  if (!folder) return undefined;
  const path = join(folder, 'config.json');
  const saved = await unlessMissing(readText(path)).catch((error) => {
    // `sudo docker login` and mounts of a missing file leave such things, and the image may be public.
    if (!['EACCES', 'EPERM', 'EISDIR'].includes(systemCode(error) ?? '')) throw error;
    log.warn(`${path} cannot be read (${systemCode(error)}), so it gave no login for ${registry}.`);
  });
  return saved?.trim() ? searchConfig(saved.trim(), path, registry, context) : undefined;
}

/** Lists every form in which credentials could show up in a message. */
export function listSecrets({ basic, identityToken, registryToken }: Omit<Credentials, 'origin'>): string[] {
  const pair = Buffer.from(basic ?? '', 'base64').toString();
  const forms = [basic, pair.slice(pair.indexOf(':') + 1), identityToken, registryToken];
  return [...new Set([...forms, encodeURIComponent(identityToken ?? '')])].filter((form): form is string => !!form);
}

async function searchConfig(
  json: string,
  origin: string,
  registry: string,
  context: Context,
): Promise<Credentials | undefined> {
  const refuse = unreadableErrors(origin);
  const config = parseJson(json, configSchema, refuse);
  const program = findEntry(config.credHelpers, registry) ?? config.credsStore;
  if (program && !/^\w[\w.-]*$/.test(program))
    throw refuse(`${JSON.stringify(program)} is no credential helper's name`);
  const fromProgram = program
    ? await askCredentialHelper(`docker-credential-${program}`, registry, context)
    : undefined;
  const login = findEntry(config.auths, registry) ?? {};
  const credentials = fromProgram ?? parseLogin(login, origin);
  // A workflow's secret that is not set leaves half a login.
  if (!credentials && (login.username || login.password)) {
    context.log.warn(`${origin} has no ${login.username ? 'password' : 'username'} for ${registry}.`);
  }
  for (const secret of listSecrets(credentials ?? {})) context.log.secret(secret);
  return credentials;
}

/**
 * Finds a registry's entry in a map of Docker's config. Keys may be hosts or URLs, and one that is the host itself
 * wins.
 */
function findEntry<T>(entries: Record<string, T> | null | undefined, registry: string): T | undefined {
  const pairs = Object.entries(entries ?? {});
  return (pairs.find(([key]) => key === registry) ??
    pairs.find(([key]) => normalizeHost(key) === normalizeHost(registry)))?.[1];
}

function normalizeHost(key: string): string {
  const host = key
    .trim()
    .toLowerCase()
    .replace(/^https?:\/\/|\/.*$/g, '');
  return HUB_ALIASES.includes(host) ? DOCKER_HUB : host;
}

function parseLogin(login: Login, origin: string): Credentials | undefined {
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

/**
 * Asks a Docker credential helper for a login. A helper that is missing or fails is only warned about, as the image may
 * be public.
 */
async function askCredentialHelper(
  program: string,
  registry: string,
  context: Context,
): Promise<Credentials | undefined> {
  const { env, log, signal } = context;
  const { error, output } = await new Promise<{ error: Error | null; output: string }>((resolve) => {
    const options = { env, signal, timeout: PROGRAM_TIMEOUT_MS, windowsHide: true };
    const finish = (error: Error | null, output: string): void => resolve({ error, output });
    // On Windows a helper may be a .cmd file, as gcloud's is, which only the shell runs. The name was checked, and the
    // variable keeps the shell from looking in the current folder.
    const child =
      process.platform === 'win32'
        ? exec(`${program} get`, { ...options, env: { ...env, NoDefaultCurrentDirectoryInExePath: '1' } }, finish)
        : execFile(program, ['get'], options, finish);
    child.stdin?.on('error', () => {}).end(normalizeHost(registry) === DOCKER_HUB ? HUB_LOGIN_KEY : registry);
  });
  signal?.throwIfAborted();
  if (error) {
    // What it printed is not shown, as it may hold a secret.
    const problem = systemCode(error) === 'ENOENT' ? 'is not installed' : 'failed';
    if (!/credentials not found/i.test(output)) log.warn(`${program} ${problem}, so it gave no login for ${registry}.`);
    return undefined;
  }
  const { Username, Secret } = parseJson(output, programReplySchema, unreadableErrors(program));
  const login = Username === '<token>' ? { identitytoken: Secret } : { username: Username, password: Secret };
  return parseLogin(login, program);
}

function unreadableErrors(origin: string): ErrorFactory {
  const hint = 'Use the form that `docker login` writes: {"auths": {"HOST": {"auth": "USERNAME:PASSWORD in base64"}}}.';
  return (problem) =>
    new DeltashipError('REGISTRY_AUTH', `The credentials from ${origin} cannot be read: ${problem}.`, hint);
}
