import { lookup } from 'node:dns/promises';
import type { Context } from '../../core/context.ts';
import { DeltashipError, hasCode } from '../../core/errors.ts';
import { Memo } from '../../core/memo.ts';
import { isInRange } from '../../http/address-range.ts';
import { HttpClient } from '../../http/client.ts';
import type { HttpHints } from '../../http/network-errors.ts';
import { DOCKER_HUB, type ImageReference, normalizeHost, parseReference, qualifiedName } from '../reference.ts';
import { RegistrySession, type SessionOptions } from './session.ts';
import { readRegistryCertificates } from './settings/certificates.ts';
import { type DockerRegistrySettings, readDockerRegistrySettings } from './settings/docker.ts';
import { matchRegistryTable, type RegistryTable, readRegistryTables } from './settings/podman.ts';
import type { RegistryRepository } from './tags.ts';

/** The places to pull an image from, in the order to try. */
export interface PullPlan {
  mirrors: RegistryRepository[];
  primary: RegistryRepository;
}

interface EngineSettings {
  docker: DockerRegistrySettings;
  tables: RegistryTable[];
}

/** What the settings say of one registry or mirror. */
interface HostSettings extends Partial<Pick<SessionOptions, 'url' | 'isMirror'>> {
  host: string;
  isInsecure?: boolean;
}

const HINTS: HttpHints = {
  allowPlainHttp: (host) =>
    `To do without encryption, list ${host} under "insecure-registries" in Docker's daemon.json, or in DELTASHIP_INSECURE_REGISTRIES.`,
  giveClientCertificate: (host) => `Put client.cert and client.key into ~/.docker/certs.d/${host}.`,
};

/** The registries that one job reaches, with the mirrors, certificates and exceptions that Docker and Podman have. */
export class Registries {
  readonly #context: Context;
  readonly #ca: string | undefined;
  readonly #sessions = new Memo<RegistrySession>();
  #settings: Promise<EngineSettings> | undefined;

  /** `ca` holds PEM certificates that any registry may be signed by, beside the built-in ones. */
  constructor(context: Context, ca: string | undefined) {
    this.#context = context;
    this.#ca = ca;
  }

  /** Opens a repository in its own registry, with no mirror, as tags are compared and pushed there. */
  async open(reference: ImageReference): Promise<RegistryRepository> {
    const match = matchRegistryTable((await this.#readSettings()).tables, formatFullName(reference));
    const isInsecure = match?.table.isInsecure && (match.table.location ?? match.table.prefix) === match.table.prefix;
    return { reference, session: await this.#connect({ host: reference.registry, isInsecure }) };
  }

  /** Plans a pull: Docker's mirrors, then Podman's, and last the registry, or the location that replaces it. */
  async planPull(reference: ImageReference): Promise<PullPlan> {
    const { docker, tables } = await this.#readSettings();
    const mirrors: RegistryRepository[] = [];
    for (const url of reference.registry === DOCKER_HUB ? docker.mirrors : []) {
      const base = `${url.origin}${url.pathname.replace(/(\/v2)?\/*$/, '')}/v2/`;
      const session = await this.#connect({ host: url.host, url: base, isMirror: true });
      if (!mirrors.some((mirror) => mirror.session === session)) mirrors.push({ reference, session });
    }
    const match = matchRegistryTable(tables, formatFullName(reference));
    if (!match) return { mirrors, primary: await this.open(reference) };

    const { table, rest } = match;
    const relocate = async (location: string, isInsecure: boolean, isMirror = false): Promise<RegistryRepository> => {
      const moved = parseLocation(location, rest, table.origin);
      return { reference: moved, session: await this.#connect({ host: moved.registry, isInsecure, isMirror }) };
    };
    for (const { location, isInsecure, serves } of table.mirrors) {
      if (serves !== (reference.digest ? 'tag-only' : 'digest-only'))
        mirrors.push(await relocate(location, isInsecure, true));
    }
    const isMoved = table.location !== undefined && table.location !== table.prefix;
    return {
      mirrors,
      primary: await (isMoved ? relocate(table.location as string, table.isInsecure) : this.open(reference)),
    };
  }

  /** Gives a host's session. Its logins are the host's own, so a mirror never gets those of the registry behind it. */
  #connect({ host, url, isMirror = false, isInsecure: isWaived = false }: HostSettings): Promise<RegistrySession> {
    return this.#sessions.get(`${url ?? host} ${isMirror} ${isWaived}`, async () => {
      const { authorities, clientCertificate } = await readRegistryCertificates(host, this.#context);
      const own = new URL(url ?? `https://${host}`);
      const isOwnInsecure = isWaived || own.protocol === 'http:' || (await this.#isListedInsecure(host));
      // A registry's token service and storage are often on other ports of its machine.
      const isInsecure = async (other: URL): Promise<boolean> =>
        (isOwnInsecure && other.hostname === own.hostname) || this.#isListedInsecure(other.host);
      const ca = [this.#ca ?? '', ...authorities].join('\n').trim();
      const options = { ca, trustsSystem: true, clientCertificate, isInsecure, hints: HINTS };
      return new RegistrySession(host, new HttpClient(this.#context, options), this.#context, {
        url,
        isMirror,
        isInsecure,
      });
    });
  }

  /** Says whether a host, with any port, is an insecure registry by its name or by one of its addresses. */
  async #isListedInsecure(host: string): Promise<boolean> {
    const { docker } = await this.#readSettings();
    const entries = [...docker.insecure, ...(this.#context.env.DELTASHIP_INSECURE_REGISTRIES?.match(/[^,\s]+/g) ?? [])];
    const isRange = (entry: string): boolean => /^[\da-f.:]+\/\d+$/i.test(entry);
    if (entries.some((entry) => !isRange(entry) && normalizeHost(entry) === normalizeHost(host))) return true;
    const ranges = entries.filter(isRange);
    if (ranges.length === 0) return false;
    const addresses = await lookup(host.replace(/:\d+$|[[\]]/g, ''), { all: true }).catch(() => []);
    return addresses.some(({ address }) => ranges.some((range) => isInRange(address, range)));
  }

  #readSettings(): Promise<EngineSettings> {
    this.#settings ??= Promise.all([readDockerRegistrySettings(this.#context), readRegistryTables(this.#context)]).then(
      ([docker, tables]) => ({ docker, tables }),
    );
    return this.#settings;
  }
}

function formatFullName(reference: ImageReference): string {
  return `${qualifiedName(reference)}${reference.digest ? `@${reference.digest}` : `:${reference.tag ?? 'latest'}`}`;
}

/** Parses the name that an image has at a location of `registries.conf`. */
function parseLocation(location: string, rest: string, origin: string): ImageReference {
  try {
    const moved = parseReference(location + rest);
    // A location with no host would be taken for a name on Docker Hub.
    if (normalizeHost(moved.registry) === normalizeHost(location + rest)) return moved;
  } catch (error) {
    if (!hasCode(error, 'REFERENCE_INVALID')) throw error;
  }
  const message = `${origin} has a location that gives no image reference for the name that ends in ${rest}.`;
  throw new DeltashipError(
    'REFERENCE_INVALID',
    message,
    'Write it as HOST[:PORT][/NAMESPACE], with no scheme or login.',
  );
}
