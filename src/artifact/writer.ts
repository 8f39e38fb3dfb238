import type { KeyObject } from 'node:crypto';
import { tmpdir } from 'node:os';
import type { Context } from '../core/context.ts';
import { compress, createZlibDeflater, gzip, SUFFIXES } from '../io/compress.ts';
import { type Content, collect, memoryContent } from '../io/content.ts';
import type { Compression } from '../io/decompress.ts';
import { writeAtomically, writeChunks } from '../io/files.ts';
import { type Checksum, sha256 } from '../io/hash.ts';
import { type HashedContent, type Scratch, withScratch } from '../io/scratch.ts';
import { createTar, type TarEntry } from '../io/tar-writer.ts';
import {
  type ArtifactHeader,
  checkArtifactNames,
  checkFileNames,
  checkProvidesAndDepends,
  DATA_FOLDER,
  VERSION_ENTRY,
} from './header.ts';
import { signManifest } from './signature.ts';

/** The files that go into an artifact, and how they are compressed and signed. */
export interface ArtifactPayload {
  files: { name: string; content: HashedContent }[];
  /** The compression of the data archive. Files that are compressed already need none. */
  compression: Compression;
  /** The state scripts. */
  scripts?: { name: string; content: Content }[];
  /** The private key that signs the artifact for devices. */
  key?: KeyObject;
}

interface AssemblyTools {
  scratch: Scratch;
  /** Replaces the default compressor of the data archive. */
  compress?: typeof compress;
}

/** Lays out an artifact of format 3, as content to be streamed to its file. */
export async function assembleArtifact(
  header: ArtifactHeader,
  payload: ArtifactPayload,
  { scratch, compress: compressData }: AssemblyTools,
): Promise<Content> {
  const { files, compression, key } = payload;
  checkArtifactNames(header);
  checkProvidesAndDepends(header);
  checkFileNames(files.map((file) => file.name));
  const headerArchive = await collect(
    gzip(createTar(createHeaderEntries(header, payload)).read(), createZlibDeflater(9)),
    Infinity,
    'The header',
  );
  const manifest = [
    ...files.map(({ name, content }) => `${content.sha256}  ${DATA_FOLDER}${name}\n`),
    `${sha256(headerArchive)}  header.tar.gz\n`,
    `${sha256(VERSION_ENTRY)}  version\n`,
  ].join('');
  const data =
    compression === 'none'
      ? createTar(files)
      : await scratch.spool((compressData ?? compress)(createTar(files), compression));
  return createTar([
    { name: 'version', content: memoryContent(VERSION_ENTRY) },
    { name: 'manifest', content: memoryContent(manifest) },
    ...(key ? [{ name: 'manifest.sig', content: memoryContent(signManifest(Buffer.from(manifest), key)) }] : []),
    { name: 'header.tar.gz', content: memoryContent(headerArchive) },
    { name: `data/0000.tar${SUFFIXES[compression]}`, content: data },
  ]);
}

/** Writes an artifact to a file, which appears only when it is whole, and gives its checksum. */
export function writeArtifactFile(
  path: string,
  header: ArtifactHeader,
  payload: ArtifactPayload,
  { signal }: Context,
): Promise<Checksum> {
  return withScratch(tmpdir(), signal, async (scratch) => {
    const content = await assembleArtifact(header, payload, { scratch });
    return writeAtomically(path, (partial) => writeChunks(partial, content.read(), signal));
  });
}

function createHeaderEntries(header: ArtifactHeader, { scripts = [] }: ArtifactPayload): TarEntry[] {
  const json = (name: string, value: unknown): TarEntry => ({ name, content: memoryContent(JSON.stringify(value)) });
  return [
    json('header-info', {
      payloads: [{ type: header.type }],
      artifact_provides: { artifact_name: header.name, artifact_group: header.group },
      artifact_depends: {
        device_type: header.deviceTypes,
        artifact_name: unlessEmpty(header.dependsOnNames),
        artifact_group: unlessEmpty(header.dependsOnGroups),
      },
    }),
    ...scripts.map(({ name, content }) => ({ name: `scripts/${name}`, content, mode: 0o755 })),
    json('headers/0000/type-info', {
      type: header.type,
      artifact_provides: unlessEmpty(header.provides),
      artifact_depends: unlessEmpty(header.depends),
      clears_artifact_provides: unlessEmpty(header.clears),
    }),
    ...(header.metaData ? [json('headers/0000/meta-data', header.metaData)] : []),
  ];
}

/**
 * Gives `undefined` for an empty list or object, which leaves its key out of the JSON. Clients from 4.0 on refuse null
 * and empty lists.
 */
function unlessEmpty<T extends object>(value: T | undefined): T | undefined {
  return value && Object.keys(value).length > 0 ? value : undefined;
}
