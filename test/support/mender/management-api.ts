import { randomUUID } from 'node:crypto';
import { inventoryApi } from './inventory.ts';
import { found, inMinutes, pageOf, Refusal } from './reply.ts';
import { STATUS_GROUPS, STATUSES } from './store.ts';
import { readArtifact } from './upload.ts';

const D1 = '/api/management/v1/deployments';
const D2 = '/api/management/v2/deployments';

const ok = (json) => ({ status: 200, json });
const paged = (items, query, describe) => ({
  ...ok(pageOf(items, query.get('page'), query.get('per_page')).map(describe)),
  headers: { 'x-total-count': String(items.length) },
});

/** Handlers by route, as the specification writes it. `legacy` answers as a 4.0 server does. */
export function managementApi(store, { linkTo, legacy }) {
  const created = (path) => ({ status: 201, headers: { location: legacy ? path.replace('/api', '.') : path } });
  const annotations = new Map();
  function describeRelease(name) {
    const artifacts = store.release(name).map((artifact) => describeArtifact(artifact, legacy));
    const { modified } = found(artifacts.at(-1));
    return {
      name,
      modified,
      tags: [],
      notes: '',
      ...annotations.get(name),
      artifacts,
      artifacts_count: artifacts.length,
    };
  }
  function annotate(name, fields) {
    found(store.release(name)[0]);
    annotations.set(name, { ...annotations.get(name), ...fields });
    return { status: 204 };
  }
  return {
    'GET /api/management/v1/useradm/users/me': () => ok({ id: randomUUID(), email: 'user@example.com' }),

    ...inventoryApi(store),

    [`POST ${D1}/artifacts`]: async ({ body: { size, description = '' }, file }) => {
      if (size !== undefined && size !== file.size) throw new Refusal(400, 'the artifact is not of the given size');
      const artifact = await readArtifact(file.read());
      if (Buffer.byteLength(description) > 4096) throw new Refusal(500, 'internal error');
      return created(`${D1}/artifacts/${store.addArtifact({ ...artifact, ...file, description }).id}`);
    },

    [`GET ${D1}/artifacts/{id}/download`]: ({ params }) => {
      const artifact = found(store.artifacts.find(({ id }) => id === params.id));
      return ok({ uri: linkTo(artifact), expire: inMinutes(15) });
    },

    [`GET ${D2}/deployments/releases`]: ({ query }) => {
      const part = (query.get('name') ?? '').toLowerCase();
      const names = new Set(
        store.artifacts.map(({ name }) => name).filter((name) => name.toLowerCase().includes(part)),
      );
      return paged([...names].sort(), query, describeRelease);
    },

    [`GET ${D2}/deployments/releases/{release_name}`]: ({ params }) => ok(describeRelease(params.release_name)),

    [`PATCH ${D2}/deployments/releases/{release_name}`]: ({ params, body: { notes } }) => {
      if (Buffer.byteLength(notes) > 1024 || /\p{Cc}/u.test(notes)) throw new Refusal(400, 'invalid release notes');
      return annotate(params.release_name, { notes });
    },

    [`PUT ${D2}/deployments/releases/{release_name}/tags`]: ({ params, body }) => {
      if (body.length > 20 || !body.every((tag) => /^[\w.-]+$/.test(tag))) throw new Refusal(400, 'invalid tags');
      return annotate(params.release_name, { tags: body.map((tag) => tag.toLowerCase()) });
    },

    [`POST ${D1}/deployments`]: ({ body }) => {
      const { name, artifact_name: artifact, force_installation: force, all_devices: all, devices = [] } = body;
      const accepted = () => [...store.devices.values()].filter(({ status }) => status === 'accepted');
      const targets = all ? accepted().map(({ id }) => id) : devices;
      if (!name || Buffer.byteLength(name) > 256) throw new Refusal(400, 'name: the length must be 1 to 256');
      if (targets.length === 0 || (all && devices.length > 0)) throw new Refusal(400, 'invalid deployment target');
      return created(`${D1}/deployments/${store.addDeployment({ name, artifact, force, devices: targets }).id}`);
    },

    [`GET ${D2}/deployments`]: ({ query }) => {
      const [after, before] = [query.get('created_after') ?? 0, query.get('created_before') ?? Infinity];
      const isInRange = (seconds) => seconds >= Number(after) && seconds <= Number(before);
      const matches = store.deployments.filter(
        (deployment) =>
          isInRange(Date.parse(deployment.created) / 1000) &&
          ['id', 'name', 'status'].every((key) => !query.has(key) || query.getAll(key).includes(deployment[key])),
      );
      return paged(query.get('sort') === 'asc' ? matches : matches.reverse(), query, describeDeployment);
    },

    [`DELETE ${D1}/deployments/devices/{id}`]: ({ params }) => {
      store.abortDevice(params.id);
      return { status: 204 };
    },

    [`GET ${D1}/deployments/{id}`]: ({ params }) => ok(describeDeployment(store.deployment(params.id))),

    [`GET ${D1}/deployments/{id}/device_list`]: ({ params }) => ok(store.deployment(params.id).devices),

    [`GET ${D1}/deployments/{deployment_id}/statistics`]: ({ params }) =>
      ok(store.deployment(params.deployment_id).statistics),

    [`GET ${D1}/deployments/{deployment_id}/devices/list`]: ({ params, query }) => {
      const deployment = store.deployment(params.deployment_id);
      const wanted = query.get('status');
      const statuses = wanted ? (STATUS_GROUPS[wanted] ?? [wanted]) : STATUSES;
      const byStatus = new Map(statuses.map((status) => [status, []]));
      for (const attempt of sortAttempts(deployment)) byStatus.get(attempt.status)?.push(attempt);
      return paged([].concat(...byStatus.values()), query, (attempt) => describeAttempt(attempt, deployment));
    },

    [`GET ${D1}/deployments/{deployment_id}/devices/{device_id}/log`]: ({ params }) => {
      const text = found(store.deployment(params.deployment_id).attempts.get(params.device_id)?.log);
      return { status: 200, text, headers: { 'content-type': 'text/plain' } };
    },

    [`PUT ${D1}/deployments/{deployment_id}/status`]: ({ params }) => {
      store.abort(params.deployment_id);
      return { status: 204 };
    },
  };
}

