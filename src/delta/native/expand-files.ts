import { writeFileSync } from 'node:fs';
import { sha256 } from '../../io/hash.ts';
import { countEqualBytes, type ReadAt, type SizedFile, withJoinedFiles, withNewFile } from '../joined-files.ts';
import { loadKernel } from '../kernel.ts';
import type { RangePair } from '../matcher/pairing.ts';
import { encoder } from './codec-module.ts';
import type { SourceStream } from './format.ts';
import {
  addBestRecipe,
  addRecipe,
  type InflatedStream,
  inflateStream,
  isPredicted,
  viewExpansion,
} from './stream-expander.ts';
import { findStreamCandidates, type StreamCandidate } from './streams.ts';
import { clearUnwindTable } from './unwind-tables.ts';

/** Some files of the target, each with its earlier version. That is an empty range if it has none. */
export interface ExpansionRequest {
  target: SizedFile;
  sources: SizedFile[];
  files: RangePair[];
  /** How many packed bytes to expand of streams that resemble no old one. */
  unrelatedBytes: number;
  /** Where to write the expansions. */
  output: string;
}

/** A changed stream of the target, whose expansion is at `at` in the output. */
export interface ExpandedStream {
  offset: number;
  packed: number;
  plain: number;
  recipe: number;
  at: number;
  /** The same for streams with the same bytes. */
  identity: string;
  /** The share of it that the old stream has too. */
  resemblance: number;
  old?: SourceStream & { packed: number; length: number; at: number };
}

/** A shorter stream is not worth its entries in the patch. */
const MIN_PACKED_BYTES = 96;
/** Below this resemblance, the old stream is of no use. */
const MIN_RESEMBLANCE = 0.1;
/** About what the models make of new plain bytes, beside what deflate does. */
const MODELLED_SHARE = 0.8;

/** Expands the changed deflate streams of some files, and the old streams that they resemble, where that should pay. */
export function expandFiles(request: ExpansionRequest): ExpandedStream[] {
  return withJoinedFiles([request.target], (readTarget) =>
    withJoinedFiles(request.sources, (readSource) =>
      withNewFile(request.output, (descriptor) => {
        const expander = new FileExpander(readTarget, readSource, descriptor, request.unrelatedBytes);
        return request.files.flatMap((file) => expander.expand(file));
      }),
    ),
  );
}

class FileExpander {
  readonly #readTarget: ReadAt;
  readonly #readSource: ReadAt;
  readonly #output: number;
  #unrelatedBytes: number;
  #written = 0;
  #lastMethod: number | undefined;

  constructor(readTarget: ReadAt, readSource: ReadAt, output: number, unrelatedBytes: number) {
    this.#readTarget = readTarget;
    this.#readSource = readSource;
    this.#output = output;
    this.#unrelatedBytes = unrelatedBytes;
  }

