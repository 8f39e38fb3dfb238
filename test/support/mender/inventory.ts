import { pageOf, Refusal } from './reply.ts';

const I1 = '/api/management/v1/inventory';
const I2 = '/api/management/v2/inventory';
/** The list of attributes is drawn from so many devices, and has at most so many entries. */
const [SAMPLED_DEVICES, LISTED_ATTRIBUTES] = [5000, 500];
const SYSTEM_FIELDS = { group: 'group', created_ts: 'created', updated_ts: 'updated' };

/** Gives the handlers of the inventory service's management API, by route. */
export function inventoryApi(store) {
  return {
    [`POST ${I2}/filters/search`]: searchHandler(store),

    [`GET ${I2}/filters/attributes`]: () => ({ status: 200, json: countAttributes(store) }),

    [`GET ${I1}/groups`]: ({ query }) => {
      const [wanted, groups] = [query.get('status'), new Set()];
      for (const { group, status } of store.devices.values()) {
        if (group && (!wanted || status === wanted)) groups.add(group);
      }
      return { status: 200, json: [...groups].sort() };
    },
  };
}

function searchHandler(store) {
  // Later pages reuse the first one's result, or listing a fleet would take quadratic time.
  let last = {};
  return ({ body: { page = 1, per_page, filters = [], sort = [], attributes } = {} }) => {
    const key = JSON.stringify([store.revision, filters, sort]);
    if (page === 1 || last.key !== key) last = { key, devices: sortDevices(findDevices(store, filters), sort) };
    // With no sort there is no order to rely on from page to page.
    if (sort.length === 0) last.devices.reverse();
    const json = pageOf(last.devices, page, per_page).map((device) => describeDevice(device, attributes));
    return { status: 200, json, headers: { 'x-total-count': String(last.devices.length) } };
  };
}

function readAttribute(device, scope, name) {
  if (scope === 'inventory' || scope === 'tags') return device[scope][name];
  if (scope === 'system') return device[SYSTEM_FIELDS[name]];
  if (scope === 'identity') return name === 'id' || name === 'status' ? device[name] : device.identity?.[name];
  return undefined;
}

function createPredicate({ scope, attribute, type, value }) {
  if (!['$eq', '$in', '$nin'].includes(type)) throw new Refusal(400, `released servers do not know ${type}`);
  const wanted = new Set([value].flat());
  return (device) => {
    const actual = readAttribute(device, scope, attribute);
    return (Array.isArray(actual) ? actual.some((item) => wanted.has(item)) : wanted.has(actual)) !== (type === '$nin');
  };
}

const isId = ({ scope, attribute }) => scope === 'identity' && attribute === 'id';

function findDevices({ devices }, filters) {
  const predicates = filters.map(createPredicate);
  const byId = filters.find((filter) => isId(filter) && filter.type !== '$nin');
  const candidates = byId ? [...new Set([byId.value].flat())].map((id) => devices.get(id)) : [...devices.values()];
  return candidates.filter((device) => device && predicates.every((matches) => matches(device)));
}

function sortDevices(devices, sort) {
  let sorted = devices;
  for (const { scope, attribute, order } of sort.toReversed()) {
    const direction = order === 'asc' ? 1 : -1;
    sorted = sorted
      .map((device) => ({ device, key: readAttribute(device, scope, attribute) ?? '' }))
      .sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)) * direction)
      .map(({ device }) => device);
  }
  return sorted;
}

/** Lists the attributes that a device has. A projection always takes in `updated_ts`, and the id is no attribute. */
function listAttributes(device, projection) {
  const inScope = (scope, values) => Object.keys(values).map((attribute) => ({ scope, attribute }));
  const wanted = projection?.length
    ? [
        ...projection.filter((each) => !isId(each) && !(each.scope === 'system' && each.attribute === 'updated_ts')),
        { scope: 'system', attribute: 'updated_ts' },
      ]
    : [
        ...inScope('system', SYSTEM_FIELDS),
        ...inScope('identity', { status: device.status, ...device.identity }),
        ...inScope('inventory', device.inventory),
        ...inScope('tags', device.tags),
      ];
  return wanted
    .map(({ scope, attribute }) => ({ scope, name: attribute, value: readAttribute(device, scope, attribute) }))
    .filter(({ value }) => value !== undefined);
}

function describeDevice(device, projection) {
  const attributes = listAttributes(device, projection);
  return { id: device.id, updated_ts: device.updated, ...(attributes.length > 0 && { attributes }) };
}

/** The server cuts the list before it sorts it, so even a common attribute can be left out. */
function countAttributes({ devices }) {
  const counts = new Map();
  for (const device of [...devices.values()].slice(0, SAMPLED_DEVICES)) {
    for (const { scope, name } of listAttributes(device)) {
      const key = `${scope} ${name}`;
      counts.set(key, { scope, name, count: (counts.get(key)?.count ?? 0) + 1 });
    }
  }
  const keys = [...counts.keys()].slice(-LISTED_ATTRIBUTES).sort();
  return keys.map((key) => counts.get(key)).sort((a, b) => b.count - a.count);
}
