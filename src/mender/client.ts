import { randomBytes } from 'node:crypto';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import type { Chunks, Content } from '../io/content.ts';
import { type Created, httpStatus, jsonBody, type LookUp, MenderConnection, type MenderServer } from './connection.ts';
import { cutToFit, MAX_DESCRIPTION_BYTES, PAGE_SIZE, splitToFit } from './limits.ts';
import { releaseFromWire, type ServerRelease } from './release.ts';
import type { DeviceStatus, Inventory, ServerDeployment, Statistics } from './replies.ts';
import {
  deploymentSchema,
  deploymentsSchema,
  deviceIdsSchema,
  deviceStatusesSchema,
  inventoriesSchema,
  linkSchema,
  releaseSchema,
  releasesSchema,
  statisticsSchema,
  userSchema,
} from './schemas.ts';

/** An attribute of a device, by its scope and its name. */
export interface Attribute {
  scope: 'identity' | 'inventory' | 'system' | 'tags';
  attribute: string;
}

/**
 * A condition on an attribute, with one of the comparisons that every server knows. `$nin` also matches a device that
 * lacks the attribute.
 */
export type Filter = Attribute & ({ type: '$eq'; value: string } | { type: '$in' | '$nin'; value: string[] });

/** One status of a device in a deployment, or all that are under way, or all that are final. */
export type DeviceStatusFilter = 'failure' | 'noartifact' | 'aborted' | 'active' | 'finished';

/** A deployment to create, for a list of devices. */
export interface NewDeployment {
  name: string;
  artifact: string;
  /** Known and distinct ids. The server checks neither, and would keep the deployment open for ever. */
  devices: string[];
  /** Install even on a device that reports this artifact's name. */
  force?: boolean;
}

const V1 = '/api/management/v1/deployments';
const V2 = '/api/management/v2/deployments';
const SEARCH = '/api/management/v2/inventory/filters/search';
const ACCEPTED: Filter = { scope: 'identity', attribute: 'status', type: '$eq', value: 'accepted' };
const STATUS: Attribute = { scope: 'identity', attribute: 'status' };
const LOG_END_BYTES = 1 << 14;

/** A client of Mender's management API. Lists come whole, and every call is safe against a lost reply. */
export class MenderClient {
  /** The server's address, in one spelling. */
  readonly url: string;
  readonly #connection: MenderConnection;
  readonly #context: Context;

  constructor(server: MenderServer, context: Context) {
    this.#connection = new MenderConnection(server, context);
    this.#context = context;
    this.url = this.#connection.url;
  }

  /** Gives the time by the server's clock, in milliseconds, as far as its replies have shown it. */
  now(): number {
    return this.#connection.now();
  }

  /** Fails unless the server accepts the token. */
  async checkToken(): Promise<void> {
    await this.#connection.json({ path: '/api/management/v1/useradm/users/me' }, userSchema);
  }

