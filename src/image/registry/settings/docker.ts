import * as z from 'zod/mini';
import type { Context } from '../../../core/context.ts';
import { errorMessage } from '../../../core/errors.ts';
import { parseJson } from '../../../core/validate.ts';
import { listDaemonChoices } from '../../daemon/choices.ts';
import { connectDaemon } from '../../daemon/client.ts';
import { findDockerFolder } from '../../docker-config.ts';
import { findConfigHome, findSystemFolder, joinEach } from '../../settings-folders.ts';
import { readSettingsFile } from './files.ts';

/** What Docker's engine was told about registries. */
export interface DockerRegistrySettings {
  /** The mirrors of Docker Hub, in the order to try. */
  mirrors: URL[];
  /** The hosts, each with any port, and the CIDR ranges that need no trusted TLS. */
  insecure: string[];
}

const texts = z.nullish(z.array(z.string()));
const daemonJsonSchema = z.object({ 'registry-mirrors': texts, 'insecure-registries': texts });
const ENGINE_TIMEOUT_MS = 10_000;

/** Reads Docker's settings from the engine, which may have them from flags or in a machine of its own, and from files. */
export async function readDockerRegistrySettings(context: Context): Promise<DockerRegistrySettings> {
  const { env, log } = context;
  const paths = [
    ...joinEach([findDockerFolder(env)], 'daemon.json'),
    ...joinEach([findConfigHome(env), findSystemFolder(env)], 'docker/daemon.json'),
  ];
  const parse = (text: string): z.infer<typeof daemonJsonSchema> => parseJson(text, daemonJsonSchema, Error);
  const files = await Promise.all(paths.map((path) => readSettingsFile(path, parse, log)));
  const engine = await askEngine(context);
  const mirrors = [...(engine?.mirrors ?? []), ...files.flatMap((file) => file?.['registry-mirrors'] ?? [])];
  const insecure = [...(engine?.insecure ?? []), ...files.flatMap((file) => file?.['insecure-registries'] ?? [])];
  return {
    mirrors: mirrors.flatMap((mirror) => {
      const url = URL.parse(mirror.includes('://') ? mirror : `https://${mirror}`);
      if (url && /^https?:$/.test(url.protocol)) return [url];
      log.warn("One of Docker's registry-mirrors is not an http or https URL, and is ignored.");
      return [];
    }),
    insecure,
  };
}

/** Asks the first engine that answers. A job that pulls needs none, so one that fails is only noted. */
async function askEngine(context: Context): Promise<{ mirrors: string[]; insecure: string[] } | undefined> {
  const { log } = context;
  const signal = AbortSignal.any([AbortSignal.timeout(ENGINE_TIMEOUT_MS), ...(context.signal ? [context.signal] : [])]);
  const quiet = { ...context, signal, log: { ...log, warn: (message: string) => log.debug(message) } };
  try {
    for (const addresses of await listDaemonChoices(quiet)) {
      const daemon = await connectDaemon(addresses, quiet);
      if (daemon) return await daemon.describeRegistries();
    }
  } catch (error) {
    context.signal?.throwIfAborted();
    log.debug(`The local engine did not tell its registry settings: ${errorMessage(error)}`);
  }
  return undefined;
}
