import { dirname, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { parseDocument } from 'yaml';
import * as z from 'zod/mini';
import { DeltashipError, errorMessage } from '../core/errors.ts';
import { validate } from '../core/validate.ts';
import { collect, readChunks } from '../io/content.ts';
import { addNoBreakSpaceHint, decodeText } from '../io/text.ts';
import { findConfig } from './find-config.ts';

const MAX_BYTES = 100_000;
const MAX_ALIASES = 1000;

/** Makes a key optional, and gives it a description for the JSON Schema. */
function optional<T extends z.ZodMiniType>(schema: T, description: string): z.ZodMiniOptional<T> {
  const described = z.optional(schema);
  z.globalRegistry.add(described, { description });
  return described;
}

const names = z.array(z.string());

const componentSchema = z.strictObject({
  repository: optional(z.string(), 'The folder of its clone, from this file. Default: ../NAME.'),
  remote: optional(z.string(), 'The git remote of that clone. Default: origin.'),
  images: optional(names, 'The images that are built from it, with no tag.'),
  services: optional(names, 'The Compose services that run them.'),
  branch: optional(
    z.string(),
    "The branch that releases follow while the series has no X.Y.x branch. Default: the remote's main branch.",
  ),
  'staging-branch': optional(z.string(), 'The branch that dated tags are made from. Default: staging.'),
});

const buildSchema = z.strictObject({
  github: optional(
    z.strictObject({
      repository: z.string(),
      workflow: z.string(),
      ref: z.optional(z.string()),
      'api-url': z.optional(z.string()),
    }),
    'A GitHub workflow to dispatch.',
  ),
  gitlab: optional(
    z.strictObject({ url: z.string(), project: z.string(), ref: z.optional(z.string()) }),
    'A GitLab pipeline to start.',
  ),
  parameters: optional(z.record(z.string(), z.string()), 'Passed to every build.'),
});

/** The form of `deltaship.yaml`. Every scalar is read as text, so that a series such as 3.10 stays what it is. */
export const configSchema = z.strictObject({
  format: optional(z.literal('1'), 'The version of this format.'),
  components: optional(
    z.record(z.string(), componentSchema),
    'The parts of the product, by name. The one whose repository is "." is the integration repository.',
  ),
  'other-components': optional(
    z.string(),
    'The file that holds the versions of components that are not images. Default: other-components.yml.',
  ),
  lts: optional(names, 'The release series with long-term support.'),
  build: optional(buildSchema, 'How a release train starts a build.'),
  ship: optional(
    z.record(z.string(), z.union([z.string(), names])),
    "Defaults for ship and the other commands, by the names of ship's flags.",
  ),
});

/** The contents of a `deltaship.yaml`, with its path and its folder. */
export type Config = z.infer<typeof configSchema> & { path: string; folder: string };

/** The options that say where `deltaship.yaml` is. */
export interface ConfigOptions {
  /** Default: the nearest `deltaship.yaml` from `folder` up to the root of its repository. */
  config?: string;
  /** Default: the current folder. */
  folder?: string;
}

/** Reads and checks the `deltaship.yaml` that is named, or else the nearest one, if there is one. */
export async function loadConfig({ config, folder = '.' }: ConfigOptions): Promise<Config | undefined> {
  const path = config ? resolve(config) : findConfig(folder);
  if (!path) return undefined;
  const text = decodeText(await collect(readChunks(path), MAX_BYTES, path), path);
  const refuse = (problem: string): Error =>
    new DeltashipError(
      'CONFIG_INVALID',
      `${path} cannot be used: ${problem}.`,
      addNoBreakSpaceHint('See docs/settings.md for its form.', text),
    );
  let value: unknown;
  try {
    const document = parseDocument(text, { schema: 'failsafe', merge: true, logLevel: 'error' });
    if (document.errors[0]) throw document.errors[0];
    // A key with no value is an empty mapping.
    const reviver = (_key: unknown, item: unknown): unknown => (item === null || item === '' ? {} : item);
    value = document.toJS({ reviver, maxAliasCount: MAX_ALIASES }) ?? {};
  } catch (error) {
    if (/^(Excessive alias count|Maximum call stack)/.test(errorMessage(error))) {
      const message = `${path} nests too deep, or its aliases stand for more than ${MAX_ALIASES} copies.`;
      throw new DeltashipError('LIMIT_EXCEEDED', message, 'Make it simpler.');
    }
    throw refuse(errorMessage(error).split(':\n')[0] as string);
  }
  const settings = Object.entries((value as { ship?: object }).ship ?? {});
  const blank = settings.find(([, setting]) => isDeepStrictEqual(setting, {}));
  if (blank) throw refuse(`"ship.${blank[0]}" has no value`);
  return { ...validate(value, configSchema, refuse), path, folder: dirname(path) };
}
