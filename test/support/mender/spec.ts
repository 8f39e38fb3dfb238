import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';

const { paths, components } = JSON.parse(readFileSync(new URL('openapi.json', import.meta.url), 'utf8'));
const { schemas } = components;

// Where the server's source departs from its specification.
schemas.MetadataAny.additionalProperties = true;
schemas.Update.properties.files.nullable = true;
schemas.ArtifactTypeInfo.properties.type.nullable = true;
const depends = schemas.ArtifactV2.properties.artifact_depends;
depends.additionalProperties = { anyOf: [{ type: 'string' }, depends.additionalProperties] };
// An empty list fits two of the choices, and `oneOf` would refuse it for that.
for (const name of ['AttributeValueRequest', 'AttributeValueResponse']) schemas[name] = { anyOf: schemas[name].oneOf };
// Middleware gives these on any route, and the specification lists them only here and there.
const ANYWHERE = [400, 401, 413, 415];

// The server drops fields that it does not know, which would hide a misspelt one.
for (const name of ['NewDeployment', 'SearchParams', 'UploadArtifactRequest']) {
  schemas[name].additionalProperties = false;
}

const ajv = addFormats(new Ajv({ strict: false }));
// The stock `url` format refuses loopback addresses.
ajv.addFormat('url', (text) => URL.canParse(text)).addFormat('long', true);
ajv.addSchema({ components }, 'spec');
const validators = new WeakMap();

function problemsOf(schema, value, what) {
  if (!validators.has(schema)) {
    validators.set(schema, ajv.compile(JSON.parse(JSON.stringify(schema).replaceAll('"#/', '"spec#/'))));
  }
  const validate = validators.get(schema);
  return validate(value) ? [] : [ajv.errorsText(validate.errors, { dataVar: what })];
}

function operationOf(route) {
  const [method, path] = route.split(' ');
  const operation = paths[path]?.[method.toLowerCase()];
  if (!operation) throw new Error(`${route} is not in the specification`);
  return operation;
}

/** What is wrong with a request to `route`, which is a method and a path as the specification writes it. */
export function checkRequest(route, { query, headers, params, type, body }) {
  const { parameters, requestBody } = operationOf(route);
  const problems = [...query.keys()]
    .filter((key) => !parameters.some(({ name, in: place }) => place === 'query' && name === key))
    .map((key) => `unknown parameter ${key}`);
  for (const { name, in: place, required, schema } of parameters) {
    const values = {
      query: query.getAll(name),
      header: [headers[name.toLowerCase()] ?? []].flat(),
      path: [params[name]],
    };
    if (required && values[place].length === 0) problems.push(`${name} is missing`);
    for (const value of values[place]) {
      problems.push(...problemsOf(schema, schema.type === 'integer' ? Number(value) : value, name));
    }
  }
  if (body === undefined) return requestBody?.required ? [...problems, 'the body is missing'] : problems;
  const schema = requestBody?.content[type]?.schema;
  return [...problems, ...(schema ? problemsOf(schema, body, 'request') : [`a body of type ${type} is not expected`])];
}

export function checkReply(route, { status, json, text, headers = {} }) {
  const listed = operationOf(route).responses[status];
  if (!listed && !ANYWHERE.includes(status)) return [`status ${status} is not expected`];
  const named = listed?.$ref?.split('/').at(-1) ?? (listed ? undefined : 'InvalidRequestError');
  const response = named ? components.responses[named] : listed;
  if (response.headers?.Location && !headers.location) return ['Location is missing'];
  const [content] = Object.values(response.content ?? {});
  if (content) return problemsOf(content.schema, json ?? text, 'reply');
  return (json ?? text) === undefined ? [] : ['a reply body is not expected'];
}