  /** Fetches the release of exactly this name, if there is one. */
  async release(name: string): Promise<ServerRelease | undefined> {
    const path = `${V2}/deployments/releases/${encodeSegment(name)}`;
    const release = await unlessStatus(404, this.#connection.json({ path }, releaseSchema));
    return release && releaseFromWire(release);
  }

  /** Lists the releases whose names hold `part`, in any case. */
  async releases(part?: string): Promise<ServerRelease[]> {
    const found = await allPages(async (page) => {
      const path = `${V2}/deployments/releases?${pageQuery(page, { name: part })}`;
      return (await this.#connection.json({ path }, releasesSchema)).map((wire) => ({ id: wire.name, wire }));
    });
    return found.map(({ wire }) => releaseFromWire(wire));
  }

  /** Replaces a release's notes. The server takes one line of at most 1024 bytes. */
  setReleaseNotes(name: string, notes: string): Promise<void> {
    return this.#send('PATCH', `${V2}/deployments/releases/${encodeSegment(name)}`, { notes });
  }

  /** Replaces all of a release's tags. */
  setReleaseTags(name: string, tags: string[]): Promise<void> {
    return this.#send('PUT', `${V2}/deployments/releases/${encodeSegment(name)}/tags`, tags);
  }

  /** Sends an artifact file. `uploadArtifact` is the way to call this, as the server does not compare content. */
  createArtifact(file: Content, description: string, lookUp: LookUp): Promise<Created> {
    const boundary = randomBytes(24).toString('hex');
    const part = (disposition: string): string => `--${boundary}\r\nContent-Disposition: form-data; ${disposition}\r\n`;
    // The server ignores any part after the file.
    const head = Buffer.from(
      `${part('name="size"')}\r\n${file.size}\r\n` +
        `${part('name="description"')}\r\n${cutToFit(description, MAX_DESCRIPTION_BYTES)}\r\n` +
        `${part('name="artifact"; filename="artifact.mender"')}Content-Type: application/octet-stream\r\n\r\n`,
    );
    const tail = Buffer.from(`\r\n--${boundary}--\r\n`);
    async function* read(): Chunks {
      yield head;
      yield* file.read();
      yield tail;
    }
    const content = { size: head.length + file.size + tail.length, read };
    const body = { type: `multipart/form-data; boundary=${boundary}`, content };
    return this.#connection.create({ method: 'POST', path: `${V1}/artifacts`, body }, lookUp);
  }

  /** Streams an artifact's file from the server's storage. */
  downloadArtifact(id: string): Chunks {
    return this.#connection.download(`artifact ${id}`, async () => {
      const { uri } = await this.#connection.json(
        { path: `${V1}/artifacts/${encodeSegment(id)}/download` },
        linkSchema,
      );
      this.#context.log.secret(uri);
      return new URL(uri);
    });
  }

  /** Lists the accepted devices that match all `filters`, by id, with only the given attributes or else with all. */
  searchDevices(filters: Filter[], attributes?: Attribute[]): Promise<Inventory[]> {
    return this.#search([ACCEPTED, ...filters], attributes);
  }

  /** Gives the status of each of these devices, such as `accepted` or `rejected`. One that the server lacks is absent. */
  async deviceStatuses(ids: Iterable<string>): Promise<Map<string, string>> {
    const statuses = new Map<string, string>();
    for (const value of splitToFit(ids)) {
      for (const { id, attributes } of await this.#search(
        [{ scope: 'identity', attribute: 'id', type: '$in', value }],
        [STATUS],
      )) {
        const status = attributes.find(({ scope, name }) => scope === 'identity' && name === 'status');
        if (status) statuses.set(id, String(status.value));
      }
    }
    return statuses;
  }

  /**
   * Creates a deployment, and gives its id. No different deployment may have its name, as a lost reply is traced by
   * that.
   */
  async createDeployment({ name, artifact, devices, force = false }: NewDeployment): Promise<string> {
    const namesakes = await this.findDeployments({ name });
    const past = new Set(namesakes.filter(({ status }) => status === 'finished').map(({ id }) => id));
    const lookUp: LookUp = async () => (await this.findDeployments({ name })).find(({ id }) => !past.has(id))?.id;
    const body = jsonBody({ name, artifact_name: artifact, devices, force_installation: force });
    return (await this.#connection.create({ method: 'POST', path: `${V1}/deployments`, body }, lookUp)).id;
  }

  /** Lists the deployments of exactly this name or status, or made after a time, newest first. */
  findDeployments({
    name,
    status,
    createdAfter,
  }: {
    name?: string;
    status?: 'pending' | 'inprogress' | 'finished';
    createdAfter?: Date;
  }): Promise<ServerDeployment[]> {
    const seconds = createdAfter && String(Math.floor(createdAfter.getTime() / 1000));
    const query = { name, status, created_after: seconds };
    return allPages((page) =>
      this.#connection.json({ path: `${V2}/deployments?${pageQuery(page, query)}` }, deploymentsSchema),
    );
  }

  /** Fetches one deployment. */
  deployment(id: string): Promise<ServerDeployment> {
    return this.#connection.json({ path: deploymentPath(id) }, deploymentSchema);
  }

  /** Fetches the number of a deployment's devices in each status. */
  deploymentStatistics(id: string): Promise<Statistics> {
    return this.#connection.json({ path: `${deploymentPath(id)}/statistics` }, statisticsSchema);
  }

  /** Lists the ids of all devices that a deployment is for. */
  deploymentTargets(id: string): Promise<string[]> {
    return this.#connection.json({ path: `${deploymentPath(id)}/device_list` }, deviceIdsSchema);
  }

  /** Lists the devices that have asked for a deployment so far. Pages shift while it runs, so some may be missed. */
  deploymentDevices(id: string, status?: DeviceStatusFilter, limit?: number): Promise<DeviceStatus[]> {
    const path = `${deploymentPath(id)}/devices/list`;
    return allPages(
      (page) => this.#connection.json({ path: `${path}?${pageQuery(page, { status })}` }, deviceStatusesSchema),
      limit,
    );
  }

  /** Fetches the last 16 KiB of the log that a device sent, if it sent one. The text is the device's own. */
  deploymentLog(id: string, device: string): Promise<string | undefined> {
    const path = `${deploymentPath(id)}/devices/${encodeSegment(device)}/log`;
    const reading = this.#connection.read({ path }, async (response) => {
      let end = Buffer.alloc(0);
      for await (const chunk of response.body()) end = Buffer.concat([end, chunk]).subarray(-LOG_END_BYTES);
      return end.toString();
    });
    return unlessStatus(404, reading);
  }

  /** Aborts a deployment for all its devices. It does nothing to one that has finished. */
  async abortDeployment(id: string): Promise<void> {
    try {
      await this.#send('PUT', `${deploymentPath(id)}/status`, { status: 'aborted' });
    } catch (error) {
      // The server says 422 of an unknown deployment too.
      if (httpStatus(error) !== 422 || (await this.deployment(id)).status !== 'finished') throw error;
    }
  }

  /**
   * Aborts the deployment that one device is in, and leaves the deployment's other devices alone. If the device has begun,
   * the server aborts its next deployment too. It is sent once, as a second call would abort yet another.
   */
  abortDeviceDeployment(device: string): Promise<void> {
    return this.#connection.sendOnce({ method: 'DELETE', path: `${V1}/deployments/devices/${encodeSegment(device)}` });
  }

  /**
   * Finds one accepted device that matches all `filters`, with one request. It has only the given attribute, and is the
   * device with the highest value of it, so it lacks the attribute only if all do.
   */
  async findFirstDevice(filters: Filter[], attribute: Attribute): Promise<Inventory | undefined> {
    const search = {
      filters: [ACCEPTED, ...filters],
      sort: [{ ...attribute, order: 'desc' }],
      attributes: [attribute],
    };
    const body = jsonBody({ ...search, page: 1, per_page: 1 });
    return (await this.#connection.json({ method: 'POST', path: SEARCH, body }, inventoriesSchema))[0];
  }

  #search(filters: Filter[], attributes: Attribute[] | undefined): Promise<Inventory[]> {
    const search = { filters, sort: [{ scope: 'identity', attribute: 'id', order: 'asc' }], attributes };
    return allPages((page) => {
      const body = jsonBody({ ...search, page, per_page: PAGE_SIZE });
      return this.#connection.json({ method: 'POST', path: SEARCH, body }, inventoriesSchema);
    });
  }

  #send(method: 'PUT' | 'PATCH', path: string, value: unknown): Promise<void> {
    return this.#connection.read({ method, path, body: jsonBody(value) }, (reply) => reply.discard());
  }
}

