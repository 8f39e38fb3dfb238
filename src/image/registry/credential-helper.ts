import { exec, execFile } from 'node:child_process';
import * as z from 'zod/mini';
import type { Context } from '../../core/context.ts';
import { systemCode } from '../../core/errors.ts';
import { parseJson } from '../../core/validate.ts';
import { DOCKER_HUB, normalizeHost } from '../reference.ts';
import { type Credentials, parseLogin, unreadableErrors } from './credentials.ts';

const programReplySchema = z.object({ Username: z.nullish(z.string()), Secret: z.nullish(z.string()) });
const HUB_LOGIN_KEY = 'https://index.docker.io/v1/';
const PROGRAM_TIMEOUT_MS = 60_000;

/**
 * Asks a Docker credential helper for a login. A helper that is missing or fails is only warned about, as the image may
 * be public.
 */
export async function askCredentialHelper(
  name: string,
  registry: string,
  context: Context,
): Promise<Credentials | undefined> {
  const { env, log, signal } = context;
  const program = `docker-credential-${name}`;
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
