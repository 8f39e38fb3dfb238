import { join } from 'node:path';
import * as z from 'zod/mini';
import type { Context, Environment } from '../../core/context.ts';
import { hasCode, systemCode } from '../../core/errors.ts';
import { Memo } from '../../core/memo.ts';
import { parseJson } from '../../core/validate.ts';
import { unlessMissing } from '../../io/files.ts';
import { readText } from '../../io/text.ts';
import { findDockerFolder } from '../docker-config.ts';
import { normalizeHost } from '../reference.ts';
import { findConfigHome, joinEach } from '../settings-folders.ts';
import { askCredentialHelper } from './credential-helper.ts';
import { type Credentials, type Login, listSecrets, loginSchema, parseLogin, unreadableErrors } from './credentials.ts';

/** What one `config.json` or `auth.json` holds for a registry. */
interface SavedLogins {
  origin: string;
  helper: string | undefined;
  /** Each with the namespace that its key names, which is empty for the whole registry. The longest comes first. */
  entries: { namespace: string; login: Login }[];
}

const configSchema = z.object({
  auths: z.nullish(z.record(z.string(), z.nullable(loginSchema))),
  credsStore: z.nullish(z.string()),
  credHelpers: z.nullish(z.record(z.string(), z.string())),
});
const INLINE_CONFIGS = ['DOCKER_CONFIG_JSON', 'DOCKER_AUTH_CONFIG', 'DELTASHIP_GHCR_LOGIN'];

/** The logins that Docker and Podman have for one registry. Each file is read, and each helper asked, only once. */
export class RegistryLogins {
  readonly #registry: string;
  readonly #context: Context;
  readonly #saved = new Memo<SavedLogins | undefined>();
  readonly #helpers = new Memo<Credentials | undefined>();
  readonly #lists = new Memo<Credentials[]>();

  constructor(registry: string, context: Context) {
    this.#registry = registry;
    this.#context = context;
  }

  /** Lists the logins to try for a repository: the one that Docker would use, and the one that Podman would. */
  list(repository: string): Promise<Credentials[]> {
    return this.#lists.get(repository, async () => {
      const { env, log } = this.#context;
      const folder = findDockerFolder(env);
      const dockerSources = [
        ...INLINE_CONFIGS.map((name) => () => this.#read(name, async () => env[name])),
        ...(folder ? [() => this.#readFile(join(folder, 'config.json'))] : []),
      ];
      const podmanSources = listPodmanAuthFiles(env).map((path) => () => this.#readFile(path));
      const choose = (saved: SavedLogins): Promise<Credentials | undefined> => this.#choose(saved, repository);
      const docker = await findFirst(dockerSources, choose);
      const podman = await findFirst(podmanSources, choose).catch((error) => {
        // A broken file of Podman's must not stop someone who uses Docker.
        if (!hasCode(error, 'REGISTRY_AUTH', 'ENCODING_INVALID')) throw error;
        log.warn(error.message);
        return undefined;
      });
      // Docker ignores the path in a key, so it would use the login of another namespace.
      const last = docker ? undefined : await findFirst(dockerSources, async (saved) => this.#parseFirst(saved));
      const logins = [docker, podman, last].filter((login) => login !== undefined);
      for (const secret of logins.flatMap(listSecrets)) log.secret(secret);
      const keys = logins.map((login) => listSecrets(login).join());
      return logins.filter((login, index) => keys.indexOf(listSecrets(login).join()) === index);
    });
  }

  /** Chooses the login of the closest namespace, or else the helper's, or else that of the whole registry. */
  async #choose(saved: SavedLogins, repository: string): Promise<Credentials | undefined> {
    const { helper } = saved;
    const around = saved.entries.filter(({ namespace }) => `${repository}/`.startsWith(`${namespace}/`));
    const whole = saved.entries.filter(({ namespace }) => !namespace);
    const ask = (name: string): Promise<Credentials | undefined> =>
      this.#helpers.get(name, () => askCredentialHelper(name, this.#registry, this.#context));
    return (
      this.#parseFirst({ ...saved, entries: around }) ??
      (helper ? await ask(helper) : undefined) ??
      this.#parseFirst({ ...saved, entries: whole })
    );
  }

  #parseFirst({ entries, origin }: SavedLogins): Credentials | undefined {
    for (const { login } of entries) {
      const credentials = parseLogin(login, origin);
      if (credentials) return credentials;
    }
    return undefined;
  }

  #readFile(path: string): Promise<SavedLogins | undefined> {
    return this.#read(path, () =>
      unlessMissing(readText(path)).catch((error) => {
        // `sudo docker login` and mounts of a missing file leave such things, and the image may be public.
        if (!['EACCES', 'EPERM', 'EISDIR'].includes(systemCode(error) ?? '')) throw error;
        const { log } = this.#context;
        // Once root has used Podman, its folder is closed to all other users, who have saved nothing there.
        const level = path.startsWith('/run/containers/') ? 'debug' : 'warn';
        log[level](`${path} cannot be read (${systemCode(error)}), so it gave no login for ${this.#registry}.`);
        return undefined;
      }),
    );
  }

  #read(origin: string, load: () => Promise<string | undefined>): Promise<SavedLogins | undefined> {
    return this.#saved.get(origin, async () => {
      const json = (await load())?.trim();
      if (!json) return undefined;
      const saved = parseSavedLogins(json, origin, this.#registry);
      // A workflow's secret that is not set leaves half a login.
      for (const { login } of saved.entries) {
        if (!login.username === !login.password || login.auth || login.identitytoken || login.registrytoken) continue;
        this.#context.log.warn(`${origin} has no ${login.username ? 'password' : 'username'} for ${this.#registry}.`);
      }
      return saved;
    });
  }
}

