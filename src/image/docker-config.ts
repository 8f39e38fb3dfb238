import { existsSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import type { Environment } from '../core/context.ts';
import { parseJson } from '../core/validate.ts';
import { sha256 } from '../io/hash.ts';
import { readText } from '../io/text.ts';

/** A context of the Docker CLI, which names an engine. */
export interface DockerContext {
  name: string;
  /** The engine's address, in the form of DOCKER_HOST. Absent if the context cannot be read, or needs TLS. */
  host?: string;
}

const configSchema = z.object({ currentContext: z.nullish(z.string()) });
const metaSchema = z.object({
  Endpoints: z.object({ docker: z.object({ Host: z.string(), SkipTLSVerify: z.nullish(z.boolean()) }) }),
});

/**
 * Gives the folder where the Docker CLI keeps its settings. On Windows the CLI does not heed the HOME that some shells
 * set.
 */
export function findDockerFolder(env: Environment, system: NodeJS.Platform = process.platform): string | undefined {
  const home = system === 'win32' ? env.USERPROFILE : env.HOME;
  return env.DOCKER_CONFIG || (home ? join(home, '.docker') : undefined);
}

/** Reads the context that the Docker CLI would use, and gives `undefined` if that is the default one. */
export async function readDockerContext(env: Environment): Promise<DockerContext | undefined> {
  const folder = findDockerFolder(env);
  if (env.DOCKER_HOST?.trim() || !folder) return undefined;
  const name =
    env.DOCKER_CONTEXT?.trim() || (await readJsonIfValid(join(folder, 'config.json'), configSchema))?.currentContext;
  if (!name || name === 'default') return undefined;
  const id = sha256(Buffer.from(name));
  const endpoint = (await readJsonIfValid(join(folder, 'contexts/meta', id, 'meta.json'), metaSchema))?.Endpoints
    .docker;
  const needsTls = endpoint?.SkipTLSVerify || existsSync(join(folder, 'contexts/tls', id, 'docker'));
  return { name, host: needsTls && endpoint?.Host.startsWith('tcp:') ? undefined : endpoint?.Host };
}

async function readJsonIfValid<T>(path: string, schema: z.ZodMiniType<T>): Promise<T | undefined> {
  try {
    return parseJson(await readText(path), schema, Error);
  } catch {
    return undefined;
  }
}
