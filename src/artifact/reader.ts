import { createHash } from 'node:crypto';
import * as z from 'zod/mini';
import { DeltashipError } from '../core/errors.ts';
import { type ErrorFactory, parseJson } from '../core/validate.ts';
import { COMPRESSIONS, SUFFIXES } from '../io/compress.ts';
import { type Chunks, collect } from '../io/content.ts';
import { type Compression, decompress } from '../io/decompress.ts';
import { sha256 } from '../io/hash.ts';
import { readTar, type StreamedEntry } from '../io/tar-reader.ts';
import { type ArtifactHeader, DATA_FOLDER, type PayloadFile } from './header.ts';
import { MAX_HEADER_BYTES, parseHeader } from './header-reader.ts';

/** The part of an artifact that precedes its data: the header, the manifest and any signature. */
export interface ArtifactHead extends ArtifactHeader {
  /** The names of its state scripts. */
  scripts: string[];
  signed: boolean;
  /** The bytes that a signature covers, and the signature. */
  seal: { manifest: Uint8Array; signature: string | undefined };
}

/** The description of a whole artifact: its head, and the files of its payload. */
export interface ArtifactContents extends ArtifactHead {
  compression: Compression;
  files: PayloadFile[];
}

/** A function that sees each payload file as it streams by. The file's checksum is compared only afterwards. */
export type FileVisitor = (name: string, chunks: Chunks, head: ArtifactHead) => Promise<void>;

const MAX_MANIFEST_BYTES = 1 << 20;
const versionSchema = z.object({ format: z.literal('mender'), version: z.number() });

/** Reads and checks an artifact up to its data, and no further. `label` names it in errors. */
export async function readArtifactHead(chunks: Chunks, label: string): Promise<ArtifactHead> {
  return withParser(chunks, label, (parser) => parser.readHead());
}

/** Reads a whole artifact, and checks every part against the manifest. */
export async function readArtifact(chunks: Chunks, label: string, visit?: FileVisitor): Promise<ArtifactContents> {
  return withParser(chunks, label, async (parser) => {
    const head = await parser.readHead();
    return { ...head, ...(await parser.readData((name, data) => visit?.(name, data, head))) };
  });
}

async function withParser<T>(chunks: Chunks, label: string, work: (parser: ArtifactParser) => Promise<T>): Promise<T> {
  const hint = 'Check that it is the right file, and build or download it again.';
  const refuse: ErrorFactory = (problem) =>
    new DeltashipError('ARTIFACT_INVALID', `${label} is not a valid Mender artifact: ${problem}.`, hint);
  const entries = readTar(chunks, refuse)[Symbol.asyncIterator]();
  try {
    return await work(new ArtifactParser(entries, label, refuse));
  } finally {
    await entries.return?.();
  }
}

/** Reads the entries of an artifact's outer tar in the order that the format demands. */
class ArtifactParser {
  readonly #entries: AsyncIterator<StreamedEntry>;
  readonly #label: string;
  readonly #refuse: ErrorFactory;
  /** The manifest's lines that no part has matched yet. */
  readonly #unmatched = new Map<string, string>();

  constructor(entries: AsyncIterator<StreamedEntry>, label: string, refuse: ErrorFactory) {
    this.#entries = entries;
    this.#label = label;
    this.#refuse = refuse;
  }

  async readHead(): Promise<ArtifactHead> {
    const version = await this.#readBytes(await this.#nextEntry(/^version$/, 'version'), MAX_MANIFEST_BYTES);
    const format = parseJson(version, versionSchema, (problem) => this.#refuse(`in version, ${problem}`)).version;
    if (format !== 3) throw this.#refuse(`it has format ${format}, and only format 3 is supported`);
    const manifest = await this.#readBytes(await this.#nextEntry(/^manifest$/, 'manifest'), MAX_MANIFEST_BYTES);
    this.#readManifest(manifest);
    this.#matchChecksum('version', sha256(version));

    let entry = await this.#nextEntry(/^(manifest\.sig|header\.tar(\.gz|\.xz|\.zst)?)$/, 'header');
    const signed = entry.name === 'manifest.sig';
    const signature = signed ? (await this.#readBytes(entry, MAX_MANIFEST_BYTES)).toString() : undefined;
    if (signed) entry = await this.#nextEntry(/^header\.tar(\.gz|\.xz|\.zst)?$/, 'header');
    const header = await this.#readBytes(entry, MAX_HEADER_BYTES);
    this.#matchChecksum(entry.name, sha256(header));
    return { ...(await parseHeader(header, this.#refuse)), signed, seal: { manifest, signature } };
  }

  async readData(
    visit: (name: string, chunks: Chunks) => Promise<void> | undefined,
  ): Promise<Pick<ArtifactContents, 'compression' | 'files'>> {
    const data = await this.#nextEntry(/^data\/0000\.tar(\.gz|\.xz|\.zst)?$/, 'data');
    const compression = COMPRESSIONS.find((name) => data.name === `data/0000.tar${SUFFIXES[name]}`) as Compression;
    const files: PayloadFile[] = [];
    const tar = decompress(data.chunks, `The data of ${this.#label}`);
    for await (const { name, type, size, chunks } of readTar(tar, this.#refuse)) {
      if (type !== 'file' || /[/\\]|^\.\.$/.test(name)) throw this.#refuse(`${name} in its data is not a plain file`);
      if (!this.#unmatched.has(DATA_FOLDER + name)) throw this.#refuse(`its manifest does not list ${name}`);
      const checksum = await hashWhile(chunks, (watched) => visit(name, watched));
      this.#matchChecksum(DATA_FOLDER + name, checksum);
      files.push({ name, size, sha256: checksum });
    }
    const [missing] = this.#unmatched.keys();
    if (missing) throw this.#refuse(`it lacks ${missing}, which its manifest lists`);
    const extra = await this.#entries.next();
    if (!extra.done) throw this.#refuse(`${extra.value.name} follows its data`);
    return { compression, files };
  }

  async #nextEntry(pattern: RegExp, expected: string): Promise<StreamedEntry> {
    const next = await this.#entries.next();
    if (next.done) throw this.#refuse(`it ends before its ${expected}`);
    if (!pattern.test(next.value.name)) throw this.#refuse(`it has ${next.value.name} in place of its ${expected}`);
    return next.value;
  }

  #readBytes(entry: StreamedEntry, limit: number): Promise<Buffer> {
    return collect(entry.chunks, limit, `The ${entry.name} of ${this.#label}`);
  }

  #readManifest(manifest: Buffer): void {
    for (const line of manifest.toString().replace(/\n$/, '').split('\n')) {
      const [, checksum, name] = /^([0-9a-f]{64}) {2}(.+)$/.exec(line) ?? [];
      if (!checksum || !name || this.#unmatched.has(name)) throw this.#refuse('its manifest has a malformed line');
      this.#unmatched.set(name, checksum);
    }
  }

  #matchChecksum(name: string, checksum: string): void {
    if (this.#unmatched.get(name) !== checksum) throw this.#refuse(`${name} does not match its checksum`);
    this.#unmatched.delete(name);
  }
}

/** Hashes all of `chunks`, however much of them `consume` reads. */
async function hashWhile(chunks: Chunks, consume: (watched: Chunks) => Promise<void> | undefined): Promise<string> {
  const hash = createHash('sha256');
  const iterator = chunks[Symbol.asyncIterator]();
  async function* watched(): Chunks {
    for (let next = await iterator.next(); !next.done; next = await iterator.next()) {
      hash.update(next.value);
      yield next.value;
    }
  }
  await consume(watched());
  for await (const _ of watched());
  return hash.digest('hex');
}