function deploymentPath(id: string): string {
  return `${V1}/deployments/${encodeSegment(id)}`;
}

// The server decodes %2F before it routes, so whatever has a slash in its name would look missing.
function encodeSegment(name: string): string {
  if (/^\.{0,2}$|\//.test(name)) {
    const message = `A Mender server cannot look up ${JSON.stringify(name)}.`;
    throw new DeltashipError('USAGE', message, 'Use a name that has no slash and is more than dots.');
  }
  return encodeURIComponent(name);
}

function pageQuery(page: number, query: Record<string, string | undefined>): URLSearchParams {
  const parameters = new URLSearchParams({ page: String(page), per_page: String(PAGE_SIZE) });
  for (const [key, value] of Object.entries(query)) if (value !== undefined) parameters.set(key, value);
  return parameters;
}

// Not every list has a total, so a short page is the end. An item comes twice when another is added ahead of it.
async function allPages<T extends { id: string }>(
  read: (page: number) => Promise<T[]>,
  limit = Infinity,
): Promise<T[]> {
  const items = new Map<string, T>();
  for (let page = 1; ; page++) {
    const known = items.size;
    const found = await read(page);
    for (const item of found) items.set(item.id, item);
    if (found.length < PAGE_SIZE || items.size >= limit) return [...items.values()].slice(0, limit);
    if (items.size === known && page > 2 * (known / PAGE_SIZE) + 2) {
      const message = 'The Mender server keeps giving the same page of a list.';
      throw new DeltashipError('MENDER_FAILED', message, 'Check for a cache or proxy in front of the server.');
    }
  }
}

async function unlessStatus<T>(status: number, call: Promise<T>): Promise<T | undefined> {
  try {
    return await call;
  } catch (error) {
    if (httpStatus(error) === status) return undefined;
    throw error;
  }
}
