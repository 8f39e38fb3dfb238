import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parse, TomlError } from 'smol-toml';
import * as z from 'zod/mini';
import type { Context } from '../../../core/context.ts';
import { validate } from '../../../core/validate.ts';
import { findConfigHome, findSystemFolder, joinEach } from '../../settings-folders.ts';
import { listSettingsFiles, readSettingsFile } from './files.ts';

/** A `[[registry]]` table of Podman's `registries.conf`. */
export interface RegistryTable {
  /** The file that it is in. */
  origin: string;
  /** The start of the names that it is for, or `*.DOMAIN`. */
  prefix: string;
  /** What replaces the prefix in a pull. */
  location: string | undefined;
  isInsecure: boolean;
  mirrors: { location: string; isInsecure: boolean; serves: 'all' | 'digest-only' | 'tag-only' }[];
}

const flag = z.optional(z.boolean());
const text = z.optional(z.string());
const mirrorSchema = z.object({
  location: z.string(),
  insecure: flag,
  'pull-from-mirror': z.optional(z.enum(['', 'all', 'digest-only', 'tag-only'])),
});
const tableSchema = z.object({
  prefix: text,
  location: text,
  insecure: flag,
  'mirror-by-digest-only': flag,
  mirror: z.optional(z.array(mirrorSchema)),
});
const fileSchema = z.object({
  registry: z.optional(z.array(tableSchema)),
  // The file's first format.
  registries: z.optional(z.object({ insecure: z.optional(z.object({ registries: z.optional(z.array(z.string())) })) })),
});

/** Reads the tables of `registries.conf` and its drop-in files. A later one replaces one with the same prefix. */
export async function readRegistryTables({ env, log }: Context): Promise<RegistryTable[]> {
  const [own] = joinEach([findConfigHome(env)], 'containers/registries.conf');
  const system = join(findSystemFolder(env), 'containers/registries.conf');
  const mains = own && existsSync(own) ? [own] : [system, ...(own ? [own] : [])];
  const paths = [env.CONTAINERS_REGISTRIES_CONF || (mains[0] as string)];
  for (const main of mains) {
    paths.push(...(await listSettingsFiles(`${main}.d`, log)).filter((path) => path.endsWith('.conf')));
  }
  const files = await Promise.all(paths.map((path) => readSettingsFile(path, (toml) => parseTables(toml, path), log)));
  return [...new Map(files.flatMap((tables) => tables ?? []).map((table) => [table.prefix, table])).values()];
}

/** Finds the table with the longest prefix of a full image name, and the rest of the name after that prefix. */
export function matchRegistryTable(
  tables: RegistryTable[],
  name: string,
): { table: RegistryTable; rest: string } | undefined {
  for (const table of tables.toSorted((a, b) => b.prefix.length - a.prefix.length)) {
    const [host = ''] = name.split(/[:/]/);
    const isWildcard = table.prefix.startsWith('*.') && host.endsWith(table.prefix.slice(1));
    const start = isWildcard ? host : table.prefix;
    const rest = name.slice(start.length);
    // After a host, a colon starts a port, which makes it another registry.
    const boundary = isWildcard || start.includes('/') ? /^([/:@]|$)/ : /^\//;
    if (name.startsWith(start) && boundary.test(rest)) return { table, rest };
  }
  return undefined;
}

function parseTables(toml: string, origin: string): RegistryTable[] {
  const file = validate(parseToml(toml), fileSchema, Error);
  const older = file.registries?.insecure?.registries?.map((location) => ({ location, insecure: true })) ?? [];
  const tables: z.infer<typeof tableSchema>[] = [...older, ...(file.registry ?? [])];
  const trim = (name = ''): string => name.replace(/\/+$/, '');
  return tables.map((table) => ({
    origin,
    prefix: trim(table.prefix || table.location),
    location: table.location?.startsWith('*.') ? undefined : trim(table.location) || undefined,
    isInsecure: table.insecure ?? false,
    mirrors: (table.mirror ?? []).map((mirror) => ({
      location: trim(mirror.location),
      isInsecure: mirror.insecure ?? false,
      serves: table['mirror-by-digest-only'] ? 'digest-only' : mirror['pull-from-mirror'] || 'all',
    })),
  }));
}

function parseToml(toml: string): unknown {
  try {
    return parse(toml);
  } catch (error) {
    // The parser's own message takes several lines.
    throw error instanceof TomlError ? new Error(`it is not TOML at line ${error.line}`) : error;
  }
}
