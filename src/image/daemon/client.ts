import { existsSync } from 'node:fs';
import * as z from 'zod/mini';
import type { Context } from '../../core/context.ts';
import { DeltashipError, errorMessage, hasCode, systemCode } from '../../core/errors.ts';
import { parseJson } from '../../core/validate.ts';
import { HttpClient, type HttpResponse } from '../../http/client.ts';
import type { Chunks } from '../../io/content.ts';
import { digestSchema } from '../digest.ts';
import type { Digest } from '../image.ts';
import { MAX_CONFIG_BYTES } from '../limits.ts';
import { normalizePlatform, type Platform } from '../platform.ts';
import type { ImageReference } from '../reference.ts';
import type { DaemonAddress } from './address.ts';

/** What `docker inspect` tells of an image. */
export interface InspectedImage {
  /** The digest of the configuration, or on the containerd store of the manifest or index. */
  id: Digest;
  platform: Platform;
  diffIds: Digest[];
}

/** The few calls of the Docker Engine API that reading an image takes. */
export interface Daemon {
  /** Describes an image, or gives `undefined` if the engine does not have it. */
  inspect(reference: ImageReference): Promise<InspectedImage | undefined>;
  /**
   * Says whether the engine uses the containerd store. There a tag can hold several platforms, and `inspect` describes
   * only one.
   */
  usesContainerd(): Promise<boolean>;
  /** Gives the engine's `registry-mirrors`, and its `insecure-registries` as hosts and CIDR ranges. */
  describeRegistries(): Promise<{ mirrors: string[]; insecure: string[] }>;
  /** Streams the archive that `docker save` writes. */
  save(id: Digest): Chunks;
}

const inspectSchema = z.object({
  Id: digestSchema,
  Os: z.optional(z.string()),
  Architecture: z.optional(z.string()),
  Variant: z.nullish(z.string()),
  RootFS: z.optional(z.object({ Layers: z.nullish(z.array(digestSchema)) })),
});
const infoSchema = z.object({ DriverStatus: z.nullish(z.array(z.array(z.string()))) });
const texts = z.nullish(z.array(z.string()));
const registriesSchema = z.object({
  RegistryConfig: z.nullish(
    z.object({
      Mirrors: texts,
      InsecureRegistryCIDRs: texts,
      IndexConfigs: z.nullish(z.record(z.string(), z.object({ Secure: z.optional(z.boolean()) }))),
    }),
  ),
});
/** Every engine lists these, though nobody has waived TLS for them. */
const BUILT_IN_RANGES = ['127.0.0.0/8', '::1/128'];

/** Connects to the first of an engine's addresses that answers, if any does. */
export async function connectDaemon(addresses: DaemonAddress[], context: Context): Promise<Daemon | undefined> {
  for (const { url, socketPath } of addresses) {
    // Looking at a named pipe would use up a connection.
    if (socketPath && !socketPath.startsWith('\\\\') && !existsSync(socketPath)) continue;
    const http = new HttpClient(context, { socketPath });
    const get = (path: string): Promise<HttpResponse> => http.send({ url: new URL(path, url), once: true });
    let problem: string;
    try {
      const response = await get('/_ping');
      await response.discard();
      if (response.status === 200) return createDaemon(get);
      problem = `it answered ${response.status}`;
    } catch (error) {
      if (!hasCode(error, 'NETWORK')) throw error;
      problem = systemCode(error.cause) ?? errorMessage(error.cause);
      if (problem === 'ENOENT') continue;
    }
    context.log.warn(`The Docker engine at ${socketPath ?? url.host} is not asked for images: ${problem}.`);
  }
  return undefined;
}

function createDaemon(get: (path: string) => Promise<HttpResponse>): Daemon {
  return {
    async inspect({ name, tag = 'latest', digest }) {
      // Always with a tag or a digest, or a name such as "cafe" would match the start of an image ID.
      const wanted = digest ? `${name}@${digest}` : `${name}:${tag}`;
      const response = await get(`/images/${wanted}/json`);
      if (response.status === 404) return response.discard().then(() => undefined);
      const image = await readReply(response, inspectSchema, `inspect ${wanted}`);
      const { Id: id, Os: os = '', Architecture: architecture = '', Variant: variant } = image;
      return { id, platform: normalizePlatform({ os, architecture, variant }), diffIds: image.RootFS?.Layers ?? [] };
    },
    async usesContainerd() {
      const { DriverStatus } = await readReply(await get('/info'), infoSchema, 'describe itself');
      return DriverStatus?.some(([, value]) => value?.startsWith('io.containerd.snapshotter')) ?? false;
    },
    async describeRegistries() {
      const { RegistryConfig: config } = await readReply(await get('/info'), registriesSchema, 'describe itself');
      const hosts = Object.entries(config?.IndexConfigs ?? {}).filter(([, { Secure }]) => Secure === false);
      const ranges = config?.InsecureRegistryCIDRs?.filter((range) => !BUILT_IN_RANGES.includes(range)) ?? [];
      return { mirrors: config?.Mirrors ?? [], insecure: [...hosts.map(([host]) => host), ...ranges] };
    },
    async *save(id) {
      const response = await get(`/images/${id}/get`);
      await expectSuccess(response, `save ${id}`);
      yield* response.body();
    },
  };
}

async function readReply<T>(response: HttpResponse, schema: z.ZodMiniType<T>, action: string): Promise<T> {
  await expectSuccess(response, action);
  return parseJson(await response.bytes(MAX_CONFIG_BYTES), schema, (problem) => daemonError(action, problem));
}

async function expectSuccess(response: HttpResponse, action: string): Promise<void> {
  if (response.status === 200) return;
  const body = (await response.bytes(MAX_CONFIG_BYTES)).toString().trim();
  const reason = /"message":\s*"((?:[^"\\]|\\.)*)"/.exec(body.slice(0, 2000))?.[1] ?? body;
  throw daemonError(action, `it answered ${response.status}, ${JSON.stringify(reason.slice(0, 300))}`);
}

function daemonError(action: string, problem: string): DeltashipError {
  const hint = 'Check that `docker save` works for the image, or give it as a file with -f SERVICE FILE.';
  return new DeltashipError('DAEMON_FAILED', `The Docker engine could not ${action}: ${problem}.`, hint);
}
