import { randomBytes, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createWriteStream, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { finished, pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { AUTH_ROUTE, deviceApi, ENTERPRISE_NEXT_ROUTE, OLD_NEXT_ROUTE } from './device-api.ts';
import { faultList, replyOf } from './faults.ts';
import { listen } from './listen.ts';
import { managementApi } from './management-api.ts';
import { found, Refusal } from './reply.ts';
import { addSimulatedDevice, runDevices } from './simulation.ts';
import { checkReply, checkRequest } from './spec.ts';
import { Store } from './store.ts';
import { readForm } from './upload.ts';

const MAX_JSON = 1 << 20;

/**
 * An open-source Mender server on loopback, with its storage on a second port.
 * Options: `port`; `legacy`, to answer as version 4.0; `acceptInto`, the group for real devices that ask to join;
 * `onRequest(request)`, which is awaited before each management request is served, once its body has been read.
 */
export async function startMenderServer({ port = 0, legacy = false, acceptInto, onRequest } = {}) {
  const store = new Store();
  const faults = faultList();
  const folder = mkdtempSync(join(process.env.TEST_SCRATCH ?? tmpdir(), 'mender-'));
  const [token, signature] = [randomBytes(24).toString('hex'), randomBytes(24).toString('hex')];
  const userTokens = new Set([token]);
  const deviceTokens = new Map();
  const requests = [];
  const violations = [];
  const linkTo = ({ id }) => `${storage.url}/storage/${id}?signature=${signature}`;
  const routes = Object.entries({
    ...managementApi(store, { linkTo, legacy }),
    ...deviceApi(store, { linkTo, deviceTokens, acceptInto }),
  }).map(([route, handle]) => ({ route, handle, pattern: RegExp(`^${route.replace(/{(\w+)}/g, '(?<$1>[^/]+)')}$`) }));

  async function serveApi(request, incoming) {
    const call = `${request.method} ${request.path}`;
    const { route, handle, pattern } = routes.find((each) => each.pattern.test(call)) ?? {};
    const blame = (problems) => violations.push(...problems.map((problem) => `${call}: ${problem}`)) && problems[0];
    if (!route) throw new Refusal(404, blame(['no such operation']));
    const isSpecified = route !== OLD_NEXT_ROUTE && route !== ENTERPRISE_NEXT_ROUTE;
    const bearer = request.headers.authorization?.replace(/^Bearer /, '');
    const device = deviceTokens.get(bearer);
    const isManagement = route.includes('/management/');
    const isAccepted = device?.status === 'accepted' && store.devices.has(device.id);
    const isAllowed = isManagement ? userTokens.has(bearer) : route === AUTH_ROUTE || isAccepted;
    const reply = await attempt(async () => {
      if (!isAllowed) throw new Refusal(401, 'unauthorized');
      const content = await readBody(incoming, folder);
      request.body = content.body;
      const input = { ...request, ...content, device, params: pattern.exec(call).groups ?? {} };
      const problem = isSpecified && blame(checkRequest(route, input));
      if (problem) throw new Refusal(400, problem);
      if (isManagement) await onRequest?.(request);
      return handle(input);
    });
    if (isSpecified) blame(checkReply(route, reply));
    return reply;
  }

  function serveStorage({ path, query, headers }) {
    if (headers.authorization) throw new Refusal(400, 'only one auth mechanism is allowed');
    if (query.get('signature') !== signature) throw new Refusal(403, 'the signature does not match');
    const { size, read } = found(store.artifacts.find(({ id }) => path === `/storage/${id}`));
    const range = /^bytes=(\d+)-(\d+)?$/.exec(headers.range ?? '');
    const from = Number(range?.[1] ?? 0);
    const to = Math.min(Number(range?.[2] ?? size), size - 1);
    if (from > to) throw new Refusal(416, 'the range is not satisfiable');
    const part = range ? { 'content-range': `bytes ${from}-${to}/${size}` } : {};
    return { status: range ? 206 : 200, headers: part, chunks: read(from, to), length: to + 1 - from };
  }

  const listener = (serve) => async (incoming, outgoing) => {
    const { pathname, searchParams: query } = new URL(incoming.url, 'http://localhost');
    const request = { method: incoming.method, path: decodeURIComponent(pathname), query, headers: incoming.headers };
    requests.push(request);
    try {
      const fault = faults.take(request);
      if (fault?.kind === 'reset') {
        await Promise.race([once(incoming, 'data'), once(incoming, 'end')]);
        return incoming.socket.resetAndDestroy();
      }
      let reply = fault?.kind === 'status' ? replyOf(fault) : await attempt(() => serve(request, incoming));
      await finished(incoming.resume());
      if (fault?.kind === 'lost-reply') {
        reply.chunks?.destroy();
        if (!fault.status) return outgoing.destroy();
        reply = replyOf(fault);
      }
      request.status = reply.status;
      await send(outgoing, reply, fault?.kind === 'cut-reply');
    } catch (error) {
      // A client may go away. Anything else is a fault of this double.
      if (!/^(ECONNRESET|EPIPE|ERR_STREAM_)/.test(error.code)) violations.push(`${request.path}: ${error.stack}`);
      outgoing.destroy();
    }
  };
  const api = await listen(listener(serveApi), port);
  const storage = await listen(listener(serveStorage), 0);
  const pollers = [];

  return {
    url: api.url,
    storageUrl: storage.url,
    token,
    /** Gives another valid token, by which a test can tell the requests of one job from those of another. */
    issueToken() {
      const issued = randomBytes(24).toString('hex');
      userTokens.add(issued);
      return issued;
    },
    /** `{id, name, deviceTypes, provides, depends, files, metaData, signed, description, size, read()}` */
    artifacts: store.artifacts,
    /** `{id, name, artifact, devices, force, status, created, finished, statistics, attempts}` */
    deployments: store.deployments,
    /** By id: `{id, group, status, tags, inventory, updated}`, and for simulated ones `provides`, `installed` and `offline`. */
    devices: store.devices,
    /** `{method, path, query, headers, body, status}` */
    requests,
    addDevice: (device) => addSimulatedDevice(store, device),
    /** Accepts the device that has asked to join with this identity, and gives its id. */
    accept(identity) {
      const { id } = found(store.findDevice(identity));
      store.setStatus(id, 'accepted');
      return id;
    },
    reject: (id) => store.setStatus(id, 'rejected'),
    setGroup: (id, group) => store.setGroup(id, group),
    /** Replaces the device's tags. */
    setTags: (id, tags) => store.setTags(id, tags),
    /** Aborts the device's active deployment and the next one that waits for it. */
    abortDevice: (id) => store.abortDevice(id),
    decommission: (id) => store.decommission(id),
    fail: faults.add,
    runDevices: (options) => runDevices(store, options),
    /** Runs the devices again and again, until the function that it gives is called or the server stops. */
    keepDevicesPolling({ intervalMs = 5, ...options } = {}) {
      let isStopped = false;
      const polling = (async () => {
        for (; !isStopped; await sleep(intervalMs)) await runDevices(store, options);
      })();
      pollers.push(() => {
        isStopped = true;
        return polling;
      });
      return pollers.at(-1);
    },
    /** Throws if a request or a reply did not fit the specification. */
    async stop() {
      await Promise.all([...pollers.map((stop) => stop()), api.close(), storage.close()]);
      rmSync(folder, { recursive: true, force: true });
      if (violations.length > 0) throw new Error(`Outside Mender's specification:\n${violations.splice(0).join('\n')}`);
    },
  };
}

async function attempt(handle) {
  try {
    return await handle();
  } catch (error) {
    if (error instanceof Refusal) return error.reply;
    throw error;
  }
}

async function readBody(incoming, folder) {
  const contentType = incoming.headers['content-type'] ?? '';
  const [type] = contentType.split(';');
  if (type === 'multipart/form-data') {
    const path = join(folder, randomUUID());
    await pipeline(incoming, createWriteStream(path));
    const { fields, file } = await readForm(path, statSync(path).size, contentType);
    return { type, body: fields, file };
  }
  const bytes = await buffer(incoming);
  if (bytes.length === 0) return {};
  if (type !== 'application/json') throw new Refusal(415, 'Bad Content-Type or charset');
  if (bytes.length > MAX_JSON) throw new Refusal(413, 'request body too large');
  try {
    return { type, bytes, body: JSON.parse(bytes) };
  } catch {
    throw new Refusal(400, 'malformed request body');
  }
}

async function send(outgoing, { status, headers, json, text = '', chunks, length }, isCut) {
  const bytes = Buffer.from(json === undefined ? text : JSON.stringify(json));
  const size = length ?? bytes.length;
  const type = json === undefined ? {} : { 'content-type': 'application/json' };
  // Node's own header would not follow a faked clock, as the times in the body do.
  outgoing.setHeader('date', new Date(Date.now()).toUTCString());
  outgoing.writeHead(status, { ...type, ...(status === 204 ? {} : { 'content-length': size }), ...headers });
  if (!isCut) return chunks ? pipeline(chunks, outgoing) : outgoing.end(bytes);
  const half = (chunks ? await buffer(chunks) : bytes).subarray(0, size >> 1);
  outgoing.write(half, () => outgoing.socket?.end());
}
