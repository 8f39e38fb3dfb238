// Cuts the operations that the double serves out of Mender's OpenAPI file:
//   node test/support/mender/cut-spec.ts path/to/openapi.yaml && npm run format
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';

const D1 = '/api/management/v1/deployments';
const D2 = '/api/management/v2/deployments';
const OPERATIONS = [
  'post /api/devices/v1/authentication/auth_requests',
  'put /api/devices/v1/inventory/device/attributes',
  'patch /api/devices/v1/inventory/device/attributes',
  'get /api/devices/v1/deployments/device/deployments/next',
  'put /api/devices/v1/deployments/device/deployments/{id}/status',
  'put /api/devices/v1/deployments/device/deployments/{id}/log',
  'get /api/management/v1/useradm/users/me',
  'post /api/management/v2/inventory/filters/search',
  'get /api/management/v2/inventory/filters/attributes',
  'get /api/management/v1/inventory/groups',
  `post ${D1}/artifacts`,
  `get ${D1}/artifacts/{id}/download`,
  `post ${D1}/deployments`,
  `delete ${D1}/deployments/devices/{id}`,
  `get ${D1}/deployments/{id}`,
  `get ${D1}/deployments/{id}/device_list`,
  `put ${D1}/deployments/{deployment_id}/status`,
  `get ${D1}/deployments/{deployment_id}/statistics`,
  `get ${D1}/deployments/{deployment_id}/devices/list`,
  `get ${D1}/deployments/{deployment_id}/devices/{device_id}/log`,
  `get ${D2}/deployments`,
  `get ${D2}/deployments/releases`,
  `get ${D2}/deployments/releases/{release_name}`,
  `patch ${D2}/deployments/releases/{release_name}`,
  `put ${D2}/deployments/releases/{release_name}/tags`,
];
const PROSE = new Set(['description', 'summary', 'title', 'example', 'examples', 'tags', 'operationId', 'security']);

const spec = parse(readFileSync(process.argv[2], 'utf8'));
const paths = {};
const components = {};

// The keys under `properties` are names of fields, and a field may well be called "description".
function strip(node, keysAreNames = false) {
  if (Array.isArray(node)) return node.map((item) => strip(item));
  if (node === null || typeof node !== 'object') return node;
  if (node.$ref) keepComponent(node.$ref);
  const kept = Object.entries(node).filter(([key]) => keysAreNames || !(PROSE.has(key) || key.startsWith('x-')));
  return Object.fromEntries(kept.map(([key, value]) => [key, strip(value, !keysAreNames && key === 'properties')]));
}

function keepComponent(reference) {
  const [, , kind, name] = reference.split('/');
  components[kind] ??= {};
  if (name in components[kind]) return;
  components[kind][name] = {};
  components[kind][name] = strip(spec.components[kind][name]);
}

for (const [method, path] of OPERATIONS.map((operation) => operation.split(' '))) {
  const { parameters = [], [method]: operation } = spec.paths[path];
  paths[path] ??= {};
  paths[path][method] = strip({ ...operation, parameters: [...parameters, ...(operation.parameters ?? [])] });
}
writeFileSync(join(import.meta.dirname, 'openapi.json'), JSON.stringify({ paths, components }));