function describeArtifact(artifact, legacy) {
  const { id, name, description, size, modified, signed, deviceTypes, files, metaData } = artifact;
  const update = {
    type_info: { type: artifact.type },
    files: files.length > 0 ? files : null,
    metadata: legacy ? undefined : metaData,
    meta_data: metaData && asPairs(metaData),
  };
  return {
    ...{ id, name, description, size, modified, signed, info: { format: 'mender', version: 3 }, updates: [update] },
    device_types_compatible: deviceTypes,
    artifact_provides: artifact.provides,
    artifact_depends: { ...artifact.depends, device_type: deviceTypes },
    clears_artifact_provides: artifact.clears,
  };
}

function asPairs(value) {
  if (Array.isArray(value)) return value.map(asPairs);
  if (value === null || typeof value !== 'object') return value;
  return Object.entries(value).map(([Key, item]) => ({ Key, Value: asPairs(item) }));
}

const sortedAttempts = new WeakMap();

/** Gives a deployment's attempts in the order of their ids. They are only ever added to, so an earlier sort is reused. */
function sortAttempts({ attempts }) {
  const sorted = sortedAttempts.get(attempts) ?? [];
  if (sorted.length === attempts.size) return sorted;
  const all = sorted.concat([...attempts.values()].slice(sorted.length)).sort((a, b) => (a.id < b.id ? -1 : 1));
  sortedAttempts.set(attempts, all);
  return all;
}

function describeAttempt({ id, status, started, finished, log }, { created }) {
  return { id, status, created, started, finished, log: log !== undefined };
}

function describeDeployment({ id, name, artifact, status, created, finished, devices, attempts, statistics }) {
  return {
    ...{ id, name, status, created, finished, type: 'software', statistics: { status: statistics, total_size: 0 } },
    artifact_name: artifact,
    max_devices: devices.length,
    device_count: attempts.size,
  };
}
