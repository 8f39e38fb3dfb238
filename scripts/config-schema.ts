import * as z from 'zod/mini';
import type { Flag } from '../src/cli/command.ts';
import { SETTINGS } from '../src/cli/configured-defaults.ts';
import { listInputNames } from '../src/cli/inputs.ts';
import { configSchema } from '../src/config/config.ts';

// We read every scalar as text, but an editor sees numbers and booleans.
const SCALAR = ['string', 'number', 'boolean'];

function createInputSchema({ kind, choices, description }: Flag): object {
  if (kind === 'switch' || kind === 'boolean') return { description, type: 'boolean' };
  if (kind === 'list' || kind === 'pairs') return { description, type: [...SCALAR, 'array'], items: { type: SCALAR } };
  return choices ? { description, enum: choices } : { description, type: kind === 'count' ? 'integer' : SCALAR };
}

/** Creates the JSON Schema of deltaship.yaml. */
export function createConfigJsonSchema(): object {
  const schema = z.toJSONSchema(configSchema, {
    override({ jsonSchema }): void {
      delete jsonSchema.propertyNames;
      if (jsonSchema.const)
        Object.assign(jsonSchema, { enum: [jsonSchema.const, Number(jsonSchema.const)], const: undefined });
      if (jsonSchema.type === 'string') Object.assign(jsonSchema, { type: SCALAR });
    },
  });
  const inputs = Object.values(SETTINGS).flatMap((flag) =>
    listInputNames(flag).map((name) => [name, createInputSchema(flag)]),
  );
  const ship = {
    ...(schema.properties?.ship as object),
    properties: Object.fromEntries(inputs),
    additionalProperties: false,
  };
  return { ...schema, title: 'deltaship.yaml', properties: { ...schema.properties, ship } };
}