/** Lists the files in which `podman login`, `buildah login` and `skopeo login` may have saved logins, in their order. */
function listPodmanAuthFiles(env: Environment): string[] {
  const [inSession] = joinEach([env.XDG_RUNTIME_DIR], 'containers/auth.json');
  const withoutSession = process.platform === 'linux' && `/run/containers/${process.getuid?.()}/auth.json`;
  const first = env.REGISTRY_AUTH_FILE || inSession || withoutSession;
  return [...(first ? [first] : []), ...joinEach([findConfigHome(env)], 'containers/auth.json')];
}

async function findFirst(
  sources: (() => Promise<SavedLogins | undefined>)[],
  choose: (saved: SavedLogins) => Promise<Credentials | undefined>,
): Promise<Credentials | undefined> {
  for (const read of sources) {
    const saved = await read();
    const credentials = saved && (await choose(saved));
    if (credentials) return credentials;
  }
  return undefined;
}

function parseSavedLogins(json: string, origin: string, registry: string): SavedLogins {
  const refuse = unreadableErrors(origin);
  const config = parseJson(json, configSchema, refuse);
  const helper = listEntries(config.credHelpers, registry)[0]?.[1] ?? config.credsStore ?? undefined;
  if (helper && !/^\w[\w.-]*$/.test(helper)) throw refuse(`${JSON.stringify(helper)} is no credential helper's name`);
  const entries = listEntries(config.auths, registry)
    .map(([key, login]) => ({ namespace: parseNamespace(key), login: login ?? {} }))
    .sort((a, b) => b.namespace.length - a.namespace.length);
  return { origin, helper, entries };
}

/** Lists a registry's entries in a map. Keys may be hosts or URLs, and one that is the host itself comes first. */
function listEntries<T>(entries: Record<string, T> | null | undefined, registry: string): [string, T][] {
  return Object.entries(entries ?? {})
    .filter(([key]) => normalizeHost(key) === normalizeHost(registry))
    .sort(([a], [b]) => Number(b === registry) - Number(a === registry));
}

/** Gives the namespace that a key names. Older keys end in the version of the API, which is none. */
function parseNamespace(key: string): string {
  return key.trim().replace(/^(https?:\/\/)?[^/]*\/?(v[12]\/?$)?|\/+$/gi, '');
}
