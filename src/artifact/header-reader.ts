import * as z from 'zod/mini';
import { DeltashipError } from '../core/errors.ts';
import { type ErrorFactory, parseJson } from '../core/validate.ts';
import { collect, limitSize, memoryContent } from '../io/content.ts';
import { decompress } from '../io/decompress.ts';
import { readTar } from '../io/tar-reader.ts';
import type { ArtifactHeader } from './header.ts';

/** The largest header archive that is read, both before and after decompression. */
export const MAX_HEADER_BYTES = 64 << 20;
const MAX_DOCUMENT_BYTES = 8_000_000;
const MAX_NESTING = 64;

const strings = z.array(z.string());

const headerInfoSchema = z.object({
  payloads: z.array(z.object({ type: z.nullish(z.string()) })),
  artifact_provides: z.object({ artifact_name: z.string(), artifact_group: z.nullish(z.string()) }),
  artifact_depends: z.object({
    device_type: strings,
    artifact_name: z.nullish(strings),
    artifact_group: z.nullish(strings),
  }),
});

const typeInfoSchema = z.object({
  artifact_provides: z.nullish(z.record(z.string(), z.string())),
  artifact_depends: z.nullish(z.record(z.string(), z.union([z.string(), strings]))),
  clears_artifact_provides: z.nullish(strings),
});

const metaDataSchema = z.nullable(z.record(z.string(), z.unknown()));

/** Parses an artifact's header archive, which may still be compressed. */
export async function parseHeader(
  archive: Buffer,
  refuse: ErrorFactory,
): Promise<ArtifactHeader & { scripts: string[] }> {
  const documents = new Map<string, Buffer>();
  const scripts: string[] = [];
  const label = "The artifact's header";
  const tar = limitSize(decompress(memoryContent(archive).read(), label), MAX_HEADER_BYTES, label);
  for await (const { name, chunks } of readTar(tar, refuse)) {
    if (name.startsWith('scripts/')) scripts.push(name.slice('scripts/'.length));
    else if (documents.has(name)) throw refuse(`its header holds ${name} twice`);
    else documents.set(name, await collect(chunks, MAX_DOCUMENT_BYTES, `${name} in the artifact's header`));
  }
  function read<T>(name: string, schema: z.ZodMiniType<T>): T {
    const bytes = documents.get(name);
    if (!bytes) throw refuse(`its header lacks ${name}`);
    return parseJson(bytes, schema, (problem) => refuse(`in ${name}, ${problem}`));
  }
  const info = read('header-info', headerInfoSchema);
  if (info.payloads.length !== 1) throw refuse(`it has ${info.payloads.length} payloads, and devices take only one`);
  const typeInfo = read('headers/0000/type-info', typeInfoSchema);
  const hasMetaData = documents.get('headers/0000/meta-data')?.length;
  const metaData = (hasMetaData && read('headers/0000/meta-data', metaDataSchema)) || undefined;
  checkNesting(metaData, 0);
  return {
    name: info.artifact_provides.artifact_name,
    type: info.payloads[0]?.type || null,
    deviceTypes: info.artifact_depends.device_type,
    provides: typeInfo.artifact_provides ?? {},
    depends: typeInfo.artifact_depends ?? {},
    clears: typeInfo.clears_artifact_provides ?? [],
    metaData,
    group: info.artifact_provides.artifact_group || undefined,
    dependsOnNames: info.artifact_depends.artifact_name ?? undefined,
    dependsOnGroups: info.artifact_depends.artifact_group ?? undefined,
    scripts,
  };
}

/** Refuses meta-data that nests too deep. JSON.parse takes any depth, but JSON.stringify does not. */
function checkNesting(value: unknown, depth: number): void {
  if (typeof value !== 'object' || value === null) return;
  if (depth === MAX_NESTING) {
    const message = `The artifact's meta-data nests more than ${MAX_NESTING} deep.`;
    throw new DeltashipError('LIMIT_EXCEEDED', message, 'Check that it is what you meant to use.');
  }
  for (const child of Object.values(value)) checkNesting(child, depth + 1);
}