  expand(file: RangePair): ExpandedStream[] {
    const streams = this.#expandDeflated(file);
    const table = clearUnwindTable(this.#readTarget, file.start, file.end);
    if (!table) return streams;
    const { offset, bytes } = table;
    const isApart = (stream: ExpandedStream): boolean =>
      stream.offset + stream.packed <= offset || stream.offset >= offset + bytes.length;
    const sizes = { packed: bytes.length, plain: bytes.length, recipe: 0 };
    return [...streams.filter(isApart), { offset, ...sizes, at: this.#write(bytes), identity: '', resemblance: 1 }];
  }

  #expandDeflated(file: RangePair): ExpandedStream[] {
    if (file.sourceEnd === file.sourceStart && this.#unrelatedBytes <= 0) return [];
    const candidates = findStreamCandidates(this.#readTarget, file.start, file.end);
    if (candidates.length === 0) return [];
    const takeOld = this.#listOldStreams(file);
    const expanded: ExpandedStream[] = [];
    let reached = 0;
    for (const [index, candidate] of candidates.entries()) {
      if (candidate.offset < reached) continue;
      const named = candidate.name ? takeOld(candidate.name) : undefined;
      // Most entries of an archive are unchanged, which shows without inflating them.
      const next = named && findNextEntry(candidates, index);
      if (next && this.#countEqual(candidate, named, next - candidate.offset, file) === next - candidate.offset) {
        reached = next;
        continue;
      }
      const stream = encoder.use({ source: this.#readTarget }, (module) => inflateStream(module, candidate, file.end));
      if (!stream || stream.packed < MIN_PACKED_BYTES) continue;
      reached = stream.offset + stream.packed;
      const plain = encoder.use({}, (module) => Buffer.from(viewExpansion(module, stream.plain)));
      const found = this.#expandStream(stream, plain, candidate.name ? named : takeOld(''), file);
      if (found) expanded.push(found);
    }
    return expanded;
  }

  /** Gives a function that takes the next old stream of a name, or else of one that differs only in its numbers. */
  #listOldStreams({ sourceStart, sourceEnd }: RangePair): (name: string) => StreamCandidate | undefined {
    const queues = new Map<string, StreamCandidate[]>();
    const loosen = (name: string): string => name.replace(/\d+/g, '#');
    const candidates = findStreamCandidates(this.#readSource, sourceStart, sourceEnd);
    for (const candidate of candidates.toReversed()) {
      for (const key of new Set([candidate.name, loosen(candidate.name)])) {
        const queue = queues.get(key) ?? [];
        queue.push(candidate);
        queues.set(key, queue);
      }
    }
    let reached = 0;
    return (name) => {
      if (name) return queues.get(name)?.pop() ?? queues.get(loosen(name))?.pop();
      // Streams with no name are paired in order, and most places that look like one are none.
      for (let candidate = queues.get('')?.pop(); candidate; candidate = queues.get('')?.pop()) {
        const old = candidate.offset >= reached && this.#inflateOld(candidate, sourceEnd);
        if (!old || old.packed < MIN_PACKED_BYTES) continue;
        reached = old.offset + old.packed;
        return candidate;
      }
      return undefined;
    };
  }

  #inflateOld(candidate: StreamCandidate, end: number): InflatedStream | undefined {
    return encoder.use({ source: this.#readSource }, (module) => inflateStream(module, candidate, end));
  }

  #countEqual(stream: StreamCandidate, old: StreamCandidate, limit: number, file: RangePair): number {
    const length = Math.min(limit, file.sourceEnd - old.offset);
    return countEqualBytes(this.#readTarget, stream.offset, this.#readSource, old.offset, length);
  }

  #expandStream(
    stream: InflatedStream,
    plain: Buffer,
    candidate: StreamCandidate | undefined,
    file: RangePair,
  ): ExpandedStream | undefined {
    const packedCost = stream.packed - (candidate ? this.#countEqual(stream, candidate, stream.packed, file) : 0);
    if (packedCost < MIN_PACKED_BYTES / 2) return undefined;
    let old = candidate && this.#inflateOld(candidate, file.sourceEnd);
    const oldPlain = encoder.use({}, (module) => Buffer.from(viewExpansion(module, old?.plain ?? 0)));
    let resemblance = old ? measureResemblance(oldPlain, plain) : 0;
    if (resemblance < MIN_RESEMBLANCE) {
      if (stream.packed > this.#unrelatedBytes) return undefined;
      this.#unrelatedBytes -= stream.packed;
      [old, resemblance] = [undefined, 0];
    }

    const maxRecipe = packedCost / Math.max(1 - resemblance, 0.01) - MODELLED_SHARE * stream.packed;
    const made = maxRecipe > 0 && this.#makeRecipe(stream, maxRecipe, file);
    if (!made) return undefined;
    const { method, recipe, identity } = made;
    const at = this.#write(plain, recipe);
    const { offset, packed } = stream;
    const expanded = { offset, packed, plain: plain.length, recipe: recipe.length, at, identity, resemblance };
    if (!old) return expanded;
    // The corrections of one compressor recur where the plain bytes do, so the old recipe predicts the new.
    const oldRecipe = isPredicted(stream, recipe.length) ? undefined : this.#makeOldRecipe(old, method, file);
    const place = {
      offset: old.offset,
      firstChunk: old.firstChunk,
      packed: old.packed,
      method: oldRecipe ? method : 0,
    };
    const length = oldPlain.length + (oldRecipe?.length ?? 0);
    return { ...expanded, old: { ...place, length, at: this.#write(oldPlain, oldRecipe) } };
  }

  /** Gives a recipe only if packing it gives the stream back. One that spells a length in an odd way has none. */
  #makeRecipe(
    stream: InflatedStream,
    maxRecipe: number,
    file: RangePair,
  ): { method: number; recipe: Buffer; identity: string } | undefined {
    const pieces: Buffer[] = [];
    return encoder.use({ source: this.#readTarget, write: (bytes) => pieces.push(Buffer.from(bytes)) }, (module) => {
      inflateStream(module, stream, file.end);
      const best = addBestRecipe(module, stream, maxRecipe, this.#lastMethod);
      if (!best) return undefined;
      this.#lastMethod = best.method;
      module.packStream();
      const original = Buffer.allocUnsafe(stream.packed);
      this.#readTarget(stream.offset, original);
      if (!original.equals(Buffer.concat(pieces))) return undefined;
      const recipe = Buffer.from(viewExpansion(module, stream.plain + best.recipe).subarray(stream.plain));
      return { method: best.method, recipe, identity: sha256(original) };
    });
  }

  #makeOldRecipe(old: InflatedStream, method: number, file: RangePair): Buffer | undefined {
    return encoder.use({ source: this.#readSource }, (module) => {
      inflateStream(module, old, file.sourceEnd);
      const recipe = addRecipe(module, method);
      return recipe ? Buffer.from(viewExpansion(module, old.plain + recipe).subarray(old.plain)) : undefined;
    });
  }

  /** Appends an expansion to the output, and gives where it starts. */
  #write(plain: Buffer, recipe: Buffer = Buffer.alloc(0)): number {
    writeFileSync(this.#output, Buffer.concat([plain, recipe]));
    this.#written += plain.length + recipe.length;
    return this.#written - plain.length - recipe.length;
  }
}

/** Gives where the header of the next zip entry starts. */
function findNextEntry(candidates: StreamCandidate[], index: number): number | undefined {
  for (let next = index + 1; next < candidates.length; next++) {
    if (candidates[next]?.name) return candidates[next]?.header;
  }
  return undefined;
}

function measureResemblance(old: Uint8Array, plain: Uint8Array): number {
  const kernel = loadKernel();
  kernel.bytes.set(old, kernel.DATA);
  kernel.bytes.set(plain, kernel.DATA + old.length);
  return kernel.measureResemblance(old.length, plain.length);
}
